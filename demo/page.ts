/** What the demo's pages share. */
import { html, render } from 'lit';

export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** The input is emptied each time, so that the same file can be picked again. */
export function onFilesPicked(input: HTMLInputElement, take: (files: File[]) => void): void {
  input.addEventListener('change', () => {
    const files = [...input.files!];
    input.value = '';
    if (files.length > 0) take(files);
  });
}

export const MB = 1024 * 1024;

export function megabytes(bytes: number): string {
  return `${(bytes / MB).toLocaleString('en', { maximumFractionDigits: bytes < 100 * MB ? 1 : 0 })} MB`;
}

export function showFacts(
  list: HTMLElement,
  facts: Record<string, string | number | boolean>,
): void {
  const rows = Object.entries(facts).map(
    ([name, value]) =>
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  render(rows, list);
}

/** No event says when an element's figures change, so a meter reads them a few times a second. */
export function keepFresh(update: () => void): void {
  update();
  setInterval(update, 200);
}

/** A set of blob: URLs that are revoked when the next set is made. */
export class PhotoUrls {
  #urls: string[] = [];

  add(photo: Blob): string {
    this.#urls.push(URL.createObjectURL(photo));
    return this.#urls.at(-1)!;
  }

  replace(photos: readonly Blob[]): string[] {
    for (const url of this.#urls) URL.revokeObjectURL(url);
    return (this.#urls = photos.map((photo) => URL.createObjectURL(photo)));
  }
}
