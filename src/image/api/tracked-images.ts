import type { ImageCache } from '../core/image-cache.js';
import { ImageError } from '../image-error.js';
import type { ElementLoad } from '../request/element-load.js';
import { loads, type ImageRequest } from '../request/image-request.js';

/**
 * The requests that callers have added to a tracker. Each is kept decoded, whatever its element
 * does.
 */
export class TrackedImages {
  readonly #cache: ImageCache;
  readonly #entries = new Map<
    ImageRequest,
    { count: number; hold: ReturnType<ElementLoad['hold']> }
  >();

  constructor(cache: ImageCache) {
    this.#cache = cache;
  }

  add(request: ImageRequest): void {
    const load = this.#loadOf(request);
    const entry = this.#entries.get(request) ?? { count: 0, hold: load.hold() };
    entry.count++;
    this.#entries.set(request, entry);
  }

  remove(request: ImageRequest, discard: boolean): void {
    const load = this.#loadOf(request);
    const entry = this.#entries.get(request);
    if (!entry)
      throw new ImageError('NS_ERROR_UNEXPECTED', 'removeImage() has no addImage() to undo');
    if (--entry.count === 0) {
      this.#entries.delete(request);
      entry.hold?.release();
    }
    if (!discard) return;
    load.resource?.discardUnlocked();
    this.#cache.discardUnlocked(this.#cache.browserImages.at(load.uri));
  }

  #loadOf(request: ImageRequest): ElementLoad {
    if (!request) throw new ImageError('NS_ERROR_NULL_POINTER', 'The request is null');
    const load = loads.get(request);
    if (load?.cache === this.#cache) return load;
    throw new ImageError('NS_ERROR_UNEXPECTED', "The request is not one of this document's");
  }
}
