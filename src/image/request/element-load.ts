/**
 * An element's side of one request. It remembers its image for as long as the element lives, but holds a
 * backend only while the element needs one, so the tracker never keeps an element alive.
 *
 *     unstarted ──► loading ──► complete
 *         │          │  ▲          │
 *         │          ▼  │          │ a later decode or download fails
 *         │        retrying        ▼
 *         └──────► refused       failed ◄── loading
 */
import type { Size } from '../../geometry/size.js';
import { sizeInMemory } from '../backends/browser/browser-backend.js';
import type { ImageClient, ImageFacts, Picture, Progress } from '../core/backend.js';
import type { ImageCache } from '../core/image-cache.js';
import type { ImageResource } from '../core/image-resource.js';
import type { ImageUse } from '../core/image-use.js';
import { Playhead, type Viewer } from '../core/motion.js';
import { ImageError, isTransient } from '../image-error.js';
import type { ImageAddress } from '../net/address.js';
import { backoff } from '../net/backoff.js';
import type { Channel } from '../net/channel.js';
import { askPolicies, ContentPolicy, type ContentPolicyCheck } from '../net/content-policy.js';
import { needsBytes, type EngineHost } from './engine-rules.js';
import { EngineSwitch, type SwitchOwner } from './engine-switch.js';
import { loads, RequestStatus, type ImageRequest } from './image-request.js';
import { holdWindowLoad } from './window-load.js';

/** `refused` is a failure that happened before any byte was requested. */
export type LoadState = 'unstarted' | 'loading' | 'retrying' | 'complete' | 'refused' | 'failed';

/** What a request asks of the element that made it. */
export interface LoadOwner {
  readonly host: EngineHost;
  /** How far the element is from the viewport, in viewport sizes. */
  readonly distance: number;
  /** Whether the element is visible and has no picture, so a partial download is worth showing. */
  readonly wantsPreview: boolean;
  /** The scale at which an image of this natural size would be sharp in the element. */
  scaleFor(natural: Size): number;
  viewerFor(load: ElementLoad): Viewer;
  /** Called when a backend's state has changed. */
  wake(): void;
  setPlaying(playing: boolean): void;
  /** Called when the container has changed the playhead or the locks. */
  containerChanged(): void;
}

export class ElementLoad implements SwitchOwner, ImageClient {
  /** The URL of the address, or a name for a source that has none. */
  readonly uri: string;
  readonly cache: ImageCache;
  readonly address: ImageAddress | undefined;
  /**
   * Whether the caller feeds the bytes in, so that the load cannot be stopped and started again.
   */
  readonly pumped: boolean;
  /** This is undefined if the source could not be resolved to an address. */
  readonly engines: EngineSwitch | undefined;
  state: LoadState = 'unstarted';
  /** The last state that the element has acted on, so that each outcome is reported only once. */
  reported: LoadState | undefined;
  /** `size` is in image pixels, and `density` is how many of those make a CSS pixel. */
  size: Size | undefined;
  density = 1;
  statedWidth: number | undefined;
  /** Whether the whole file was in memory when the request was made. */
  cached = false;
  /** How many locks its container holds. */
  locks = 0;
  /** The scale of `size` that the element last needed. */
  scale = 0;
  status = 0;
  error: ImageError | undefined;
  blockingStatus: number = ContentPolicy.ACCEPT;
  /** The progress that was last reported to the element. */
  progress: Progress | undefined;
  /** Whether the load fires no event. */
  silent = false;
  /** Whether this loads the element's `fallback`, in place of a source that failed. */
  isFallback = false;

  readonly #owner: LoadOwner;
  #disposed = false;
  #peeked = false;
  #playhead: Playhead | undefined;
  #request: ImageRequest | undefined;
  #asked: { policies: readonly ContentPolicyCheck[]; url: string } | undefined;
  #retries = 0;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  #endWindowHold: (() => void) | undefined;

