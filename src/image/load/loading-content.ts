/**
 * The current and pending requests of one element, after Gecko's nsImageLoadingContent.
 *
 * - A new request is pending only while the current one has a picture worth keeping.
 * - A request is done when it has failed, or when it can be painted at the size the element needs.
 *   A pending request becomes current in that same step, so no frame falls between the two.
 * - All changes go through `#update`, in a microtask. Sizes are applied in one pass and boxes are
 *   measured in the next, so that many elements share one layout.
 */
import { rgbaBytes, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import { oncePerMicrotask } from '../../platform/microtask.js';
import type { ImageClient, ImageUse } from '../container/image-use.js';
import { imageCache } from '../image-cache.js';
import { ImageError } from '../image-error.js';
import { ImageState } from '../image-state.js';
import type { CorsMode } from './address.js';
import { ElementLoad } from './element-load.js';
import { RequestStatus } from './image-request.js';

export interface LoadingHost {
  document(): Document;
  lazy(): boolean;
  /** From the viewport, in viewport sizes. */
  distance(): number;
  /** The scale at which an image of this natural size would be sharp in the element. */
  scaleFor(natural: Size): number;
  /** The picture, size or state may have changed. */
  changed(): void;
  /** Time for the `load` or `error` event. */
  finished(error: ImageError | undefined): void;
}

export interface Place {
  readonly active: boolean;
  readonly near: boolean;
  readonly visible: boolean;
}

interface DecodeWaiter {
  resolve(): void;
  reject(error: DOMException): void;
}

export class LoadingContent {
  current: ElementLoad | undefined;
  pending: ElementLoad | undefined;
  forcedState: number | undefined;
  /** The current request's URL, which outlives the request. */
  currentURI: string | null = null;

  readonly #host: LoadingHost;
  readonly #updateSoon = oncePerMicrotask(() => this.#update());
  readonly #client: ImageClient = {
    needsPixels: false,
    distance: () => (this.#demanded ? 0 : this.#host.distance()),
    changed: this.#updateSoon,
  };
  #place: Place = { active: false, near: false, visible: false };
  /** Taken out of the document since the latest request was made, which stops its download. */
  #removed = false;
  #callerCount = 0;
  #waiters: DecodeWaiter[] = [];
  #event: ReturnType<typeof setTimeout> | undefined;

  constructor(host: LoadingHost) {
    this.#host = host;
  }

  get visibleCount(): number {
    return this.#callerCount + (this.#place.visible ? 1 : 0);
  }

  get complete(): boolean {
    return (this.pending ?? this.current)?.done ?? true;
  }

  get imageState(): number {
    if (this.forcedState !== undefined) return this.forcedState;
    if (!this.current || this.current.error) return ImageState.BROKEN;
    return this.current.size ? 0 : ImageState.LOADING;
  }

  /** Starts a request in place of any that has not finished. A null `src` drops the image. */
  setSource(src: string | null, cors: CorsMode | null): void {
    // Queued before anything is released, so a download that the new request shares is not aborted.
    this.#updateSoon();
    clearTimeout(this.#event);
    this.#event = undefined;
    this.#removed = false;
    this.#rejectWaiters('The image source changed.');
    const load = src === null ? undefined : new ElementLoad(src, cors, this.#host.document());
    this.pending?.release();
    this.pending = undefined;
    if (load && this.current?.done && !this.current.error) this.pending = load;
    else this.#makeCurrent(load);
    this.#host.changed();
  }

  setPlace({ active, near, visible }: Place): void {
    this.#removed = !active;
    this.#place = { active, near, visible };
    this.remeasure();
  }

  changeVisibleCount(change: 1 | -1): void {
    if (this.#callerCount + change < 0) {
      const message = 'decrementVisibleCount() has no incrementVisibleCount() to undo';
      throw new ImageError('NS_ERROR_UNEXPECTED', message);
    }
    this.#callerCount += change;
    this.#lock();
    this.remeasure();
  }

  remeasure(): void {
    for (const load of this.#loads) load.stale = true;
    this.#updateSoon();
  }

  decode(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiters.push({ resolve, reject });
      this.remeasure();
    });
  }

  get #loads(): ElementLoad[] {
    return [this.current, this.pending].filter((load) => load !== undefined);
  }

  /** Someone needs the picture now, wherever the element is. */
  get #demanded(): boolean {
    return this.visibleCount > 0 || this.#waiters.length > 0;
  }

  #update(): void {
    for (const load of this.#loads) {
      if (this.#needsUse(load)) load.acquire(this.#client);
      else load.release();
      if (load.use) this.#advance(load, load.use);
      if (load.error && !load.done) this.#finish(load);
    }
    this.#lock();
    this.#host.changed();
    this.#settleWaiters();
  }

  #needsUse(load: ElementLoad): boolean {
    if (load.error) return false;
    if (this.#demanded) return true;
    if (load.done) return this.#place.active;
    if (this.#removed) return false;
    // A lazy image that is already at hand shows at once, so that a re-render does not flicker.
    const atHand = load.use !== undefined || load.resource!.source.loaded;
    return atHand || this.#place.near || !this.#host.lazy();
  }

  #advance(load: ElementLoad, use: ImageUse): void {
    const { source, error } = use.resource;
    // A picture that is up stays up when a later download, for a sharper one, fails.
    if (error && !(load.done && use.picture)) {
      load.error = error;
      load.size = undefined;
      load.done = false;
      load.release();
      return;
    }
    if (load.size !== source.size) {
      load.size = source.size;
      load.status |= RequestStatus.SIZE_AVAILABLE;
      load.stale = true;
      return this.#updateSoon();
    }
    if (!source.loaded || error) return;
    load.status |= RequestStatus.LOAD_COMPLETE;
    if (load.stale) use.want(this.#neededScale(load, load.size!));
    load.stale = false;
    if (use.picture) load.status |= RequestStatus.FRAME_COMPLETE | RequestStatus.DECODE_COMPLETE;
    if (use.satisfied && !load.done) this.#finish(load);
  }

  #neededScale(load: ElementLoad, natural: Size): number {
    const host = this.#host;
    if (this.#demanded || this.#place.near) return host.scaleFor(natural);
    if (load.done && this.#place.active && host.distance() > NEAR_VIEWPORTS) return 0;
    // The observer may not have reported yet. A far image is decoded on arrival while that discards
    // nothing: its bytes are at hand, and a small page stays whole.
    const scale = host.scaleFor(natural);
    const bytes = rgbaBytes(scaleSize(natural, Math.min(1, scale)));
    const worthIt =
      host.distance() <= NEAR_VIEWPORTS || imageCache(host.document()).memory.hasRoomFor(bytes);
    return worthIt ? scale : 0;
  }

  #finish(load: ElementLoad): void {
    load.done = true;
    // The picture that a pending request will replace has nothing more to report.
    if (this.pending && load !== this.pending) return;
    this.#makeCurrent(load);
    this.#updateSoon();
    // In a task, as for <img>, so that a listener added after awaiting something still hears it.
    clearTimeout(this.#event);
    this.#event = setTimeout((): void => {
      this.#event = undefined;
      this.#host.finished(load.error);
      this.#updateSoon();
    });
  }

  #makeCurrent(load: ElementLoad | undefined): void {
    if (this.current !== load) this.current?.release();
    this.current = load;
    this.currentURI = load?.request.URI ?? this.currentURI;
    this.pending = undefined;
  }

  #lock(): void {
    for (const { use } of this.#loads) if (use) use.locked = this.#demanded;
  }

  #settleWaiters(): void {
    const load = this.pending ?? this.current;
    if (this.#waiters.length === 0 || this.#event !== undefined) return;
    if (!load) return this.#rejectWaiters('The image has no source.');
    if (load.error) return this.#rejectWaiters(load.error.message);
    const { use } = load;
    if (!load.done || !use || (!use.resource.error && (load.stale || !use.satisfied))) return;
    for (const waiter of this.#waiters.splice(0)) waiter.resolve();
    this.#updateSoon();
  }

  #rejectWaiters(message: string): void {
    for (const waiter of this.#waiters.splice(0)) {
      waiter.reject(new DOMException(message, 'EncodingError'));
    }
  }
}
