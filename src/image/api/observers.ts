/**
 * Reports the progress of image requests to `ImageObserver`s. Each observer gets each notification
 * once and in order, even if it was added after the request started.
 */
import type { Rect } from '../../geometry/box.js';
import type { ImageContainer } from './image-container.js';
import { ImageError, type ImageErrorCode } from '../image-error.js';
import { RequestStatus, type ImageRequest } from '../request/image-request.js';

/**
 * Observes an element's current and pending requests. For each request, the `on` methods are called
 * once each, in this order. A request that fails or is replaced skips to `onStopDecode`. `frame` is
 * the frame's index.
 */
export interface ImageObserver<Request = ImageRequest> {
  /** Called when the request has started. */
  onStartDecode?(request: Request): void;
  /** Called when the image's size is known. */
  onStartContainer?(request: Request, container: ImageContainer): void;
  /** Called for the first frame, straight after `onStartContainer`. */
  onStartFrame?(request: Request, frame: number): void;
  /** Called when the first frame is decoded. `rect` is the whole image. */
  onDataAvailable?(request: Request, frame: number, rect: Rect): void;
  /** Called when the first frame is complete. */
  onStopFrame?(request: Request, frame: number): void;
  /** Called when the image has loaded and is decoded. */
  onStopContainer?(request: Request, container: ImageContainer): void;
  /**
   * Called last, with `'NS_OK'`, an error's code, or `'NS_BINDING_ABORTED'` if the request was
   * replaced.
   */
  onStopDecode?(
    request: Request,
    status: 'NS_OK' | 'NS_BINDING_ABORTED' | ImageErrorCode,
    message: string,
  ): void;
  /** Called whenever another frame shows, with the area that changed. */
  frameChanged?(container: ImageContainer, frame: number, dirtyRect: Rect): void;
}

/** The progress of one image, as observers see it. */
export interface Observed {
  readonly request: ImageRequest | null;
  readonly started: boolean;
  readonly status: number;
  readonly error: ImageError | undefined;
}

type Observer = ImageObserver<Observed['request']>;

type Notice = (observer: Observer, request: Observed['request'], image: ImageContainer) => void;

/** The notifications in order, each with the `RequestStatus` bit that makes it due. */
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

function guarded(call: () => void): void {
  try {
    call();
  } catch (error) {
    reportError(error);
  }
}

export class Observers<Load extends Observed> {
  /** For each observer, how many notices it has had about each load. */
  readonly #told = new Map<Observer, WeakMap<Observed, number>>();
  readonly #containerOf: (load: Load) => ImageContainer;

  constructor(containerOf: (load: Load) => ImageContainer) {
    this.#containerOf = containerOf;
  }

  get any(): boolean {
    return this.#told.size > 0;
  }

  add(observer: Observer): void {
    if (typeof observer !== 'object' || observer === null) {
      throw new ImageError('NS_ERROR_NULL_POINTER', 'An observer must be an object');
    }
    if (!this.#told.has(observer)) this.#told.set(observer, new WeakMap());
  }

  remove(observer: Observer): void {
    this.#told.delete(observer);
  }

  /**
   * Sends each observer the notifications about `load` that it has not had yet. An observer's
   * callback may do anything, including adding and removing observers.
   */
  catchUp(load: Load, replaced = false): void {
    for (const [observer, told] of [...this.#told]) {
      for (
        let notice: Notice | undefined;
        this.#told.has(observer) && (notice = this.#next(load, told, replaced));
      ) {
        guarded(() => notice(observer, load.request, this.#containerOf(load)));
      }
    }
  }

  frameChanged(load: Load, frame: { index: number; dirtyRect: Rect }): void {
    const container = this.#containerOf(load);
    for (const observer of [...this.#told.keys()]) {
      if (this.#told.has(observer))
        guarded(() => observer.frameChanged?.(container, frame.index, frame.dirtyRect));
    }
  }

  #next(load: Observed, told: WeakMap<Observed, number>, replaced: boolean): Notice | undefined {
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
