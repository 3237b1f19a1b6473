import { byId } from './page.js';

export type ShowPhotos = (photos: readonly Blob[]) => void;

const SAMPLE_COUNT = 7;

/** Landscapes painted and encoded in a worker, so that the demo ships no picture. */
export function samplePhotos(): Promise<Blob[]> {
  const worker = new Worker(new URL('./landscape.worker.ts', import.meta.url), { type: 'module' });
  worker.postMessage(SAMPLE_COUNT);
  return new Promise<Blob[]>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Blob[]>): void => resolve(data);
    worker.onerror = reject;
  }).finally(() => worker.terminate());
}

/** Files of any kind are passed on: one that is not a picture shows as broken, with its name. */
export function onPhotosChosen(show: ShowPhotos): void {
  const take = (files: FileList | null | undefined): void => {
    if (files?.length) show([...files]);
  };
  const picker = byId<HTMLInputElement>('picker');
  picker.addEventListener('change', () => take(picker.files));
  const { classList } = document.body;
  document.addEventListener('dragover', (event) => {
    event.preventDefault();
    classList.add('dropping');
  });
  document.addEventListener('dragleave', () => classList.remove('dropping'));
  document.addEventListener('drop', (event) => {
    event.preventDefault();
    classList.remove('dropping');
    take(event.dataTransfer?.files);
  });
}
