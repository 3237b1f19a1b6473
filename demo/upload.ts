/** Previews the chosen photos, and offers each one resized as the options say. */
import { html, render, type TemplateResult } from 'lit';
import '../components/moz-img/define.js';
import { resizeImage, type ResizeOptions } from '../src/encode/api.js';
import { byId, MB, megabytes, PhotoUrls } from './page.js';
import { onPhotosChosen, samplePhotos } from './photos.js';

/** A page-wide drop may be a whole folder. */
const MOST_FILES = 24;

interface Upload {
  readonly file: File;
  result?: File;
  problem?: string;
}

const sizeOf = ({ size }: Blob): string =>
  size < MB ? `${Math.ceil(size / 1024)} KB` : megabytes(size);

function chosenOptions(): ResizeOptions {
  const side = Number(byId<HTMLSelectElement>('upload-side').value);
  return {
    maxWidth: side,
    maxHeight: side,
    maxBytes: Number(byId<HTMLSelectElement>('upload-limit').value) * 1024,
    metadata: byId<HTMLInputElement>('upload-exif').checked ? 'keep' : 'strip',
  };
}

const links = new WeakMap<File, string>();
const urls = new PhotoUrls();
let uploads: Upload[] = [];
let running = new AbortController();

function tile({ file, result, problem }: Upload): TemplateResult {
  const outcome = result
    ? html`${sizeOf(file)} →
        <a href=${links.get(result)!} download=${result.name}>Save ${sizeOf(result)}</a>`
    : (problem ?? 'Resizing…');
  return html`<li>
    <moz-img .srcObject=${file} alt="" fade></moz-img>
    <h2>${file.name}</h2>
    <p>${outcome}</p>
  </li>`;
}

const draw = (): void => void render(uploads.map(tile), byId('uploads'));

function resizeAll(files: readonly File[]): void {
  running.abort();
  const { signal } = (running = new AbortController());
  urls.replace([]);
  uploads = files.slice(0, MOST_FILES).map((file) => ({ file }));
  byId('upload-hint').textContent =
    files.length > MOST_FILES
      ? `These are the first ${MOST_FILES} of your ${files.length} photos.`
      : 'Drop photos anywhere on the page.';
  draw();
  for (const upload of uploads) {
    void resizeImage(upload.file, { ...chosenOptions(), signal })
      .then(
        (result) => links.set((upload.result = result), urls.add(result)),
        ({ message }: Error) => (upload.problem = message),
      )
      .then(draw);
  }
}

async function resizeSamples(): Promise<void> {
  const samples = await samplePhotos();
  resizeAll(samples.map((photo, n) => new File([photo], `landscape-${n + 1}.jpg`, photo)));
}

onPhotosChosen(resizeAll);
byId('upload-samples').addEventListener('click', () => void resizeSamples());
byId('upload-options').addEventListener('change', () => resizeAll(uploads.map(({ file }) => file)));
