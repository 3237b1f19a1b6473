import { imageCache, type ImageCache } from './image-cache.js';

/** What a document's images hold and have done. Sizes are in bytes. */
export interface ImageTrackerStats {
  /** Distinct images that are in use or still cached. */
  readonly images: number;
  /** Those of them that are visible, and so cannot be discarded. */
  readonly locked: number;
  /** Downloads and decodes that are running or waiting. */
  readonly pending: number;
  /** What the budget limits: `decodedBytes` plus `compressedBytes`. */
  readonly totalBytes: number;
  readonly decodedBytes: number;
  /** The part of `decodedBytes` that is locked. */
  readonly lockedBytes: number;
  readonly compressedBytes: number;
  /** Files in use that sit in the browser's Blob storage, outside the budget. */
  readonly keptBytes: number;
  /** Files read so far, from the network or the HTTP cache. */
  readonly downloads: number;
  /** Files decoded so far. */
  readonly decodes: number;
  /** Surfaces discarded so far. */
  readonly discards: number;
}

/** Keeps the images of one document within a memory budget. Get it from `imageTracker()`. */
export interface ImageTracker {
  /** The most bytes to hold. Only visible images and work under way can exceed it. */
  budget: number;
  /** The figures as they are now. */
  readonly stats: ImageTrackerStats;
  /** Discards every surface that is not locked, and all compressed bytes that are not being decoded. */
  requestDiscardAll(): void;
}

class Tracker implements ImageTracker {
  readonly #cache: ImageCache;

  constructor(cache: ImageCache) {
    this.#cache = cache;
  }

  get budget(): number {
    return this.#cache.memory.limit;
  }

  set budget(bytes: number) {
    if (typeof bytes !== 'number' || !(bytes >= 0)) {
      throw new RangeError(`The budget must be a number of bytes, 0 or more, not ${String(bytes)}`);
    }
    this.#cache.memory.limit = bytes;
    this.#cache.memory.trim(false);
  }

  get stats(): ImageTrackerStats {
    const { memory, resources, scheduler, counts } = this.#cache;
    let locked = 0;
    let keptBytes = 0;
    let lockedBytes = 0;
    for (const { uses, source } of resources) {
      if ([...uses].some((use) => use.locked)) locked++;
      keptBytes += source.keptBytes;
    }
    for (const surface of memory.surfaces) if (surface.locked) lockedBytes += surface.bytes;
    return {
      images: resources.size,
      locked,
      pending: scheduler.pending,
      totalBytes: memory.totalBytes,
      decodedBytes: memory.decodedBytes,
      lockedBytes,
      compressedBytes: memory.pool.totalBytes,
      keptBytes,
      ...counts,
      discards: memory.discards,
    };
  }

  requestDiscardAll(): void {
    this.#cache.memory.trim(false, 0);
  }
}

const trackers = new WeakMap<Document, ImageTracker>();

/** The one tracker of a document, shared by every `<moz-img>` and `<layer-view>` in it. */
export function imageTracker(document: Document): ImageTracker {
  if (document?.nodeType !== Node.DOCUMENT_NODE) {
    throw new TypeError('imageTracker() takes a Document, such as element.ownerDocument');
  }
  const tracker = trackers.get(document) ?? new Tracker(imageCache(document));
  trackers.set(document, tracker);
  return tracker;
}
