import type { MozImg } from '../components/moz-img/define.js';
import { encodeApng, sampleAnimation } from './apng.js';
import { byId, keepFresh, megabytes, PhotoUrls, showFacts } from './page.js';

const film = byId<MozImg>('film');
const slider = byId<HTMLInputElement>('film-frame');
const exporter = byId<HTMLButtonElement>('film-export');
const status = byId('film-status');
const [source, exported] = [new PhotoUrls(), new PhotoUrls()];

function report(error: unknown): void {
  status.textContent = error instanceof Error ? error.message : String(error);
}

function showFrame(index: number): void {
  slider.valueAsNumber = index;
  byId('film-position').textContent = `${index + 1} / ${film.container?.numFrames ?? 0}`;
}

function settled(): void {
  slider.max = `${(film.container?.numFrames ?? 1) - 1}`;
  slider.disabled = exporter.disabled = !film.seekable;
  showFrame(0);
  status.textContent = film.seekable ? '' : 'This image has no frames to control.';
}

async function exportApng(): Promise<void> {
  const container = film.container!;
  const { numFrames, loopCount } = container;
  const file = await encodeApng(container, numFrames, loopCount + 1, async (index) => {
    status.textContent = `Encoding frame ${index + 1} of ${numFrames}…`;
    return [await container.copyFrameAt(index), await container.getFrameTimeout(index)];
  });
  const [href] = exported.replace([file]);
  const textContent = `Save animation.png (${megabytes(file.size)})`;
  status.replaceChildren(
    Object.assign(document.createElement('a'), { href, download: 'animation.png', textContent }),
  );
}

export function startScrubber(): void {
  const show = (file: Blob): void => void (film.src = source.replace([file])[0]!);
  film.addEventListener('load', settled);
  film.addEventListener('error', ({ error }) => {
    settled();
    report(error);
  });
  film.addEventListener('frame', ({ index }) => showFrame(index));
  slider.addEventListener('pointerdown', () => film.pause());
  slider.addEventListener('input', () => {
    film.pause();
    film.seek(slider.valueAsNumber).catch(report);
  });
  const rate = byId<HTMLSelectElement>('film-rate');
  rate.addEventListener('change', () => (film.playbackRate = Number(rate.value)));
  const picker = byId<HTMLInputElement>('film-picker');
  picker.addEventListener('change', () => picker.files?.[0] && show(picker.files[0]));
  exporter.addEventListener('click', () => {
    exporter.disabled = true;
    void exportApng()
      .catch(report)
      .finally(() => (exporter.disabled = !film.seekable));
  });
  keepFresh(() =>
    showFacts(byId('film-facts'), {
      'file and frames': megabytes(film.container?.dataSize ?? 0),
      paused: film.paused,
    }),
  );

  // Made when it is about to be seen, since the photos come first.
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      sampleAnimation().then((sample) => film.src || show(sample), report);
    },
    { rootMargin: '200px' },
  );
  observer.observe(film);
}
