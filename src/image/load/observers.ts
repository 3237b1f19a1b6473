import type { Rect } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import { ImageError, type ImageErrorCode } from '../image-error.js';
import type { ElementLoad } from './element-load.js';
import { RequestStatus, type ImageRequest } from './image-request.js';

/** A request's image. Its size is in image pixels. */
export type ImageContainer = Size;

/**
 * Hears of an element's requests, current and pending. For each request it is told these once, in this
 * order. A request that fails or is replaced skips to `onStopDecode`. `frame` is the frame's index.
 */
export interface ImageObserver {
  onStartDecode?(request: ImageRequest): void;
  onStartContainer?(request: ImageRequest, container: ImageContainer): void;
  onStartFrame?(request: ImageRequest, frame: number): void;
  onDataAvailable?(request: ImageRequest, frame: number, rect: Rect): void;
  onStopFrame?(request: ImageRequest, frame: number): void;
  onStopContainer?(request: ImageRequest, container: ImageContainer): void;
  onStopDecode?(
    request: ImageRequest,
    status: 'NS_OK' | 'NS_BINDING_ABORTED' | ImageErrorCode,
    message: string,
  ): void;
}

type Notice = (observer: ImageObserver, request: ImageRequest, image: ImageContainer) => void;

/** Each with the status bit that makes it due. */
const NOTICES: readonly (readonly [bit: number, Notice])[] = [
  [0, (observer, request) => observer.onStartDecode?.(request)],
  [
    RequestStatus.SIZE_AVAILABLE,
    (observer, request, image) => observer.onStartContainer?.(request, image),
  ],
  [RequestStatus.SIZE_AVAILABLE, (observer, request) => observer.onStartFrame?.(request, 0)],
  [
    RequestStatus.FRAME_COMPLETE,
    (observer, request, { width, height }) =>
      observer.onDataAvailable?.(request, 0, { x: 0, y: 0, width, height }),
  ],
  [RequestStatus.FRAME_COMPLETE, (observer, request) => observer.onStopFrame?.(request, 0)],
  [
    RequestStatus.DECODE_COMPLETE,
    (observer, request, image) => observer.onStopContainer?.(request, image),
  ],
  [
    RequestStatus.DECODE_COMPLETE,
    (observer, request) => observer.onStopDecode?.(request, 'NS_OK', ''),
  ],
];

export class Observers {
  /** For each observer, how many notices it has had about each load. */
  readonly #told = new Map<ImageObserver, WeakMap<ElementLoad, number>>();

  get any(): boolean {
    return this.#told.size > 0;
  }

  add(observer: ImageObserver): void {
    if (typeof observer !== 'object' || observer === null) {
      throw new ImageError('NS_ERROR_NULL_POINTER', 'An observer must be an object');
    }
    if (!this.#told.has(observer)) this.#told.set(observer, new WeakMap());
  }

  remove(observer: ImageObserver): void {
    this.#told.delete(observer);
  }

  /** Tells each observer what it has not yet heard of `load`. An observer may do anything meanwhile. */
  catchUp(load: ElementLoad, replaced = false): void {
    for (const [observer, told] of [...this.#told]) {
      for (let notice; this.#told.has(observer) && (notice = this.#next(load, told, replaced));) {
        try {
          notice(observer, load.request, load.container!);
        } catch (error) {
          reportError(error);
        }
      }
    }
  }

  #next(
    load: ElementLoad,
    told: WeakMap<ElementLoad, number>,
    replaced: boolean,
  ): Notice | undefined {
    const count = told.get(load) ?? 0;
    const [bit, notice] = NOTICES[count] ?? [];
    if (bit === undefined) return undefined;
    if (load.started && (load.status & bit) === bit) {
      told.set(load, count + 1);
      return notice;
    }
    const { error } = load;
    if (!error && !(replaced && load.started)) return undefined;
    told.set(load, NOTICES.length);
    const message = error?.message ?? 'The request was replaced';
    return (observer, request) =>
      observer.onStopDecode?.(request, error?.code ?? 'NS_BINDING_ABORTED', message);
  }
}
