/**
 * Holds a document's images, and coordinates their scheduler and memory budget. It imports none of
 * the code that loads an image, so a page can use the tracker without downloading that code.
 */
import { oncePerMicrotask } from '../../platform/microtask.js';
import { shared } from '../../platform/shared-state.js';
import type { ImageResource, ResourceOwner } from './image-resource.js';
import { MemoryBudget } from './memory-budget.js';
import { BrowserImages, type BrowserImage } from './browser-images.js';
import { MAX_TIMEOUT_MS } from './clock.js';
import { Places } from './places.js';
import { Scheduler } from './scheduler.js';
import { sharingKey, type ImageAddress } from '../net/address.js';
import type { BufferPool } from '../net/buffer-pool.js';
import { ImageSettings } from '../settings.js';

const MIN_DEFAULT_BUDGET = 32 * 1024 * 1024;

const MIN_ROUND_MS = 100;

/** The default budget in screens: one in view, one on each side, and one for compressed bytes. */
const DEFAULT_SCREENS = 4;

function defaultBudget(view: Window | null): number {
  const pixels = view ? view.screen.width * view.screen.height * view.devicePixelRatio ** 2 : 0;
  return Math.max(MIN_DEFAULT_BUDGET, Math.ceil(pixels) * 4 * DEFAULT_SCREENS);
}

export class ImageCache implements ResourceOwner {
  readonly document: Document;
  readonly memory: MemoryBudget;
  readonly settings = new ImageSettings();
  readonly scheduler = new Scheduler();
  readonly browserImages = new BrowserImages();
  readonly places = new Places();
  /** Every resource that has a use, memory or work. */
  readonly resources = new Set<ImageResource>();
  readonly counts = { downloads: 0, decodes: 0 };

  /** The references are weak, so an unused resource lives only while an element refers to it. */
  readonly byAddress = new Map<string, WeakRef<ImageResource>>();
  readonly #invalid = new Set<ImageResource>();
  #expiry: number | undefined;
  /** Starts the work that can start, and discards what is over the budget. */
  readonly settleSoon = oncePerMicrotask(() => this.#settle());

  constructor(document: Document) {
    this.document = document;
    this.memory = new MemoryBudget(defaultBudget(document.defaultView));
    document.addEventListener('visibilitychange', () => {
      // What is on screen stays locked, so the tab comes back as it was left.
      if (!document.hidden) return this.refresh();
      for (const { uses } of this.resources) for (const use of uses) use.player?.update();
      this.memory.trim(false, 0);
    });
  }

  get pool(): BufferPool {
    return this.memory.pool;
  }

  /** Whether an image that is far from the viewport should be decoded as soon as it has loaded. */
  decodesOnLoad(bytes: number): boolean {
    const limit = this.settings.onloadDecodeLimit;
    const few = limit === 0 || this.resources.size < limit;
    return few && !this.document.hidden && this.memory.hasRoomFor(bytes);
  }

  /** Makes every client work out again what it needs, after a change of settings. */
  refresh(): void {
    for (const { uses } of this.resources) for (const use of uses) use.refresh();
    for (const image of this.browserImages.groups.flat()) image.refresh();
    this.#stopExpiry();
    this.settleSoon();
  }

  /** The resource that a new load of this address may join, if there is one. */
  resourceAt(address: ImageAddress): ImageResource | undefined {
    if (this.byAddress.size === 0) return undefined;
    const known = this.byAddress.get(sharingKey(address))?.deref();
    return known?.shareable ? known : undefined;
  }

  /** Discards all that is not locked, on either engine, and forgets which engine suited which images. */
  discardAll(): void {
    this.memory.trim(false, 0);
    for (const sharing of this.browserImages.groups) this.discardUnlocked(sharing);
    this.places.forget();
  }

  /** Discards one image on the browser engine, unless any of its holders in `sharing` locks it. */
  discardUnlocked(sharing: readonly BrowserImage[]): void {
    if (sharing.some(({ locked }) => locked)) return;
    if (sharing.filter((image) => image.discard()).length > 0) this.memory.discards++;
  }

  /**
   * Stops later loads from sharing the images loaded so far, which may belong to another account.
   */
  forgetAddresses(): void {
    this.byAddress.clear();
  }

  invalidate(resource: ImageResource): void {
    this.resources.add(resource);
    this.#invalid.add(resource);
    this.settleSoon();
  }

  count(work: 'downloads' | 'decodes'): void {
    this.counts[work]++;
  }

  #settle(): void {
    for (const resource of this.#invalid) {
      if (resource.uses.size === 0) resource.retire();
      if (resource.empty) this.resources.delete(resource);
      this.scheduler.enqueue(resource);
      this.#invalid.delete(resource);
    }
    this.scheduler.startWhatFits();
    this.memory.trim(this.scheduler.pending > 0);
    this.#expireLater();
  }

  #stopExpiry(): void {
    this.document.defaultView?.clearTimeout(this.#expiry);
    this.#expiry = undefined;
  }

  /** Starts the expiry timer. Each round discards what has gone unused since the timer was set. */
  #expireLater(): void {
    const { expiry } = this.settings;
    if (this.memory.totalBytes === 0 || expiry > MAX_TIMEOUT_MS) {
      return this.#stopExpiry();
    }
    const start = performance.now();
    // Use a timer of the document's own window, so that it stops when the document goes away.
    this.#expiry ??= this.document.defaultView?.setTimeout(
      (): void => {
        this.#expiry = undefined;
        this.memory.expire(start);
        this.settleSoon();
      },
      Math.max(expiry, MIN_ROUND_MS),
    );
  }
}

const caches = shared('caches', new WeakMap<Document, ImageCache>());

export function imageCache(document: Document): ImageCache {
  const cache = caches.get(document) ?? new ImageCache(document);
  caches.set(document, cache);
  return cache;
}
