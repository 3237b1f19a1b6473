/**
 * Shows an image as one `<img>` of its URL, with no fetch and no copy. The browser scales the image
 * and holds its pixels, so the requested scale does not matter. A discard takes the `<img>` out of
 * the page but keeps the element, which lets the browser free the pixels without losing the file.
 */
import type { Size } from '../../../geometry/size.js';
import { paintCanvas } from '../../../platform/paint-canvas.js';
import type { ImageBackend, ImageFacts, Picture } from '../../core/backend.js';
import type { BrowserImage } from '../../core/browser-images.js';
import type { ImageCache } from '../../core/image-cache.js';
import { applyRequestOptions, emptyImage, sizeOfImage } from '../../core/img-element.js';
import { requestFailed, statusFailed, type ImageError } from '../../image-error.js';
import type { ImageAddress } from '../../net/address.js';
import { loadWatcherOf, type Arriving, type Reply } from './load-watcher.js';
import { sniffMotion } from './sniff.js';

/** Guesses the format, such as `jpeg`, from a URL's extension or from a data: URL's media type. */
export function typeInUrl(url: string): string | undefined {
  const match = url.startsWith('data:')
    ? /^data:image\/(\w+)/.exec(url)
    : /\.(jpe?g|a?png|gif|webp|avif|svg)(?:$|[?#])/i.exec(url);
  return match?.[1]!.toLowerCase().replace('jpg', 'jpeg');
}

export const mayMove = (format: string | undefined): boolean =>
  format === 'gif' || format === 'apng';

function createImage(document: Document, address: ImageAddress): HTMLImageElement {
  const image = document.createElement('img');
  image.alt = '';
  applyRequestOptions(image, address);
  return image;
}

/**
 * Returns the image's size, if it is in the browser's memory cache. This makes no request, since a
 * lazy `<img>` outside the document never loads.
 */
export function sizeInMemory(document: Document, address: ImageAddress): Size | undefined {
  const image = Object.assign(createImage(document, address), { loading: 'lazy' });
  image.src = address.url;
  const size = image.complete && image.naturalWidth > 0 ? sizeOfImage(image) : undefined;
  emptyImage(image);
  return size;
}

export class BrowserBackend implements ImageBackend, ImageFacts, BrowserImage, Arriving {
  readonly engine = 'browser';
  readonly url: string;
  readonly image: HTMLImageElement;
  size: Size | undefined;
  loaded = false;
  error: ImageError | undefined;
  /** Whether the browser has revealed the cause of `error`, which is an HTTP status. */
  explained = false;
  /** The part of the media type after `image/`, as far as the response or the URL reveals it. */
  format: string | undefined;
  /** Whether the image is a camera stream. */
  endless = false;
  sniff: 'running' | 'done' | 'failed' | undefined;
  stale = true;

  readonly #cache: ImageCache;
  readonly #address: ImageAddress;
  readonly #fromMemory: boolean;
  readonly #changed: () => void;
  #state: 'shown' | 'decoding' | 'decoded' | 'discarded' | 'suspended' = 'shown';
  #locked = false;
  #held = true;
  #lastFrame: HTMLCanvasElement | undefined;
  #loadEvents = 0;
  #moves = false;

  constructor(cache: ImageCache, address: ImageAddress, changed: () => void) {
    this.#cache = cache;
    this.#address = address;
    this.#changed = changed;
    this.url = address.url;
    const image = (this.image = createImage(cache.document, address));
    image.addEventListener('load', this);
    image.addEventListener('error', this);
    loadWatcherOf(cache.document).add(this);
    if (cache.browserImages.add(this)) cache.count('downloads');
    image.src = address.url;
    // An image in the memory cache shows in this same frame, so that a re-render does not flicker.
    this.#fromMemory = image.complete && image.naturalWidth > 0;
    if (this.#fromMemory) this.#arrive({});
  }

  get facts(): this {
    return this;
  }

  /**
   * The browser does not say whether an image is animated. Unless there is a sign that it is, a
   * readable image is assumed to be a still, like the files that were sampled from the same place.
   */
  get animated(): boolean | undefined {
    return this.loaded && this.#readable && !this.mayMove ? false : undefined;
  }

  get mayMove(): boolean {
    return this.#moves || mayMove(this.format ?? typeInUrl(this.url));
  }

  get alpha(): boolean | undefined {
    return this.format && this.loaded && this.#readable ? this.format !== 'jpeg' : undefined;
  }

  get picture(): Picture | undefined {
    const gone = this.#state === 'discarded' || this.#state === 'suspended';
    return this.loaded && this.#held && !gone ? (this.#lastFrame ?? this.image) : undefined;
  }

  get satisfied(): boolean {
    return this.#state !== 'decoding';
  }

  get locked(): boolean {
    return this.#locked && this.#cache.settings.locking;
  }

  set locked(locked: boolean) {
    this.#locked = locked;
  }

  want(scale: number): void {
    this.stale = false;
    if (scale > 0 && this.#state === 'discarded') this.#state = 'shown';
  }

  /**
   * Whether the image is a WebP or an AVIF, which are often animated, and has yet to be sniffed.
   */
  get unsniffed(): boolean {
    return !this.sniff && !this.#fromMemory && (this.format === 'webp' || this.format === 'avif');
  }

  async sniffMotion(): Promise<void> {
    this.sniff = 'running';
    const moves = await sniffMotion(this.#cache.document.defaultView ?? window, this.#address);
    this.sniff = moves === undefined ? 'failed' : 'done';
    this.#moves = moves ?? false;
    this.stale = true;
    this.#changed();
  }

  /**
   * Decodes ahead. `satisfied` is false until the browser can paint the image in its next frame.
   */
  decode(): void {
    // A hidden page draws no frame, and decode() waits for one.
    if (this.#state !== 'shown' || this.#cache.document.hidden) return;
    this.#state = 'decoding';
    // Otherwise WebKit decodes a large image again for its first paint, and shows it blank
    // meanwhile.
    this.image.decoding = 'sync';
    // decode() rejects for some large images that paint correctly, so its result is ignored.
    void Promise.allSettled([this.image.decode()]).then(() => {
      if (this.#state === 'decoding') this.#state = 'decoded';
      this.#changed();
    });
  }

  /**
   * Releases the image. A loaded image keeps its data, like any detached `<img>`, so that `resume`
   * can show it again.
   */
  release(): void {
    this.#held = false;
    this.#cache.browserImages.delete(this);
    if (!this.loaded || this.endless) this.#stop();
  }

  /**
   * Closes a stream and keeps its last frame. Six open streams would leave no connection to the
   * host for loading our code or making our own request.
   */
  closeStream(): void {
    const { ownerDocument } = this.image;
    this.#lastFrame ??= paintCanvas(ownerDocument, this.image, this.size!);
    this.#stop();
  }

  resume(): void {
    if (this.#held) return;
    this.#held = this.stale = true;
    this.#cache.browserImages.add(this);
  }

  discard(): boolean {
    if (!this.picture) return false;
    // With locking off, requesting the picture again would only get it discarded again.
    this.#state = this.#cache.settings.locking ? 'discarded' : 'suspended';
    this.#changed();
    return true;
  }

  refresh(): void {
    if (this.#state === 'suspended') this.#state = 'discarded';
    this.stale = true;
    this.#changed();
  }

  look(): void {
    if (this.size || this.image.naturalWidth === 0) return;
    this.size = sizeOfImage(this.image);
    this.#changed();
  }

  handleEvent({ type }: Event): void {
    const watcher = loadWatcherOf(this.#cache.document);
    watcher.delete(this);
    const reply = watcher.replyTo(this.url);
    if (type === 'error') {
      this.explained = (reply.status ?? 0) >= 400;
      this.error = this.explained
        ? statusFailed(this.url, reply.status!)
        : requestFailed(this.url, Boolean(this.#address.cors));
    } else if (this.#loadEvents++ > 0) {
      this.endless = true; // Firefox fires `load` for each frame of a stream.
    } else this.#arrive(reply);
    this.#changed();
  }

  #arrive({ type = '', endless = false }: Reply): void {
    this.format ??= /^image\/(\w+)/.exec(type)?.[1] ?? typeInUrl(this.url);
    this.endless = endless;
    this.size ??= sizeOfImage(this.image);
    this.stale ||= !this.loaded;
    this.loaded = true;
  }

  get #readable(): boolean {
    return this.#address.sameOrigin || Boolean(this.#address.cors);
  }

  #stop(): void {
    loadWatcherOf(this.#cache.document).delete(this);
    this.image.removeEventListener('load', this);
    this.image.removeEventListener('error', this);
    // Wait a task, so that a request which replaces this one can join its download first.
    setTimeout(() => emptyImage(this.image));
  }
}
