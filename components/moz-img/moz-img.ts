import type { PropertyValues } from '@lit/reactive-element';
import type { Size } from '../../src/geometry/size.js';
import { containerFor, type ImageContainer } from '../../src/image/api/image-container.js';
import { ImageError } from '../../src/image/image-error.js';
import { ImageState } from '../../src/image/request/image-state.js';
import { isBlob } from '../../src/image/net/file-url.js';
import { ContentPolicy } from '../../src/image/net/content-policy.js';
import type { ImageRequest } from '../../src/image/request/image-request.js';
import { Observers, type ImageObserver } from '../../src/image/api/observers.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import { PROVIDER, type ImageProvider } from '../../src/image/request/image-provider.js';
import { contentBox } from '../../src/platform/measure.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import { pixelAttribute } from '../dimensions.js';
import { restoreEarlyProperties } from '../early-properties.js';
import type { Listeners } from '../listeners.js';
import { showNodes } from '../nodes.js';
import { setFlag, setText } from '../reflect.js';
import { restyle } from '../restyle.js';
import {
  AttributeChanges,
  isRelevantMutation,
  OBSERVED_ATTRIBUTES,
  OPTION_ATTRIBUTES,
  PLAYBACK_ATTRIBUTES,
  SOURCE_ATTRIBUTES,
} from './attribute-changes.js';
import { ImageAttributes, REFLECTED_PROPERTIES } from './attributes.js';
import type { MozImgEventMap } from './events.js';
import { ImageHost } from './image-host.js';
import { styles } from './styles.js';

const ALL_STATES = Object.values(ImageState).reduce((mask: number, bit) => mask | bit, 0);

/**
 * An image that swaps atomically, decodes at the size it is shown, and stays within the document's
 * memory budget.
 *
 * @tagname moz-img
 * @attr {string} src - The URL of the image.
 * @attr {string} srcset - Candidates for other widths and pixel densities.
 * @attr {string} sizes - The width that the image will take, or `auto` for a lazy image.
 * @attr {string} alt - The text for screen readers, shown when the image is broken.
 * @attr {number} width - The width in CSS pixels, or a percentage.
 * @attr {number} height - The height in CSS pixels, or a percentage.
 * @attr {'eager' | 'lazy'} loading - `lazy` waits until the element is near the viewport.
 * @attr {'anonymous' | 'use-credentials'} crossorigin - Loads with CORS, which lets the managed engine show an image from another origin.
 * @attr {ReferrerPolicy} referrerpolicy - How much of the page's URL the request sends as its referrer.
 * @attr {'auto' | 'high' | 'low'} fetchpriority - The request's priority.
 * @attr {'auto' | 'sync' | 'async'} decoding - Accepted as on `<img>`. Decoding is always asynchronous.
 * @attr {'auto' | 'browser' | 'managed'} engine - Which engine shows the image. `auto` leaves it to the browser unless the file is much larger than its box, or a feature needs the managed engine.
 * @attr {'keep' | 'clear'} swap - `clear` shows the placeholder between sources, in place of the old picture.
 * @attr {string} placeholder - What fills the box until there is a picture: `thumbhash:` or `blurhash:` and a hash, or the URL of a small picture.
 * @attr {string} fallback - The URL of a picture to try when the source has failed. `error` fires only if that fails too.
 * @attr {boolean} keep-on-error - A change of source that fails fires `error` and keeps the old picture.
 * @attr {number} retry - How many more times to try after a network failure or a status of 408, 429 or 5xx. `error` fires after the last try.
 * @attr {number} retry-delay - The milliseconds before the first retry, 1000 by default. They double up to 30 s, and up to a quarter is added at random.
 * @attr {number} fade - The milliseconds over which a new picture fades in, 200 for the bare attribute. There is no fade under reduced motion.
 * @attr {boolean} persist - Keeps the image in the persistent cache.
 * @attr {string} cache-key - Names the image in the persistent cache in place of its URL.
 * @attr {boolean} paused - Keeps an animation or a camera stream on the frame that shows. It stays set when the source changes.
 * @attr {boolean} pause-on-reduced-motion - Pauses while the user prefers reduced motion, until `play()` is called for that source.
 * @attr {boolean} controls - Shows a button that plays and pauses an image that moves or may move.
 * @attr {string} play-label - The button's accessible name while pressing it would play. `Play` by default.
 * @attr {string} pause-label - The button's accessible name while pressing it would pause. `Pause` by default.
 * @attr {boolean} stream - Declares that the image is a camera stream, for a browser that cannot detect that.
 * @slot - `<source>` elements, and an `<img>` to show before the script runs.
 * @slot placeholder - Fills the box whenever there is no picture yet.
 * @slot error - Shown in place of the alt text when the image is broken.
 * @fires {ProgressEvent} progress - More of the latest `src` has arrived.
 * @fires {Event} load - The latest `src` has loaded and replaced the old picture.
 * @fires {ErrorEvent} error - The latest `src` failed. `event.error` is an `ImageError`.
 * @fires {FrameEvent} frame - Another frame shows. `event.index` says which. Frames that are late may be skipped.
 * @fires {StopEvent} end - The animation has played its last frame, or met one that fails. `event.error` is null or an `ImageError`.
 * @fires {Event} play - `paused` became false.
 * @fires {Event} pause - `paused` became true.
 * @fires {StopEvent} stall - The camera stream closed or stopped sending frames. Its last frame stays.
 * @fires {Event} resume - The camera stream has frames again.
 * @cssState broken - There is no image, or it failed.
 * @cssState user-disabled - The user turned images off.
 * @cssState suppressed - The image's server is blocked.
 * @cssState loading - The image's size is not known yet.
 * @cssState pending - A new image is loading behind the one that shows.
 * @cssState paused - `paused` is true.
 * @cssState stalled - The camera stream has lost its connection.
 * @cssState queued - The camera stream is waiting for a free connection to its host.
 * @csspart alt - The alt text of a broken image.
 * @csspart button - The button of `controls`.
 */
