/**
 * A native `<img>` that an `ImageResource` uses for a file that we cannot decode, or that turned
 * out too small to be worth decoding ourselves.
 */
import type { Size } from '../../geometry/size.js';
import { IS_WEBKIT } from '../../platform/engine.js';
import { nextFrame } from '../../platform/next-frame.js';
import { blankCanvas, paintCanvas } from '../../platform/paint-canvas.js';
import type { ImageAddress } from '../net/address.js';
import { inertObjectUrl, SVG } from '../net/object-url.js';
import { applyRequestOptions, emptyImage, sizeOfImage } from './img-element.js';

/**
 * The most animation frames to wait for WebKit's decode. If it takes longer, it will never finish.
 */
const MOST_FRAMES_WAITED = 60;

function settled(image: HTMLImageElement): Promise<boolean> {
  return new Promise((resolve) => {
    image.onload = (): void => resolve(true);
    image.onerror = (): void => resolve(false);
  });
}

/**
 * Returns a local URL for `file`. An SVG needs its real MIME type, so it gets a data: URL, whose
 * origin is opaque.
 */
function localUrl(file: Blob, url: string): Promise<string> | string {
  if (file.type !== SVG) return inertObjectUrl(file);
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = (): void =>
      resolve(`${reader.result as string}${/#.*/.exec(url)?.[0] ?? ''}`);
    reader.readAsDataURL(file);
  });
}

/**
 * Detects that WebKit is decoding an animation's first frame for the screen, as it does in every
 * loop. During that time the image draws nothing on a canvas, and the only sign is that
 * `createPattern` throws.
 */
function isBeingDecoded(image: HTMLImageElement): boolean {
  try {
    if (IS_WEBKIT)
      blankCanvas(image.ownerDocument, { width: 1, height: 1 }).createPattern(image, null);
    return false;
  } catch {
    return image.naturalWidth > 0;
  }
}

export class NativeImage {
  /**
   * This element is never in the document. It keeps the image in the browser's memory cache for its
   * copies.
   */
  readonly #image: HTMLImageElement;
  #objectUrl: string | undefined;

  constructor(document: Document, image = document.createElement('img')) {
    this.#image = image;
  }

  get element(): HTMLImageElement {
    return this.#image;
  }

  get size(): Size {
    return sizeOfImage(this.#image);
  }

  async load(address: ImageAddress, from: Blob | string, signal: AbortSignal): Promise<boolean> {
    const local = typeof from !== 'string';
    const url = local ? await localUrl(from, address.url) : from;
    if (local && from.type !== SVG) this.#objectUrl = url;
    if (signal.aborted) return false;
    const outcome = settled(this.#image);
    const abort = (): void => void this.#image.dispatchEvent(new Event('error'));
    signal.addEventListener('abort', abort);
    if (!local) applyRequestOptions(this.#image, address);
    this.#image.src = url;
    const loaded = await outcome;
    signal.removeEventListener('abort', abort);
    return loaded;
  }

  /** Makes an `<img>` of this image, and calls `ready` once it can be painted. */
  copy(ready: () => void): HTMLImageElement {
    const image = this.#image.cloneNode() as HTMLImageElement;
    // WebKit would otherwise leave the first frames of a large one blank, decoded or not.
    Object.assign(image, { alt: '', decoding: 'sync' });
    // decode() waits for a frame, which a hidden page never draws. It also rejects for some large
    // images that paint well, so `ready` is called whatever the outcome.
    const painted = image.ownerDocument.hidden ? settled(image) : image.decode();
    void Promise.allSettled([painted]).then(ready);
    return image;
  }

  /** Releases an `<img>` that `copy` returned. */
  drop(copy: HTMLImageElement): void {
    emptyImage(copy);
  }

  /** Draws the image at `size`. A vector image is sharp at any size. */
  rasterize(size: Size): Promise<HTMLCanvasElement> {
    return this.draw((image) => paintCanvas(image.ownerDocument, image, size));
  }

  /** Calls `drawFrom` at a moment when the image can be drawn. */
  async draw<T>(drawFrom: (image: HTMLImageElement) => T | Promise<T>): Promise<T> {
    for (let n = 0; n < MOST_FRAMES_WAITED && isBeingDecoded(this.#image); n++) await nextFrame();
    return drawFrom(this.#image);
  }

  async survivesDecoding(): Promise<boolean> {
    if (!this.#image.ownerDocument.hidden) await this.#image.decode().catch(() => undefined);
    return this.#image.naturalWidth > 0;
  }

  async paintsAnything(): Promise<boolean> {
    const [width, height] = [64, 64];
    try {
      const context = (await this.rasterize({ width, height })).getContext('2d')!;
      return context.getImageData(0, 0, width, height).data.some((value) => value > 0);
    } catch {
      return false;
    }
  }

  dispose(): void {
    this.#image.onload = null;
    emptyImage(this.#image);
    if (this.#objectUrl) URL.revokeObjectURL(this.#objectUrl);
  }
}

/**
 * Wraps the `<img>` that an element is already showing, for a URL that might not return the same
 * picture again. The element still owns the `<img>`, so it is never copied or emptied.
 */
export class BorrowedImage extends NativeImage {
  override copy(ready: () => void): HTMLImageElement {
    queueMicrotask(ready);
    return this.element;
  }

  override drop(): void {}
}
