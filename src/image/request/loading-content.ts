/**
 * The current and pending requests of one element, after Gecko's nsImageLoadingContent.
 *
 * - A new request is pending only while the current one has a picture worth keeping.
 * - A request is done when it has failed, or when it can be painted at the size the element needs.
 *   A pending request becomes current in that same step, so no frame falls between the two.
 * - All changes go through `update`, in a microtask. Sizes are applied in one pass and boxes are
 *   measured in the next, so that many elements share one layout.
 */
import { rgbaBytes, scaleSize, type Size } from '../../geometry/size.js';
import { afterSizeReport, NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import type { ImageBackend, Picture } from '../core/backend.js';
import { imageCache } from '../core/image-cache.js';
import { AnimationMode, type MotionNotice, type Viewer } from '../core/motion.js';
import { errorEvent, ImageError, loadError } from '../image-error.js';
import { resolveAddress, type RequestOptions } from '../net/address.js';
import { openChannel } from '../net/channel.js';
import { ContentPolicy } from '../net/content-policy.js';
import { ElementLoad, type LoadOwner } from './element-load.js';
import type { EngineHost } from './engine-rules.js';
import { RequestStatus } from './image-request.js';
import { ImageState } from './image-state.js';
import { LoadEvents } from './load-events.js';
import { Presence } from './presence.js';
import { Resizing } from './resizing.js';

const MAX_STRETCH = 2;

/** The element's part in playing an image that moves. */
export interface PlaybackHost {
  readonly paused: boolean;
  /** The rate at which the image plays while it is visible. */
  readonly speed: number;
  /** Called when the paused state or the playback settings may have changed. */
  update(): void;
  setPlaying(playing: boolean): void;
  notice(notice: MotionNotice): void;
}

/** Follows an element's requests, for its observers. */
export interface RequestListener {
  /** Whether anyone is listening. */
  readonly any: boolean;
  /** Called when the load may have progressed. `replaced` is true if it is about to be dropped. */
  catchUp(load: ElementLoad, replaced?: boolean): void;
  frameChanged(load: ElementLoad, notice: MotionNotice & { type: 'frame' }): void;
}

export interface LoadingHost extends EngineHost {
  readonly playback: PlaybackHost;
  readonly listener: RequestListener | undefined;
  readonly keepsOnError: boolean;
  /** Whether the old picture is removed as soon as the source changes. */
  readonly clearsOnSwap: boolean;
  /** What to try when a source has failed. */
  readonly fallback: { readonly src: string; readonly options: RequestOptions } | undefined;
  /** How far the element is from the viewport, in viewport sizes. */
  readonly distance: number;
  /** The scale at which an image of this natural size would be sharp in the element. */
  scaleFor(natural: Size): number;
  /** Called when the picture, size or state may have changed. */
  changed(): void;
  /**
   * Called when a load has succeeded. The host must call `release` once it no longer needs the old
   * picture.
   */
  arrived(oldPicture: Picture | undefined, release: () => void): void;
}

/** What `srcset` says of a file. */
export interface Descriptor {
  readonly density: number;
  readonly width?: number | undefined;
}

/** The elements that are due an update. One that is added during a pass comes after all the others. */
const due = new Set<LoadingContent>();
let passQueued = false;

function updateAll(): void {
  for (const content of due) {
    due.delete(content);
    try {
      content.update();
    } catch (error) {
      reportError(error);
    }
  }
  passQueued = false;
}

function queuePass(): void {
  if (!passQueued) queueMicrotask(updateAll);
  passQueued = true;
}

export class LoadingContent implements LoadOwner {
  readonly host: LoadingHost;
  current: ElementLoad | undefined;
  pending: ElementLoad | undefined;
  forcedState: number | undefined;
  enabled = true;
  /** The current request's URL, which outlives the request. */
  currentURI: string | null = null;
  readonly presence = new Presence();

  #resizing: Resizing | undefined;
  #events: LoadEvents | undefined;
  #turn = 0;

  constructor(host: LoadingHost) {
    this.host = host;
  }

  get latest(): ElementLoad | undefined {
    return this.pending ?? this.current;
  }

  get loads(): ElementLoad[] {
    const { current, pending } = this;
    return current ? (pending ? [current, pending] : [current]) : [];
  }

  get imageState(): number {
    const { current, forcedState } = this;
    if (forcedState !== undefined) return forcedState;
    if (current?.blockingStatus === ContentPolicy.REJECT_SERVER) return ImageState.SUPPRESSED;
    if (current?.blockingStatus === ContentPolicy.REJECT_TYPE) return ImageState.USERDISABLED;
    if (!current || current.error) return ImageState.BROKEN;
    return current.size ? 0 : ImageState.LOADING;
  }

  get distance(): number {
    return this.#demanded ? 0 : this.host.distance;
  }

  get wantsPreview(): boolean {
    return !this.pending && this.presence.visibleCount > 0;
  }

  /** Starts a request in place of any that has not finished. */
  load(src: string, options: RequestOptions, descriptor?: Descriptor, notify = true): void {
    const { element } = this.host;
    if (!this.enabled) {
      const error = loadError('NS_ERROR_NOT_AVAILABLE', src, 'loadingEnabled is false');
      if (notify) setTimeout(() => element.dispatchEvent(errorEvent(error)));
      return;
    }
    const load = this.#loadOf(src, options);
    load.density = descriptor?.density ?? 1;
    load.statedWidth = descriptor?.width;
    load.silent = !notify;
    load.checkPolicies();
    this.#begin(load);
  }

  loadChannel(response: Response): WritableStream<BufferSource> {
    const channel = openChannel(response);
    if (!this.enabled) throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'loadingEnabled is false');
    const cache = imageCache(this.host.element.ownerDocument);
    this.#begin(new ElementLoad(this, cache, channel.url, channel));
    return channel.listener;
  }

  /** Drops the image. */
  clear(): void {
    this.#begin(undefined);
  }

  /**
   * Tries to get the size of a request that has not started, because a script is reading it. The
   * browser's memory cache may have the image.
   */
  peek(): void {
    const { current } = this;
    if (this.pending || current?.state !== 'unstarted' || current.cached) return;
    current.peek(true);
    if (!current.cached) return;
    this.host.changed();
    this.#updateSoon();
  }

  /** Works out again what the loads need, after the element's box or its presence has changed. */
  remeasure(): void {
    for (const { engines } of this.loads) if (engines?.backend) engines.backend.stale = true;
    this.#lock();
    this.#updateSoon();
  }

  decode(): Promise<void> {
    const decoded = this.#loadEvents.wait();
    this.remeasure();
    return decoded;
  }

  scaleFor(natural: Size): number {
    return this.host.scaleFor(natural);
  }

  wake(): void {
    due.add(this);
    afterSizeReport(queuePass);
  }

  setPlaying(playing: boolean): void {
    this.host.playback.setPlaying(playing);
  }

  containerChanged(): void {
    this.host.playback.update();
  }

  viewerFor(load: ElementLoad): Viewer {
    const { host } = this;
    const stopped = (): boolean => load.playhead.mode === AnimationMode.DONT_ANIMATE;
    const seen = (): boolean => load === this.current && this.presence.visibleCount > 0;
    return {
      playhead: load.playhead,
      speed: () => (seen() && !stopped() ? host.playback.speed : 0),
      indifferent: () => !host.controlsFrames,
      paused: () => host.playback.paused || stopped(),
      notice: (notice): void => {
        if (notice.type === 'frame') host.listener?.frameChanged(load, notice);
        if (load === this.current) host.playback.notice(notice);
      },
    };
  }

  update(): void {
    for (const load of this.loads) {
      // An observer or a listener may have replaced it.
      if (!this.#has(load)) continue;
      load.checkPolicies();
      const needed = this.#needsBackend(load);
      if (needed) load.run();
      else load.release();
      load.checkPolicies(); // The shared resource that it joined may have been redirected.
      const ready = needed && !load.error && this.#advance(load);
      this.host.listener?.catchUp(load);
      this.#reportProgress(load);
      const ended = (ready || load.error) && !load.done && this.#has(load);
      if (ended && !this.#fallBack(load)) this.#finish(load);
    }
    this.#lock();
    this.host.changed();
    this.#events?.settle(this.latest);
  }

  get #loadEvents(): LoadEvents {
    return (this.#events ??= new LoadEvents(this.host.element, () => this.#updateSoon()));
  }

  get #awaited(): boolean {
    return this.#events?.awaited ?? false;
  }

  /** Whether the picture is needed now, because it counts as visible or `decode()` is waiting. */
  get #demanded(): boolean {
    return this.presence.visibleCount > 0 || this.#awaited;
  }

  #has(load: ElementLoad): boolean {
    return load === this.current || load === this.pending;
  }

  #updateSoon(): void {
    due.add(this);
    queuePass();
  }

  #loadOf(src: string, options: RequestOptions): ElementLoad {
    const document = this.host.element.ownerDocument;
    return new ElementLoad(this, imageCache(document), src, resolveAddress(src, options, document));
  }

  /** Puts the fallback in the place of a load that failed, so that its events and `decode()` carry over. */
  #fallBack(failed: ElementLoad): boolean {
    const eligible = failed.error && !failed.blocked && !failed.isFallback && this.enabled;
    const fallback = eligible && failed === this.latest && this.host.fallback;
    if (!fallback) return false;
    const load = this.#loadOf(fallback.src, fallback.options);
    Object.assign(load, { isFallback: true, silent: failed.silent });
    if (this.pending) this.pending = load;
    else this.#setCurrent(load);
    failed.dispose();
    this.#updateSoon();
    return true;
  }

  #begin(load: ElementLoad | undefined): void {
    // The update is queued before anything is released, so that a download which the new request
    // shares is not aborted.
    this.#updateSoon();
    const turn = ++this.#turn;
    const { host, current, latest } = this;
    // As for <img>, a source that is not a valid URL breaks the image at once.
    const breaks = load?.error && !load.blocked && !host.keepsOnError;
    const clears = breaks || (host.clearsOnSwap && load?.uri !== current?.uri);
    const keeps = load !== undefined && current?.done === true && !current.error && !clears;
    const replaced = (): ElementLoad[] => this.loads.slice(keeps ? 1 : 0);
    // Observers are told while the request is still the element's, so they can ask for its type.
    if (host.listener) for (const old of replaced()) host.listener.catchUp(old, true);
    if (turn !== this.#turn) return load?.dispose(); // An observer set a later source.
    for (const old of replaced()) old.dispose();
    this.#events?.cancel(load?.uri !== latest?.uri);
    this.presence.removed = false;
    this.pending = keeps ? load : undefined;
    if (!keeps) this.#setCurrent(load);
    if (!keeps) load?.peek(false);
    // WebKit may fire the window's `load` before the microtask that starts the request.
    load?.delayWindowLoad();
    if (load?.blocked) this.#finish(load);
    host.changed();
  }

  #needsBackend(load: ElementLoad): boolean {
    const { presence } = this;
    if (load.error || load.state === 'retrying') return false;
    if (this.#demanded || load.locks > 0) return true;
    if (load.done) return presence.framed;
    if (load.pumped || presence.near) return true;
    if (presence.removed) return false;
    // A lazy image that is already in memory shows at once, so that a re-render does not flicker.
    return load.started || load.cached || !this.host.lazy || load.sizeAtHand !== undefined;
  }

  /** Updates the load from its backend, and returns whether it is ready to show. */
  #advance(load: ElementLoad): boolean {
    const engines = load.engines!;
    const { backend } = engines;
    const error = engines.error ?? backend?.error;
    if (error) {
      // A picture that is showing stays when a later download, for a sharper one, fails.
      if (load.done && load.picture) return true;
      load.retryOrFail(error);
      return false;
    }
    if (!backend) return false;
    const { facts } = backend;
    if (facts.size && load.size !== facts.size) {
      load.setSize(facts.size);
      backend.stale = true;
      if (engines.isManaged) return (this.#updateSoon(), false);
    }
    if (facts.animated) load.status |= RequestStatus.IS_ANIMATED;
    // An animation starts before its download ends.
    if (backend.stale && (facts.loaded || load.resource?.source.motion)) this.#ask(load, backend);
    engines.finishChange();
    if (!facts.loaded || engines.changing) return false;
    load.status |= RequestStatus.LOAD_COMPLETE | (facts.alpha ? RequestStatus.HAS_TRANSPARENCY : 0);
    if (backend.picture && backend.satisfied)
      load.status |= RequestStatus.FRAME_COMPLETE | RequestStatus.DECODE_COMPLETE;
    return backend.satisfied;
  }

  #ask(load: ElementLoad, backend: ImageBackend): void {
    const { engines, use } = load;
    if (!use) {
      backend.want(this.#demanded || this.presence.near ? 1 : 0);
      // Decode first, or Firefox would replace the old picture with a blank while it decodes.
      if (load === this.pending || this.#awaited) engines!.browser!.decode();
      return;
    }
    const before = load.scale;
    const scale = this.#neededScale(load);
    engines!.judge(load.scale);
    // While its box keeps growing, a picture is stretched a little, since a sharper one would be out of date at once.
    const stretch = load.done && use.surface ? (load.size!.width * scale) / use.surface.width : 0;
    if (stretch > 1 && scale !== before)
      (this.#resizing ??= new Resizing()).note(() => this.#updateSoon());
    const waits = this.#resizing?.moving && stretch > 1 && stretch <= MAX_STRETCH;
    if (!waits || this.#awaited) use.want(scale);
  }

  #neededScale(load: ElementLoad): number {
    const { host } = this;
    const unheard = host.listener?.any && !(load.status & RequestStatus.DECODE_COMPLETE);
    // The distance is measured too, since the IntersectionObserver may not have reported yet.
    const near = this.#demanded || this.presence.near || unheard || host.distance <= NEAR_VIEWPORTS;
    if (!near && load.done) return 0;
    // The browser scales its own image, so no layout is forced for it.
    if (near && load.use!.showsNative && !load.engines!.followsBox) return 1;
    load.scale = load.scaleFor(load.size!);
    // An image far from the viewport is decoded on arrival if that discards nothing, so that a
    // small page has all its images ready.
    const bytes = rgbaBytes(scaleSize(load.size!, Math.min(1, load.scale)));
    return near || load.cache.decodesOnLoad(bytes) ? load.scale : 0;
  }

  #reportProgress(load: ElementLoad): void {
    const progress = load.use?.facts.progress;
    if (!progress || progress === load.progress || load.done || load.silent) return;
    load.progress = progress;
    const lengthComputable = progress.total > 0;
    this.host.element.dispatchEvent(
      new ProgressEvent('progress', { ...progress, lengthComputable }),
    );
  }

  #finish(load: ElementLoad): void {
    const { error } = load;
    if (!error) load.complete();
    load.reported = load.state;
    // The picture that a pending request will replace has nothing more to report.
    if (this.pending && load !== this.pending) return;
    const old = this.pending && this.current;
    this.pending = undefined;
    const keepsOld = error && old && !old.error && (load.blocked || this.host.keepsOnError);
    if (keepsOld) this.#events?.reject(error.message);
    else this.#setCurrent(load);
    if (!error) this.host.arrived(old?.picture, () => old?.dispose());
    else if (!keepsOld) old?.dispose();
    this.#loadEvents.announce(
      load.silent ? undefined : error ? errorEvent(error) : new Event('load'),
    );
  }

  #setCurrent(load: ElementLoad | undefined): void {
    this.current = load;
    this.currentURI = load?.uri ?? this.currentURI;
  }

  /** Locks the loads that are visible or otherwise in demand, and updates their players. */
  #lock(): void {
    for (const { engines, locks } of this.loads) {
      const locked = this.#demanded || locks > 0;
      if (engines?.browser) engines.browser.locked = locked;
      if (!engines?.use) continue;
      engines.use.locked = locked;
      engines.use.player?.update();
    }
  }
}
