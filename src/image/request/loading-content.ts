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
import { afterSizeReport, NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import { oncePerMicrotask } from '../../platform/microtask.js';
import type { ImageClient, ImageUse } from '../core/image-use.js';
import { AnimationMode, type MotionNotice } from '../core/motion.js';
import { imageCache } from '../core/image-cache.js';
import { errorEvent, ImageError, loadError } from '../image-error.js';
import { ImageState } from './image-state.js';
import { resolveAddress, type RequestOptions } from '../net/address.js';
import { openChannel } from '../net/channel.js';
import { ContentPolicy } from '../net/content-policy.js';
import { ElementLoad, type RetryPolicy } from './element-load.js';
import { RequestStatus } from './image-request.js';
import { Observers, type ImageObserver } from '../api/observers.js';
import { LoadEvents } from './load-events.js';
import { Presence } from './presence.js';
import { Resizing } from './resizing.js';

const MAX_STRETCH = 2;

/** The element's part in playing an image that moves. */
export interface PlaybackHost {
  readonly paused: boolean;
  /** The rate at which it plays if it is seen. */
  readonly speed: number;
  /** Nothing has been asked of its frames so far. */
  readonly indifferent: boolean;
  /** Whether or how it plays may have changed. */
  update(): void;
  setPlaying(playing: boolean): void;
  notice(notice: MotionNotice): void;
}

export interface LoadingHost {
  readonly element: Element;
  readonly playback: PlaybackHost;
  lazy(): boolean;
  keepsOnError(): boolean;
  retryPolicy(): RetryPolicy;
  /** From the viewport, in viewport sizes. */
  distance(): number;
  /** The scale at which an image of this natural size would be sharp in the element. */
  scaleFor(natural: Size): number;
  /** The picture, size or state may have changed. */
  changed(): void;
  /** A load has arrived. The host must call `release`, once it has no more use for the old picture. */
  arrived(oldPicture: Element | undefined, release: () => void): void;
}

export class LoadingContent {
  current: ElementLoad | undefined;
  pending: ElementLoad | undefined;
  forcedState: number | undefined;
  enabled = true;
  /** The current request's URL, which outlives the request. */
  currentURI: string | null = null;
  readonly presence = new Presence();

  readonly #host: LoadingHost;
  readonly #resizing = new Resizing();
  readonly #observers = new Observers();
  readonly #updateSoon = oncePerMicrotask(() => this.#update());
  readonly #events: LoadEvents;
  #turn = 0;

  constructor(host: LoadingHost) {
    this.#host = host;
    this.#events = new LoadEvents(host.element, this.#updateSoon);
  }

  get latest(): ElementLoad | undefined {
    return this.pending ?? this.current;
  }

  get imageState(): number {
    const { current, forcedState } = this;
    if (forcedState !== undefined) return forcedState;
    if (current?.blockingStatus === ContentPolicy.REJECT_SERVER) return ImageState.SUPPRESSED;
    if (current?.blockingStatus === ContentPolicy.REJECT_TYPE) return ImageState.USERDISABLED;
    if (!current || current.error) return ImageState.BROKEN;
    return current.size ? 0 : ImageState.LOADING;
  }

  /** Starts a request in place of any that has not finished. */
  load(src: string, options: RequestOptions, density = 1, notify = true): void {
    if (!this.enabled) {
      const error = loadError('NS_ERROR_NOT_AVAILABLE', src, 'loadingEnabled is false');
      if (notify) setTimeout(() => this.#host.element.dispatchEvent(errorEvent(error)));
      return;
    }
    const { ownerDocument } = this.#host.element;
    const load = new ElementLoad(
      imageCache(ownerDocument),
      src,
      resolveAddress(src, options, ownerDocument),
    );
    load.density = density;
    load.silent = !notify;
    load.checkPolicies(this.#host.element);
    this.#begin(load);
  }

  loadChannel(response: Response): WritableStream<BufferSource> {
    const channel = openChannel(response);
    if (!this.enabled) throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'loadingEnabled is false');
    this.#begin(
      new ElementLoad(imageCache(this.#host.element.ownerDocument), channel.url, channel),
    );
    return channel.listener;
  }

  /** Drops the image. */
  clear(): void {
    this.#begin(undefined);
  }

  addObserver(observer: ImageObserver): void {
    this.#observers.add(observer);
    for (const load of this.#loads) this.#observers.catchUp(load);
    this.remeasure();
  }

  removeObserver(observer: ImageObserver): void {
    this.#observers.remove(observer);
  }

  /** The element's box or its presence changed. */
  remeasure(): void {
    for (const { use } of this.#loads) if (use) use.stale = true;
    this.#lock();
    this.#updateSoon();
  }

  decode(): Promise<void> {
    const decoded = this.#events.wait();
    this.remeasure();
    return decoded;
  }

  get #loads(): ElementLoad[] {
    return [this.current, this.pending].filter((load) => load !== undefined);
  }

  /** Someone needs the picture now, wherever the element is. */
  get #demanded(): boolean {
    return this.presence.visibleCount > 0 || this.#events.awaited;
  }

  #clientFor(load: ElementLoad): ImageClient {
    const { playback } = this.#host;
    const stopped = (): boolean => load.playhead.mode === AnimationMode.DONT_ANIMATE;
    const seen = (): boolean => load === this.current && this.presence.visibleCount > 0;
    return {
      takes: 'picture',
      distance: () => (this.#demanded ? 0 : this.#host.distance()),
      width: () => (this.#host.element.clientWidth || Infinity) * devicePixelRatio,
      wantsPreview: () => !this.pending && this.presence.visibleCount > 0,
      changed: () => afterSizeReport(this.#updateSoon),
      viewer: {
        playhead: load.playhead,
        speed: () => (seen() && !stopped() ? playback.speed : 0),
        indifferent: () => playback.indifferent,
        paused: () => playback.paused || stopped(),
        notice: (notice): void => {
          if (notice.type === 'frame') this.#observers.frameChanged(load.container!, notice);
          if (load === this.current) playback.notice(notice);
        },
      },
    };
  }

  #begin(load: ElementLoad | undefined): void {
    // Queued before anything is released, so a download that the new request shares is not aborted.
    this.#updateSoon();
    const turn = ++this.#turn;
    const keeps = load !== undefined && this.current?.done === true && !this.current.error;
    const replaced = (): ElementLoad[] => (keeps ? this.#loads.slice(1) : this.#loads);
    // Observers are told while the request is still the element's, so they can ask for its type.
    for (const old of replaced()) this.#observers.catchUp(old, true);
    if (turn !== this.#turn) return load?.dispose(); // One of them set a later source.
    for (const old of replaced()) old.dispose();
    if (load) {
      const { playback } = this.#host;
      load.owner = {
        setPlaying: (on) => playback.setPlaying(on),
        changed: () => playback.update(),
      };
    }
    this.#events.cancel();
    this.presence.removed = false;
    this.pending = keeps ? load : undefined;
    if (!keeps) this.#setCurrent(load);
    if (load?.blocked) this.#finish(load);
    this.#host.changed();
  }

  #update(): void {
    for (const load of this.#loads) {
      // An observer or a listener may have replaced it.
      if (!this.#loads.includes(load)) continue;
      load.checkPolicies(this.#host.element);
      if (!this.#needsUse(load)) load.release();
      else if (!load.use) load.acquire(this.#clientFor(load));
      load.checkPolicies(this.#host.element); // What it has joined may have been redirected.
      const ready = load.use !== undefined && this.#advance(load, load.use);
      this.#observers.catchUp(load);
      this.#reportProgress(load);
      if ((ready || load.error) && !load.done && this.#loads.includes(load)) this.#finish(load);
    }
    this.#lock();
    this.#host.changed();
    this.#events.settle(this.latest);
  }

  #needsUse(load: ElementLoad): boolean {
    const { presence } = this;
    if (load.error || load.waitingToRetry) return false;
    if (this.#demanded || load.locks > 0) return true;
    if (load.done) return presence.framed;
    if (load.pumped || presence.near) return true;
    if (presence.removed) return false;
    // A lazy image that is already at hand shows at once, so that a re-render does not flicker.
    return load.started || load.resource!.source.loaded || !this.#host.lazy();
  }

  /** Returns whether the load has all that it needs. */
  #advance(load: ElementLoad, use: ImageUse): boolean {
    const { source, error } = use.resource;
    if (error) {
      // A picture that is up stays up when a later download, for a sharper one, fails.
      if (load.done && use.picture) return true;
      if (!load.retryAfter(error, this.#host.retryPolicy(), this.#updateSoon)) load.fail(error);
      return false;
    }
    if (source.size && load.size !== source.size) {
      load.setSize(source.size);
      use.stale = true;
      this.#updateSoon();
      return false;
    }
    if (source.animated) load.status |= RequestStatus.IS_ANIMATED;
    // An animation starts before its download ends.
    if (use.stale && (source.loaded || source.motion)) this.#ask(load, use);
    if (!source.loaded) return false;
    load.status |=
      RequestStatus.LOAD_COMPLETE | (source.alpha ? RequestStatus.HAS_TRANSPARENCY : 0);
    if (use.picture && use.satisfied)
      load.status |= RequestStatus.FRAME_COMPLETE | RequestStatus.DECODE_COMPLETE;
    return use.satisfied;
  }

  /** While its box keeps growing, a picture is stretched a little, since a sharper one would be out of date at once. */
  #ask(load: ElementLoad, use: ImageUse): void {
    const before = load.scale;
    const scale = this.#neededScale(load);
    const stretch = load.done && use.surface ? (load.size!.width * scale) / use.surface.width : 0;
    if (stretch > 1 && scale !== before) this.#resizing.note(this.#updateSoon);
    const waits = this.#resizing.moving && stretch > 1 && stretch <= MAX_STRETCH;
    if (!waits || this.#events.awaited) use.want(scale);
  }

  #neededScale(load: ElementLoad): number {
    const host = this.#host;
    const unheard = this.#observers.any && !(load.status & RequestStatus.DECODE_COMPLETE);
    // The observer may not have reported yet.
    const near =
      this.#demanded || this.presence.near || unheard || host.distance() <= NEAR_VIEWPORTS;
    if (!near && load.done) return 0;
    // The browser scales its own image, so no layout is forced for it.
    if (near && load.use!.showsNative) return 1;
    // A density of 0 or infinity, which HTML allows, leaves nothing to measure.
    load.scale = host.scaleFor(load.naturalSize!) / load.density || 1;
    // A far image is decoded on arrival while that discards nothing, so a small page is whole.
    const bytes = rgbaBytes(scaleSize(load.size!, Math.min(1, load.scale)));
    return near || load.cache.decodesOnLoad(bytes) ? load.scale : 0;
  }

  #reportProgress(load: ElementLoad): void {
    const progress = load.use?.resource.source.progress;
    if (!progress || progress === load.progress || load.done || load.silent) return;
    load.progress = progress;
    const lengthComputable = progress.total > 0;
    this.#host.element.dispatchEvent(
      new ProgressEvent('progress', { ...progress, lengthComputable }),
    );
  }

  #finish(load: ElementLoad): void {
    load.done = true;
    // The picture that a pending request will replace has nothing more to report.
    if (this.pending && load !== this.pending) return;
    const old = this.pending && this.current;
    this.pending = undefined;
    const { error } = load;
    const keepsOld = error && old && !old.error && (load.blocked || this.#host.keepsOnError());
    if (keepsOld) this.#events.reject(error.message);
    else this.#setCurrent(load);
    if (!error) this.#host.arrived(old?.use?.picture, () => old?.dispose());
    else if (!keepsOld) old?.dispose();
    this.#events.announce(load.silent ? undefined : error ? errorEvent(error) : new Event('load'));
    this.#updateSoon();
  }

  #setCurrent(load: ElementLoad | undefined): void {
    this.current = load;
    this.currentURI = load?.uri ?? this.currentURI;
  }

  /** What is seen is locked, and plays. */
  #lock(): void {
    for (const { use, locks } of this.#loads) {
      if (!use) continue;
      use.locked = this.#demanded || locks > 0;
      use.player?.update();
    }
  }
}
