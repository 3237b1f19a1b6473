import { shared } from '../../platform/shared-state.js';
import { imageCache, type ImageCache } from '../core/image-cache.js';
import { addDecoder, type RegisteredDecoder } from '../decode/registry.js';
import type { ContentPolicyCheck } from '../net/content-policy.js';
import type { ImageRequest } from '../request/image-request.js';
import { persistentCacheOf, type PersistentCache } from './persistent-cache.js';
import type { PrefetchOptions } from './prefetch.js';
import { checkAmount, DEFAULT_STREAMS_PER_HOST, type FetchHook } from '../settings.js';
import { clearsSoFar } from '../store/clears.js';
import { TrackedImages } from './tracked-images.js';

/** What a document's images hold and have done. Sizes are in bytes. */
export interface ImageTrackerStats {
  /** Distinct images that are in use or still cached. */
  readonly images: number;
  /** How many of the images are visible, and so cannot be discarded. */
  readonly locked: number;
  /** Downloads and decodes that are running or waiting. */
  readonly pending: number;
  /** What the budget limits: `decodedBytes` plus `compressedBytes`. */
  readonly totalBytes: number;
  /** The memory that decoded surfaces and animation frames take. */
  readonly decodedBytes: number;
  /** The part of `decodedBytes` that is locked. */
  readonly lockedBytes: number;
  /** The memory that the buffers for compressed files take. */
  readonly compressedBytes: number;
  /** Memory outside the budget: files in use that are kept as Blobs, and streams' last frames. */
  readonly keptBytes: number;
  /** Files read so far, from the network or the HTTP cache. */
  readonly downloads: number;
  /** Files decoded so far. */
  readonly decodes: number;
  /** Surfaces discarded so far. */
  readonly discards: number;
}

/** Keeps the images of one document within a memory budget. Get it from `imageTracker()`. */
export class ImageTracker {
  /** A flag for `removeImage`. */
  readonly REQUEST_DISCARD = 0x1;
  /** The IndexedDB cache of the images that have `persist`. */
  readonly persistentCache: PersistentCache;
  readonly #cache: ImageCache;
  readonly #tracked: TrackedImages;

  /** @internal */
  constructor(cache: ImageCache) {
    this.#cache = cache;
    this.#tracked = new TrackedImages(cache);
    this.persistentCache = persistentCacheOf(cache);
  }

  /** The most bytes to hold. Only visible images and work under way can exceed it. */
  get budget(): number {
    return this.#cache.memory.limit;
  }
  set budget(bytes: number) {
    this.#cache.memory.limit = checkAmount('budget', bytes);
    this.#cache.memory.trim(false);
  }

  /**
   * The milliseconds after which unused memory is released, even within the budget. The default is
   * 60,000.
   */
  get expiry(): number {
    return this.#cache.settings.expiry;
  }
  set expiry(milliseconds: number) {
    this.#cache.settings.expiry = checkAmount('expiry', milliseconds);
    this.#cache.refresh();
  }

  /**
   * Once the document has this many images, one that is far from the viewport is not decoded on
   * load. The default, 0, means no limit.
   */
  get onloadDecodeLimit(): number {
    return this.#cache.settings.onloadDecodeLimit;
  }
  set onloadDecodeLimit(count: number) {
    this.#cache.settings.onloadDecodeLimit = checkAmount('onloadDecodeLimit', count);
  }

  /**
   * The most pixels that an image may have, 16,384 × 16,384 by default. A larger image is refused
   * as soon as its header is read.
   */
  get maxPixels(): number {
    return this.#cache.settings.maxPixels;
  }
  set maxPixels(count: number) {
    this.#cache.settings.maxPixels = checkAmount('maxPixels', count);
  }

  /**
   * The most bytes that a file may have, 512 MB by default. A larger file is refused from its
   * Content-Length, or as soon as that much has arrived.
   */
  get maxSourceBytes(): number {
    return this.#cache.settings.maxSourceBytes;
  }
  set maxSourceBytes(bytes: number) {
    this.#cache.settings.maxSourceBytes = checkAmount('maxSourceBytes', bytes);
  }

  /**
   * The milliseconds without a frame after which a camera stream is closed and reopened. The
   * default is 10,000.
   */
  get streamTimeout(): number {
    return this.#cache.settings.streamTimeout;
  }
  set streamTimeout(milliseconds: number) {
    this.#cache.settings.streamTimeout = checkAmount('streamTimeout', milliseconds);
    this.#cache.refresh();
  }

  /**
   * How many camera streams may be open to one host, 4 by default. The others take turns. Unless
   * this is set, hosts with HTTP/2 or 3 have no limit.
   */
  get maxStreamsPerHost(): number {
    return this.#cache.settings.maxStreamsPerHost ?? DEFAULT_STREAMS_PER_HOST;
  }
  set maxStreamsPerHost(count: number | undefined) {
    if (count !== undefined && !(typeof count === 'number' && count >= 1))
      throw new RangeError(`maxStreamsPerHost must be a number, 1 or more, not ${String(count)}`);
    this.#cache.settings.maxStreamsPerHost = count && Math.floor(count);
    this.#cache.refresh();
  }

