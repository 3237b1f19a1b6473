/** A document's images: finds the shared resource for an address, and keeps work and memory in step. */
import { oncePerMicrotask } from '../platform/microtask.js';
import { ImageResource, type ResourceOwner } from './container/image-resource.js';
import { MemoryBudget } from './container/memory-budget.js';
import { Scheduler } from './decode/scheduler.js';
import type { ImageAddress } from './load/address.js';

const MIN_DEFAULT_BUDGET = 32 * 1024 * 1024;

/** One screen in view, one each side of it, and one's worth of compressed bytes. */
const DEFAULT_SCREENS = 4;

function defaultBudget(view: Window | null): number {
  const pixels = view ? view.screen.width * view.screen.height * view.devicePixelRatio ** 2 : 0;
  return Math.max(MIN_DEFAULT_BUDGET, Math.ceil(pixels) * 4 * DEFAULT_SCREENS);
}

function keyOf({ url, cors }: ImageAddress): string {
  return `${cors} ${url}`;
}

export class ImageCache implements ResourceOwner {
  readonly document: Document;
  readonly memory: MemoryBudget;
  readonly scheduler = new Scheduler();
  /** Every resource that has a use, memory or work. */
  readonly resources = new Set<ImageResource>();
  readonly counts = { downloads: 0, decodes: 0 };

  /** Weak, so that a resource lives on between uses exactly as long as an element remembers it. */
  readonly #byAddress = new Map<string, WeakRef<ImageResource>>();
  readonly #collected = new FinalizationRegistry((key: string): void => {
    if (!this.#byAddress.get(key)?.deref()) this.#byAddress.delete(key);
  });
  readonly #invalid = new Set<ImageResource>();
  readonly #settleSoon = oncePerMicrotask(() => this.#settle());

  constructor(document: Document) {
    this.document = document;
    this.memory = new MemoryBudget(defaultBudget(document.defaultView));
  }

  resourceFor(address: ImageAddress): ImageResource {
    const key = keyOf(address);
    const known = this.#byAddress.get(key)?.deref();
    if (known?.shareable) return known;
    const resource = new ImageResource(address, this);
    this.#byAddress.set(key, new WeakRef(resource));
    this.#collected.register(resource, key);
    return resource;
  }

  invalidate(resource: ImageResource): void {
    this.resources.add(resource);
    this.#invalid.add(resource);
    this.#settleSoon();
  }

  count(work: 'downloads' | 'decodes'): void {
    this.counts[work]++;
  }

  #settle(): void {
    for (const resource of this.#invalid) {
      if (resource.uses.size === 0) resource.retire();
      if (resource.empty) this.resources.delete(resource);
      this.scheduler.file(resource);
      this.#invalid.delete(resource);
    }
    this.scheduler.startWhatFits();
    this.memory.trim(this.scheduler.pending > 0);
  }
}

const caches = new WeakMap<Document, ImageCache>();

export function imageCache(document: Document): ImageCache {
  const cache = caches.get(document) ?? new ImageCache(document);
  caches.set(document, cache);
  return cache;
}
