/** A player for an animated image, which can also export it as an APNG. */
import '../components/moz-img/define.js';
import type { MozImg } from '../components/moz-img/define.js';
import { encodeApng, sampleAnimation } from './apng.js';
import { byId, keepFresh, megabytes, onFilesPicked, PhotoUrls, showFacts } from './page.js';

const image = byId<MozImg>('animation');
const slider = byId<HTMLInputElement>('animation-frame');
const rate = byId<HTMLSelectElement>('animation-rate');
const exporter = byId<HTMLButtonElement>('animation-export');
const status = byId('animation-status');
const exported = new PhotoUrls();

let file: File | undefined;
/** Aborted when another file is chosen, which ends all that was under way for this one. */
let showing = new AbortController();

function say(text: string): void {
  status.textContent = text;
}

function enableControls(enabled: boolean): void {
  slider.disabled = rate.disabled = exporter.disabled = !enabled;
}

function showFrame(index: number): void {
  slider.valueAsNumber = index;
  const count = image.container?.numFrames;
  byId('animation-position').textContent = count ? `${index + 1} / ${count}` : '';
}

function show(chosen: File): void {
  showing.abort();
  showing = new AbortController();
  exported.replace([]);
  enableControls(false);
  say(`Opening ${chosen.name}…`);
  // A new Blob is a new source, even when the same file is picked again.
  image.srcObject = (file = chosen).slice();
}

function settle(message: string): void {
  slider.max = `${(image.container?.numFrames ?? 1) - 1}`;
  enableControls(image.seekable);
  showFrame(0);
  say(message);
}

async function exportApng(signal: AbortSignal): Promise<void> {
  const container = image.container!;
  const { numFrames, loopCount } = container;
  const download = file!.name.replace(/(\.\w+)?$/, '.png');
  const apng = await encodeApng(container, numFrames, loopCount + 1, async (index) => {
    signal.throwIfAborted();
    say(`Encoding frame ${index + 1} of ${numFrames}…`);
    return [await container.copyFrameAt(index), await container.getFrameTimeout(index)];
  });
  signal.throwIfAborted();
  const [href] = exported.replace([apng]);
  const textContent = `Save ${download} (${megabytes(apng.size)})`;
  status.replaceChildren(
    Object.assign(document.createElement('a'), { href, download, textContent }),
  );
}

image.addEventListener('load', () =>
  settle(image.seekable ? '' : `${file!.name} has no frames that can be controlled.`),
);
image.addEventListener('error', () =>
  settle(`${file!.name} is not a picture that this browser can show.`),
);
image.addEventListener('frame', ({ index }) => showFrame(index));
slider.addEventListener('pointerdown', () => image.pause());
slider.addEventListener('input', () => {
  const { signal } = showing;
  image.pause();
  image.seek(slider.valueAsNumber).catch(({ message }: Error) => signal.aborted || say(message));
});
rate.addEventListener('change', () => (image.playbackRate = Number(rate.value)));
onFilesPicked(byId('animation-picker'), ([chosen]) => show(chosen!));
exporter.addEventListener('click', () => {
  const { signal } = showing;
  exporter.disabled = true;
  void exportApng(signal)
    .catch(({ message }: Error) => signal.aborted || say(message))
    .then(() => signal.aborted || (exporter.disabled = false));
});
keepFresh(() =>
  showFacts(byId('animation-facts'), {
    'file and frames': megabytes(image.container?.dataSize ?? 0),
    paused: image.paused,
  }),
);

say('Drawing the sample…');
const sample = await sampleAnimation();
if (!file) show(new File([sample], 'pendulums.png'));