  /** Called in place of `fetch` for each HTTP request of the managed engine, for example to add a header. */
  get fetchHook(): FetchHook | null {
    return this.#cache.settings.fetchHook;
  }
  set fetchHook(hook: FetchHook | null) {
    const { settings } = this.#cache;
    if (hook !== settings.fetchHook) this.#cache.forgetAddresses();
    settings.fetchHook = hook === null ? null : checkFunction('fetchHook', hook);
  }

  /** A snapshot of the tracker's current figures. */
  get stats(): ImageTrackerStats {
    const { memory, resources, scheduler, counts } = this.#cache;
    const inBrowser = this.#cache.browserImages.groups;
    let locked = inBrowser.filter((holds) => holds.some((hold) => hold.locked)).length;
    let keptBytes = 0;
    let lockedBytes = 0;
    for (const { uses, source } of resources) {
      if ([...uses].some((use) => use.locked)) locked++;
      keptBytes += (source.motion?.keptBytes ?? 0) + source.byteSource.keptBytes;
    }
    for (const surface of memory.surfaces) if (surface.locked) lockedBytes += surface.bytes;
    return {
      images: resources.size + inBrowser.length,
      locked,
      pending: scheduler.pending + inBrowser.filter(([first]) => !first!.loaded).length,
      totalBytes: memory.totalBytes,
      decodedBytes: memory.decodedBytes,
      lockedBytes,
      compressedBytes: memory.pool.totalBytes,
      keptBytes,
      ...counts,
      discards: memory.discards,
    };
  }

  /**
   * Downloads an image, and decodes it for a box if the budget has room. It is queued after the
   * images in view, and the element that later shows it makes no request. Rejects with an
   * `ImageError`, or the signal's reason.
   *
   * @example
   * await imageTracker(document).prefetch(next.url, { width: innerWidth, signal });
   */
  async prefetch(url: string | URL, options: PrefetchOptions = {}): Promise<void> {
    const clearsBefore = clearsSoFar();
    const { prefetch } = await import('./prefetch.js');
    return prefetch(this.#cache, String(url), options, clearsBefore);
  }

  /**
   * Asks `policy` about every load from now on, before any byte is requested.
   *
   * @example
   * tracker.addContentPolicy((url) =>
   *   url.startsWith('https:') ? ContentPolicy.ACCEPT : ContentPolicy.REJECT_REQUEST,
   * );
   */
  addContentPolicy(policy: ContentPolicyCheck): void {
    const { settings } = this.#cache;
    settings.policies = [
      ...new Set([...settings.policies, checkFunction('A content policy', policy)]),
    ];
  }

  /** Stops asking a policy. What it blocked stays blocked until it is loaded again. */
  removeContentPolicy(policy: ContentPolicyCheck): void {
    const { settings } = this.#cache;
    settings.policies = settings.policies.filter((each) => each !== policy);
  }

  /** Uses `decoder` for files that the browser cannot show. Returns a function that removes it. */
  registerDecoder(decoder: RegisteredDecoder): () => void {
    return addDecoder(this.#cache.document, decoder);
  }

  /** Keeps a request's image decoded and locked until as many `removeImage` calls have been made. */
  addImage(request: ImageRequest): void {
    this.#tracked.add(request);
  }

  /**
   * Undoes one `addImage()`. With `REQUEST_DISCARD`, it also discards the image if nothing else
   * locks it.
   */
  removeImage(request: ImageRequest, flags = 0): void {
    this.#tracked.remove(request, (flags & this.REQUEST_DISCARD) !== 0);
  }

  /** While false, nothing is locked, so visible images can be discarded too. They show again when it is set to true. */
  setImageLockingState(locked: boolean): void {
    this.#cache.settings.locking = Boolean(locked);
    this.#cache.refresh();
  }

  /** While false, animated images stand still. */
  setImagesNeedAnimating(animating: boolean): void {
    this.#cache.settings.animating = Boolean(animating);
    this.#cache.refresh();
  }

  /** Discards every decoded picture that is not locked, and all compressed bytes that are not being decoded. */
  requestDiscardAll(): void {
    this.#cache.discardAll();
  }
}

function checkFunction<T>(name: string, value: T): T {
  if (typeof value === 'function') return value;
  throw new TypeError(`${name} must be a function, not ${String(value)}`);
}

const trackers = shared('trackers', new WeakMap<Document, ImageTracker>());

/**
 * Returns the document's tracker, which every `<moz-img>` and `<layer-view>` in it shares.
 *
 * @example
 * const tracker = imageTracker(document);
 * tracker.budget = 48 * 1024 * 1024;
 * console.log(tracker.stats.totalBytes);
 */
export function imageTracker(document: Document): ImageTracker {
  if (document?.nodeType !== Node.DOCUMENT_NODE) {
    throw new TypeError('imageTracker() takes a Document, such as element.ownerDocument');
  }
  const tracker = trackers.get(document) ?? new ImageTracker(imageCache(document));
  trackers.set(document, tracker);
  return tracker;
}