  /** `src` is what the request is called if it has no address. */
  constructor(
    owner: LoadOwner,
    cache: ImageCache,
    src: string,
    from: ImageAddress | ImageError | Channel,
  ) {
    this.#owner = owner;
    this.cache = cache;
    this.pumped = 'listener' in from;
    if ('listener' in from)
      this.engines = new EngineSwitch(this, { url: from.url, sameOrigin: true }, from.response);
    else if ('url' in from) this.engines = new EngineSwitch(this, (this.address = from));
    else this.fail(from);
    this.uri = this.address?.url ?? src;
  }

  /** The public `ImageRequest` for this load. */
  get request(): ImageRequest {
    if (!this.#request) loads.set((this.#request = requestFor(this)), this);
    return this.#request;
  }

  get started(): boolean {
    return this.state !== 'unstarted' && this.state !== 'refused';
  }

  /** Whether the load has finished, and the element has acted on its outcome. */
  get done(): boolean {
    return this.state === this.reported;
  }

  get blocked(): boolean {
    return this.blockingStatus !== ContentPolicy.ACCEPT;
  }

  /** The size in CSS pixels. */
  get naturalSize(): Size | undefined {
    return this.size && this.#inCssPixels(this.size);
  }

  /**
   * The picture to show. A native `<img>` may finish before the request is complete, and until then
   * it is shown only as the switch's `partial`.
   */
  get picture(): Picture | undefined {
    const { engines } = this;
    return engines?.browser && this.state !== 'complete' ? undefined : engines?.picture;
  }

  get facts(): ImageFacts | undefined {
    const source = this.resource?.source;
    return source?.loaded || source?.motion ? source : (this.engines?.browser ?? source);
  }

  get resource(): ImageResource | undefined {
    return this.engines?.resource;
  }

  get use(): ImageUse | undefined {
    return this.engines?.use;
  }

  get playhead(): Playhead {
    return (this.#playhead ??= new Playhead());
  }

  /** The image's size, if the tracker has the whole file on either engine. */
  get sizeAtHand(): Size | undefined {
    const { address, cache } = this;
    if (!address || address.reload) return undefined;
    const source = cache.resourceAt(address)?.source;
    if (source?.loaded) return source.size;
    const size = cache.browserImages.sizeOf(address.url);
    return size && this.#mayUseBrowser ? size : undefined;
  }

  get host(): EngineHost {
    return this.#owner.host;
  }

  get client(): this {
    return this;
  }

  get document(): Document {
    return this.host.element.ownerDocument;
  }

  get takes(): 'picture' {
    return 'picture';
  }

  get viewer(): Viewer {
    return this.#owner.viewerFor(this);
  }

  distance(): number {
    return this.#owner.distance;
  }

  width(): number {
    return (this.host.element.clientWidth || Infinity) * devicePixelRatio;
  }

  wantsPreview(): boolean {
    return this.#owner.wantsPreview;
  }

  prefersBrowser(): boolean {
    return this.engines!.prefersBrowser;
  }

  changed(): void {
    if (!this.#disposed) this.#owner.wake();
  }

  scaleFor(size: Size): number {
    // A density of 0 or infinity, which HTML allows, leaves nothing to measure.
    return this.#owner.scaleFor(this.#inCssPixels(size)) / this.density || 1;
  }

  /**
   * Takes the size synchronously from an image that is already in memory. With `askBrowser` it also
   * checks the browser's memory cache, which costs an `<img>`.
   */
  peek(askBrowser: boolean): void {
    if (this.state !== 'unstarted' || this.cached || this.#peeked || !this.address) return;
    this.#peeked = askBrowser;
    const asks = askBrowser && this.#mayUseBrowser && !this.address.reload;
    const size = this.sizeAtHand ?? (asks && sizeInMemory(this.cache.document, this.address));
    if (!size) return;
    this.setSize(size);
    this.cached = true;
  }

  /**
   * Checks the URL, or its redirect target, with the content policies, unless they have answered
   * already.
   */
  checkPolicies(): void {
    const { policies } = this.cache.settings;
    const url =
      (this.started && this.resource?.source.byteSource.redirectedTo) || this.address?.url;
    if (!url || this.error) return;
    if (this.#asked?.url === url && (this.started || this.#asked.policies === policies)) return;
    this.#asked = { policies, url };
    const refusal = askPolicies(policies, url, this.host.element);
    if (!refusal) return;
    this.blockingStatus = refusal.status;
    this.fail(refusal.error);
  }

  /** Starts or continues the request. */
  run(): void {
    const engines = this.engines!;
    if (this.state === 'unstarted') this.state = 'loading';
    engines.run();
    this.delayWindowLoad();
  }

  delayWindowLoad(): void {
    const unfinished = this.state === 'unstarted' || this.state === 'loading';
    if (unfinished && this.address && !this.host.lazy)
      this.#endWindowHold ??= holdWindowLoad(this.cache.document);
  }

  /** Prepares for the pixels to be read. Returns a promise if they cannot be read yet. */
  open(): Promise<unknown> | undefined {
    return this.engines?.readPixels();
  }

  /** Returns a hold that keeps the image decoded and locked, whatever the element does. */
  hold(): { release(): void } | undefined {
    const screen = this.cache.document.defaultView?.screen;
    const scale = ({ width }: Size): number =>
      this.scale || Math.min(1, (screen?.width ?? Infinity) / width);
    return this.error ? undefined : this.engines?.hold(scale);
  }

  setSize(size: Size): void {
    this.size = size;
    this.status |= RequestStatus.SIZE_AVAILABLE;
  }

  setPlaying(playing: boolean): void {
    if (!this.#disposed) this.#owner.setPlaying(playing);
  }

  containerChanged(): void {
    if (!this.#disposed) this.#owner.containerChanged();
  }

  complete(): void {
    this.state = 'complete';
    this.#letWindowLoad();
  }

  fail(error: ImageError): void {
    this.state = this.started ? 'failed' : 'refused';
    this.error = error;
    this.size = undefined;
    this.cached = false;
    this.release();
  }

  get triesAgain(): boolean {
    return this.#retries < this.host.retryPolicy.attempts;
  }

  /** Waits and tries again, unless the error is final. */
  retryOrFail(error: ImageError): void {
    if (!this.address || !isTransient(error) || !this.triesAgain) return this.fail(error);
    const { delay } = this.host.retryPolicy;
    const before = this.state;
    this.state = 'retrying';
    if (before === 'complete') this.reported = 'retrying';
    this.release();
    this.#retryTimer = setTimeout(
      (): void => {
        this.state = before;
        if (before === 'complete') this.reported = before;
        this.engines!.reset();
        this.changed();
      },
      backoff(delay, this.#retries++, error),
    );
  }

  release(): void {
    this.engines?.release();
    this.#letWindowLoad();
  }

  /** Called when the request is no longer current or pending. */
  dispose(): void {
    clearTimeout(this.#retryTimer);
    this.#disposed = true;
    this.engines?.dispose();
    this.#letWindowLoad();
  }

  get #mayUseBrowser(): boolean {
    const { host, cache, address } = this;
    return (
      host.engine === 'browser' || (host.engine === 'auto' && !needsBytes(host, cache, address!))
    );
  }

  #inCssPixels(size: Size): Size {
    const { density } = this;
    return density === 1 ? size : { width: size.width / density, height: size.height / density };
  }

  #letWindowLoad(): void {
    this.#endWindowHold?.();
    this.#endWindowHold = undefined;
  }
}

function requestFor(load: ElementLoad): ImageRequest {
  return Object.freeze({
    URI: load.uri,
    get finalURI(): string {
      return load.resource?.source.byteSource.redirectedTo ?? load.uri;
    },
    get imageStatus(): number {
      return load.status | (load.error ? RequestStatus.ERROR : 0);
    },
    get error(): ImageError | null {
      return load.error ?? null;
    },
  });
}
