import { html, render, type TemplateResult } from 'lit';
import { resizeImage, type ResizeOptions } from '../src/encode/api.js';
import { byId, MB, megabytes, PhotoUrls } from './page.js';
import type { ShowPhotos } from './photos.js';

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

export function startUpload(): ShowPhotos {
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
      <h3>${file.name}</h3>
      <p>${outcome}</p>
    </li>`;
  }

  const draw = (): void => void render(uploads.map(tile), byId('uploads'));

  function resizeAll(files: readonly File[]): void {
    running.abort();
    const { signal } = (running = new AbortController());
    urls.replace([]);
    uploads = files.slice(0, MOST_FILES).map((file) => ({ file }));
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

  const picker = byId<HTMLInputElement>('upload-picker');
  picker.addEventListener('change', () => resizeAll([...picker.files!]));
  byId('upload-options').addEventListener('change', () =>
    resizeAll(uploads.map(({ file }) => file)),
  );
  return (photos) => resizeAll(photos.filter((photo) => photo instanceof File));
}
