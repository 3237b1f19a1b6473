/** Where a page's photos come from: the samples, its `#picker`, or a drop on the page. */
import { byId, onFilesPicked } from './page.js';

export type ShowPhotos = (photos: readonly Blob[]) => void;

const SAMPLE_COUNT = 7;

/** Landscapes of 3000×2000, painted and encoded in a worker so that the demo ships no picture. */
export function samplePhotos(): Promise<Blob[]> {
  const worker = new Worker(new URL('./landscape.worker.ts', import.meta.url), { type: 'module' });
  worker.postMessage(SAMPLE_COUNT);
  return new Promise<Blob[]>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Blob[]>): void => resolve(data);
    worker.onerror = reject;
  }).finally(() => worker.terminate());
}

/** An image that is in no page loads without being decoded, so this is cheap for a large photo. */
function isPicture(file: File): Promise<boolean> {
  const src = URL.createObjectURL(file);
  return new Promise<boolean>((resolve) => {
    Object.assign(new Image(), { onload: () => resolve(true), onerror: () => resolve(false), src });
  }).finally(() => URL.revokeObjectURL(src));
}

function refusalOf([first, ...rest]: readonly File[]): string {
  if (!first) return '';
  if (rest.length === 0) return `${first.name} is not a picture that this browser can show.`;
  return `${first.name} and ${rest.length} more are not pictures that this browser can show.`;
}

/** Passes on the pictures that are picked or dropped. Other files get a message in `#notice`. */
export function onPhotosChosen(show: (photos: readonly File[]) => void): void {
  let latest: readonly File[];
  async function take(files: readonly File[]): Promise<void> {
    latest = files;
    const verdicts = await Promise.all(files.map(isPicture));
    if (files !== latest) return;
    byId('notice').textContent = refusalOf(files.filter((_, index) => !verdicts[index]));
    if (verdicts.includes(true)) show(files.filter((_, index) => verdicts[index]));
  }
  onFilesPicked(byId('picker'), (files) => void take(files));

  const { classList } = document.body;
  document.addEventListener('dragover', (event) => {
    event.preventDefault();
    classList.add('dropping');
  });
  document.addEventListener('dragleave', () => classList.remove('dropping'));
  document.addEventListener('drop', (event) => {
    event.preventDefault();
    classList.remove('dropping');
    if (event.dataTransfer?.files.length) void take([...event.dataTransfer.files]);
  });
}

/** Shows the samples, and then each set of photos that the visitor chooses. */
export async function showSamplesUntilChosen(show: ShowPhotos): Promise<void> {
  let chosen = false;
  onPhotosChosen((photos) => {
    chosen = true;
    show(photos);
  });
  const samples = await samplePhotos();
  if (!chosen) show(samples);
}