export class MozImg extends ImageAttributes {
  static readonly UNKNOWN_REQUEST = -1;
  static readonly CURRENT_REQUEST = 0;
  static readonly PENDING_REQUEST = 1;
  /** The request type that stands for neither the current nor the pending request. */
  readonly UNKNOWN_REQUEST = MozImg.UNKNOWN_REQUEST;
  /** The type of the request whose picture shows. */
  readonly CURRENT_REQUEST = MozImg.CURRENT_REQUEST;
  /** The type of the request that is loading while the current picture still shows. */
  readonly PENDING_REQUEST = MozImg.PENDING_REQUEST;

  declare removeEventListener: Listeners<this, MozImgEventMap>;

  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, ...OBSERVED_ATTRIBUTES];
  }

  readonly #attributeChanges = new AttributeChanges();
  readonly #host = new ImageHost(this, () => this.performUpdate());
  readonly #content = this.#host.content;
  readonly #playback = this.#host.playback;
  readonly #selector = this.#host.selector;

  /** @internal */
  get [PROVIDER](): ImageProvider {
    return this.#host.provider;
  }

  /**
   * A File or Blob to show in place of `src`, with no object URL to manage.
   *
   * @example
   * input.onchange = () => (img.srcObject = input.files[0]);
   */
  get srcObject(): Blob | null {
    return this.#selector.file;
  }
  set srcObject(file: Blob | null | undefined) {
    if (file !== null && file !== undefined && !isBlob(file))
      throw new TypeError(`srcObject takes a File, a Blob or null, not ${String(file)}`);
    this.#selector.file = file ?? null;
    this.#selector.reconsider();
  }

  /** The rendered width in CSS pixels. Setting it sets the attribute. */
  get width(): number {
    return this.#extent('width');
  }
  set width(value: number) {
    setText(this, 'width', value);
  }

  /** The rendered height in CSS pixels. Setting it sets the attribute. */
  get height(): number {
    return this.#extent('height');
  }
  set height(value: number) {
    setText(this, 'height', value);
  }

  /** True when there is no source, or the latest one has loaded or failed. */
  get complete(): boolean {
    return this.#host.complete;
  }

  /** The current image's width in CSS pixels, with its orientation applied, or 0 while unknown. */
  get naturalWidth(): number {
    return this.#naturalExtent('width');
  }

  /** The current image's height in CSS pixels, with its orientation applied, or 0 while unknown. */
  get naturalHeight(): number {
    return this.#naturalExtent('height');
  }

  /** The URL of the current request, as `<img>` gives it: empty until that has started. */
  get currentSrc(): string {
    const { current } = this.#content;
    return current?.started || current?.done ? current.uri : '';
  }

  /** The engine that holds the current image's pixels, or null until that is decided. */
  get currentEngine(): 'browser' | 'managed' | null {
    const { current } = this.#content;
    return (current?.started && !current.error ? current.engines?.engine : undefined) ?? null;
  }

  /** While false, a change of source fires `error` and loads nothing. Turning it on starts no load. */
  get loadingEnabled(): boolean {
    return this.#content.enabled;
  }
  set loadingEnabled(enabled: boolean) {
    this.#content.enabled = enabled === undefined || Boolean(enabled);
  }

  /** The `ContentPolicy` answer for the current request. */
  get imageBlockingStatus(): number {
    return this.#content.current?.blockingStatus ?? ContentPolicy.ACCEPT;
  }

  /** The URL of the current request. Without one, it is the last URL that was tried, or null. */
  get currentURI(): string | null {
    return this.#content.currentURI;
  }

  /** A mask of `ImageState` bits, mirrored as CSS states. */
  get imageState(): number {
    return this.#content.imageState;
  }

  /** The current image's frames, or null while its size is not known. */
  get container(): ImageContainer | null {
    const { current } = this.#content;
    return current?.size ? containerFor(current) : null;
  }

  /** Whether playback is paused, by `pause()`, the attribute or reduced motion. */
  get paused(): boolean {
    return this.#playback.paused;
  }
  set paused(value: boolean) {
    setFlag(this, 'paused', value);
  }

  /** Whether the animation has played to its end. */
  get ended(): boolean {
    return this.#playback.ended;
  }

  /** Whether the current image is an animation with frame control, and not one that the browser plays. */
  get seekable(): boolean {
    return this.container !== null && !!this.#content.current?.resource?.source.motion?.animation;
  }

  /** How many times faster than its own timing an animation plays: any finite number from 0 up. */
  get playbackRate(): number {
    return this.#playback.rate;
  }
  set playbackRate(value: number) {
    const rate = value ?? 1;
    if (!(rate >= 0 && Number.isFinite(rate)))
      throw new RangeError(`playbackRate must be a finite number, 0 or more, not ${String(rate)}`);
    this.#playback.rate = rate;
    this.#playback.update();
  }

  /** Resumes playback from the current frame, or from the start if the animation has ended. */
  play(): void {
    this.#playback.setPlaying(true);
  }

  /** Pauses playback on the current frame. */
  pause(): void {
    this.#playback.setPlaying(false);
  }

  /**
   * Goes to a frame of the latest `src`, and resolves when it shows. Rejects with
   * `NS_ERROR_NOT_AVAILABLE` where frame control is unavailable.
   *
   * @example
   * img.pause();
   * await img.seek(12);
   */
  async seek(index: number): Promise<void> {
    if (this.#selector.undecided || this.#content.pending || !this.container) await this.decode();
    const { container } = this;
    if (!container) throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'There is no image to seek in');
    return container.seek(index);
  }

  /**
   * Resolves when the latest `src` can be painted. Rejects with an EncodingError if it fails or
   * changes.
   *
   * @example
   * img.src = 'b.jpg';
   * await img.decode();
   */
  decode(): Promise<void> {
    return this.#content.decode();
  }

  /** Returns the `CURRENT_REQUEST` or the `PENDING_REQUEST`, or null if there is none. */
  getRequest(type: number): ImageRequest | null {
    if (type === MozImg.CURRENT_REQUEST) return this.#content.current?.request ?? null;
    if (type === MozImg.PENDING_REQUEST) return this.#content.pending?.request ?? null;
    throw new ImageError('NS_ERROR_UNEXPECTED', `${String(type)} is not a request type`);
  }

  /** Whether a request is this element's `CURRENT_REQUEST` or its `PENDING_REQUEST`. */
  getRequestType(request: ImageRequest): number {
    if (request && request === this.#content.current?.request) return MozImg.CURRENT_REQUEST;
    if (request && request === this.#content.pending?.request) return MozImg.PENDING_REQUEST;
    throw new ImageError('NS_ERROR_UNEXPECTED', 'The request is neither current nor pending here');
  }

  /** Makes `imageState` report `state`, until it is called again with `force` false. */
  forceImageState(force: boolean, state = 0): void {
    if (force && (state & ALL_STATES) !== state) {
      throw new ImageError(
        'NS_ERROR_UNEXPECTED',
        `${String(state)} is not a mask of ImageState bits`,
      );
    }
    this.#content.forcedState = force ? state : undefined;
    this.#host.changed();
  }

  /** Counts the image as visible wherever it is: it loads, decodes and is never discarded. */
  incrementVisibleCount(): void {
    this.#content.presence.changeVisibleCount(1);
    this.#content.remeasure();
  }

  /** Undoes one `incrementVisibleCount()`. */
  decrementVisibleCount(): void {
    this.#content.presence.changeVisibleCount(-1);
    this.#content.remeasure();
  }

  /** The number of increments in force, plus one while the element is in the viewport. */
  getVisibleCount(): number {
    return this.#content.presence.visibleCount;
  }

  /**
   * Registers `frame`, which can be any object, as drawing this image. The image then loads and is
   * tracked even while the element is out of the document.
   */
  frameCreated(frame: object): void {
    this.#content.presence.addFrame(frame);
    this.#content.remeasure();
  }

  /** Undoes `frameCreated(frame)`. */
  frameDestroyed(frame: object): void {
    this.#content.presence.removeFrame(frame);
    this.#content.remeasure();
  }

  /**
   * Notifies `observer` about the current and pending requests, starting at once with the
   * notifications that it has missed.
   */
  addObserver(observer: ImageObserver): void {
    const observers = (this.#host.listener ??= new Observers<ElementLoad>(containerFor));
    observers.add(observer);
    for (const load of this.#content.loads) observers.catchUp(load);
    this.#content.remeasure();
    if ('frameChanged' in observer) this.#playback.takeControl();
  }

  /** Stops notifying `observer`. */
  removeObserver(observer: ImageObserver): void {
    this.#host.listener?.remove(observer);
  }

  /** Loads `uri` as a change of `src` would, and leaves the attributes alone. */
  imageURIChanged(uri: string): void {
    if (uri === null || uri === undefined)
      throw new ImageError('NS_ERROR_NULL_POINTER', 'The URI is null');
    this.#content.load(`${uri}`, this.#selector.options(`${uri}`));
  }

  /**
   * Loads the image from a response that the caller already has. Pipe the response's body to the
   * stream that is returned.
   */
  loadImageWithChannel(response: Response): WritableStream<BufferSource> {
    return this.#content.loadChannel(response);
  }

  /** Loads `currentURI` again, bypassing every cache. With `notify` false it fires no event. */
  forceReload(notify = true): void {
    const { currentURI: uri, current } = this.#content;
    if (!uri) throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'There is no current URI to reload');
    const options = {
      ...(current?.address ?? this.#selector.options(uri)),
      preferNative: false,
      reload: true,
    };
    this.#content.load(uri, options, { density: current?.density ?? 1 }, notify);
  }

  /**
   * Adds a listener, as on any element. A `frame` or `end` listener also turns on frame control,
   * and a `progress` listener makes the library download the file itself.
   */
  override addEventListener<Type extends keyof MozImgEventMap>(
    type: Type,
    listener: (this: this, event: MozImgEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  override addEventListener(...parameters: Parameters<EventTarget['addEventListener']>): void;
  override addEventListener(
    type: string,
    listener: unknown,
    options?: boolean | AddEventListenerOptions,
  ): void {
    if (type === 'frame' || type === 'end') this.#playback.takeControl();
    if (type === 'progress') this.#host.hasProgressListener = true;
    super.addEventListener(type, listener as EventListener, options);
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    restoreEarlyProperties(this, [
      'loadingEnabled',
      'width',
      'height',
      'paused',
      'playbackRate',
      'srcObject',
      ...REFLECTED_PROPERTIES,
    ]);
    this.#selector.reconsider();
    if (!IS_SIMULATED_DOM) this.#host.watcher.connect();
    this.#host.changed();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    if (!IS_SIMULATED_DOM) this.#host.watcher.disconnect();
  }

  /** @internal */
  adoptedCallback(): void {
    if (IS_SIMULATED_DOM) return;
    restyle(this, styles);
    for (const load of this.#content.loads) load.use?.adopted();
    this.#host.appearance.sizing.adopted();
    if (this.ownerDocument.defaultView && this.#selector.selection) this.#selector.request();
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const names = this.#attributeChanges.due(this, name, old);
    if (names.length === 0) return;
    const among = (kind: readonly string[]): boolean => names.some((each) => kind.includes(each));
    if (among(PLAYBACK_ATTRIBUTES)) this.#playback.takeControl();
    if (names.includes('pause-on-reduced-motion'))
      this.#playback.listening = this.#host.watcher.active;
    if (name === 'engine') for (const load of this.#content.loads) load.engines?.reconsider();
    const { latest } = this.#content;
    const requests = among(SOURCE_ATTRIBUTES)
      ? isRelevantMutation(name, old, value)
      : among(OPTION_ATTRIBUTES) && latest?.address && !latest.started;
    if (requests) this.#selector.request();
    else if (names.includes('loading')) this.#selector.reconsider();
    if (requests && names.length === 1) return;
    this.#content.remeasure();
    this.#host.changed();
  }

  /** @internal */
  protected override update(changes: PropertyValues): void {
    const nodes = this.#host.appearance.render();
    super.update(changes);
    showNodes(this.renderRoot, nodes);
  }

  #naturalExtent(name: keyof Size): number {
    this.#content.peek();
    // The epsilon keeps a division that should be exact from rounding down.
    return Math.floor((this.#content.current?.naturalSize?.[name] ?? 0) + 1e-6) >>> 0;
  }

  #extent(name: keyof Size): number {
    this.#content.peek();
    const rendered = contentBox(this)?.[name];
    if (rendered !== undefined) return Math.round(rendered);
    return Math.trunc(pixelAttribute(this, name) ?? this.#naturalExtent(name));
  }
}
