/** The browser's own image, for whatever the fast path cannot take. */
import type { Size } from '../../geometry/size.js';
import { paintCanvas } from '../../platform/paint-canvas.js';
import type { ImageAddress } from './address.js';

export const SVG = 'image/svg+xml';

function settled(image: HTMLImageElement): Promise<boolean> {
  return new Promise((resolve) => {
    image.onload = (): void => resolve(true);
    image.onerror = (): void => resolve(false);
  });
}

/**
 * A blob: URL has the page's origin, so an SVG opened from one in a new tab would run its scripts
 * as the page. A data: URL has no origin.
 */
function localUrl(file: Blob, url: string): Promise<string> | string {
  if (file.type !== SVG) return URL.createObjectURL(file);
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = (): void => resolve(`${reader.result as string}${new URL(url).hash}`);
    reader.readAsDataURL(file);
  });
}

export class NativeImage {
  /** Never in the document. It keeps the image in the browser's memory cache for its copies. */
  readonly #image: HTMLImageElement;
  #objectUrl: string | undefined;

  constructor(document: Document) {
    this.#image = document.createElement('img');
  }

  get size(): Size {
    // Some engines report 0 for an SVG that states no size. CSS gives it the default object size.
    return { width: this.#image.naturalWidth || 300, height: this.#image.naturalHeight || 150 };
  }

  /** Loads from `file` when the bytes are at hand, which spares a second request. */
  async load(address: ImageAddress, file: Blob | undefined, signal: AbortSignal): Promise<boolean> {
    const url = file ? await localUrl(file, address.url) : address.url;
    if (file && file.type !== SVG) this.#objectUrl = url;
    if (signal.aborted) return false;
    const outcome = settled(this.#image);
    const abort = (): void => void this.#image.dispatchEvent(new Event('error'));
    signal.addEventListener('abort', abort);
    this.#image.crossOrigin = file ? null : address.cors;
    this.#image.src = url;
    const loaded = await outcome;
    signal.removeEventListener('abort', abort);
    return loaded;
  }

  /** Makes an `<img>` of this image, and calls `ready` once it can be painted. */
  copy(ready: (image: HTMLImageElement) => void): HTMLImageElement {
    const image = this.#image.cloneNode() as HTMLImageElement;
    image.alt = '';
    // decode() waits for a frame, which a hidden page never draws. It also rejects some large
    // images that paint well, so its outcome is not ours.
    const painted = image.ownerDocument.hidden ? settled(image) : image.decode();
    void Promise.allSettled([painted]).then(() => ready(image));
    return image;
  }

  /** Draws the image at `size`. A vector image is sharp at any size. */
  rasterize(size: Size): HTMLCanvasElement {
    return paintCanvas(this.#image.ownerDocument, this.#image, size);
  }

  /** Browsers fire `load` for a sound header followed by rubbish, and then paint nothing. */
  paintsAnything(): boolean {
    const [width, height] = [64, 64];
    try {
      const context = this.rasterize({ width, height }).getContext('2d')!;
      return context.getImageData(0, 0, width, height).data.some((value) => value > 0);
    } catch {
      return false;
    }
  }

  dispose(): void {
    this.#image.removeAttribute('src');
    if (this.#objectUrl) URL.revokeObjectURL(this.#objectUrl);
  }
}
