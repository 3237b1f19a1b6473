/**
 * Chooses the engine for one request, and switches engines when that choice proves wrong.
 *
 * - The choice is made before the request, from what the element needs, from `srcset`, and from
 *   earlier images of the same place. With nothing to go by, the browser engine is used.
 * - In a switch from the browser engine to the managed one, the `<img>` goes on showing until the
 *   managed picture is ready. A switch never changes the picture: a file that was redirected,
 *   cannot be repeated or fails to load again stays with the browser. A switch that would only save
 *   memory is not made if it would cost a second download.
 * - A file that turns out not to need managed decoding keeps its `ImageUse`, which shows it in a
 *   native `<img>`.
 */
import { area, type Size } from '../../geometry/size.js';
import { OnDemand } from '../../platform/on-demand.js';
import { BrowserBackend, mayMove, typeInUrl } from '../backends/browser/browser-backend.js';
import type { Engine, ImageBackend, ImageClient, Picture } from '../core/backend.js';
import type { ImageCache } from '../core/image-cache.js';
import type { ImageResource } from '../core/image-resource.js';
import type { ImageUse } from '../core/image-use.js';
import type { Place } from '../core/places.js';
import { loadError, transient, type ImageError } from '../image-error.js';
import { isReadable, type ImageAddress } from '../net/address.js';
import { clearsSoFar } from '../store/clears.js';
import * as rules from './engine-rules.js';

export const managed = new OnDemand('images', () => import('../backends/managed.js'));

/** A partly loaded image is shown only after this long, unless it is known to be small. */
const SLOW_MS = 500;

/** The request, as its switch sees it. */
export interface SwitchOwner {
  readonly cache: ImageCache;
  readonly host: rules.EngineHost;
  readonly client: ImageClient;
  /** The width that `srcset` gives the file, if it does. */
  readonly statedWidth: number | undefined;
  readonly density: number;
  /** Whether a failure now would be retried. */
  readonly triesAgain: boolean;
  /** The scale at which a file of this size would be sharp in the element. It may force a layout. */
  scaleFor(size: Size): number;
}

export class EngineSwitch {
  /** The managed engine's resource, once it is needed. It is kept even while there is no `use`. */
  resource: ImageResource | undefined;
  use: ImageUse | undefined;
  /** Set if the managed engine's code did not load and the browser engine cannot stand in. */
  error: ImageError | undefined;

  readonly #owner: SwitchOwner;
  #address: ImageAddress;
  /**
   * In `changing`, the browser engine still shows the image while the managed one reads the file.
   */
  #state: 'undecided' | 'browser' | 'changing' | 'managed' = 'undecided';
  #browser: BrowserBackend | undefined;
  #place: Place | undefined;
  /** The engine that suits the file's size and type, once they are known. */
  #suits: Engine | undefined;
  /** Which engine switches are ruled out: those that would only save memory, or all of them. */
  #ruledOut: 'saving' | 'any' | undefined;
  #pixelsRead = false;
  #showsEarly = false;
  #slow: ReturnType<typeof setTimeout> | undefined;
  /** A response that was opened before the managed engine's code had loaded. */
  #reply: Promise<Response | undefined> | undefined;
  #opening: Promise<void> | undefined;
  #change: AbortController | undefined;

  constructor(owner: SwitchOwner, address: ImageAddress, channel?: Response) {
    this.#owner = owner;
    const persists = address.persistAs !== undefined;
    this.#address = persists ? { ...address, clearsBefore: clearsSoFar() } : address;
    // A blob: URL may be revoked as soon as it has been assigned, so it is opened at once.
    const isBlob = address.url.startsWith('blob:') && isReadable(address) && !address.file;
    if (channel || (isBlob && owner.host.engine !== 'browser')) {
      this.#state = 'managed';
      const { code } = managed;
      if (code)
        this.resource = channel
          ? code.privateResource(owner.cache, address, channel)
          : code.resourceFor(owner.cache, address);
      else
        this.#reply = channel
          ? Promise.resolve(channel)
          : fetch(address.url).catch(() => undefined);
    }
    // Start loading the code now, while a lazy image waits to learn if it is in view.
    if (this.#reply || persists) this.#openSoon();
  }

  /** The backend that is loading or showing the image. */
  get backend(): ImageBackend | undefined {
    return this.#state === 'managed' ? this.use : this.#browser;
  }

  /** The engine whose picture shows, or is on its way. */
  get engine(): Engine | undefined {
    if (this.#state === 'undecided') return undefined;
    if (this.#browser || this.resource?.source.needsNative) return 'browser';
    const { host, cache } = this.#owner;
    return this.use?.leftToBrowser && !rules.needsBytes(host, cache, this.#address)
      ? 'browser'
      : 'managed';
  }

  get isManaged(): boolean {
    return this.#state === 'managed';
  }

  /** Whether the backend may be about to be replaced, so that its picture does not end the load. */
  get changing(): boolean {
    return this.#state === 'changing' || this.#browser?.sniff === 'running';
  }

  /** Whether another picture, or a sharper one, is on its way. */
  get busy(): boolean {
    const { backend } = this;
    return this.changing || (backend !== undefined && (backend.stale || !backend.satisfied));
  }

  get picture(): Picture | undefined {
    return this.#browser ? this.#browser.picture : this.use?.picture;
  }

  /** The native `<img>`, if it should be shown while it is still loading. */
  get partial(): HTMLImageElement | undefined {
    return this.#showsEarly ? this.#browser?.image : undefined;
  }

  /** The browser engine's backend. It is kept until the managed engine's picture replaces it. */
  get browser(): BrowserBackend | undefined {
    return this.#browser;
  }

  /** Whether the box's size has any bearing on the picture or the engine. */
  get followsBox(): boolean {
    const size = this.backend?.facts.size;
    if (this.#state === 'managed' && !this.use?.showsNative) return true;
    return size !== undefined && rules.mayBeOversized(size);
  }

  /** Whether the managed backend should show the file in a native `<img>`. */
  get prefersBrowser(): boolean {
    const { host, cache } = this.#owner;
    if (this.#suits !== 'browser' || host.engine === 'managed') return false;
    if (host.engine === 'browser' && !this.resource?.source.motion) return true;
    return !this.#pixelsRead && !rules.needsFrames(host, cache);
  }

  /** Starts or continues loading. It is called at each update while the element needs the image. */
  run(): void {
    if (this.#state === 'undecided') this.#decide();
    if (this.#state === 'browser' || this.#state === 'changing') this.#runBrowser();
    if (this.#state === 'managed') this.#runManaged();
  }

  /**
   * Decides which engine suits a file on the managed backend, from the scale about to be requested.
   */
  judge(scale: number): void {
    const source = this.use?.resource.source;
    if (!source?.size || source.needsNative || scale === 0) return;
    const { host, cache } = this.#owner;
    const hdr = source.header?.hdr === true && rules.showsHdr(cache.document);
    const oversized = !hdr && rules.isOversized(source.size, scale);
    const moves = source.motion !== undefined;
    if (!this.#suits) this.#place?.learn(oversized || moves ? 'managed' : 'browser');
    // Once the managed engine has the pixels, a growing box does not send the image back to the
    // browser.
    if (this.#suits === 'managed' && host.engine !== 'browser' && !hdr) return;
    const ours = moves || source.byteSource.pumped || rules.needsBytes(host, cache, this.#address);
    const small = !oversized && (!ours || rules.isIcon(source.size, scale));
    this.#suits = small || hdr || host.engine === 'browser' ? 'browser' : 'managed';
  }

  /** Releases the native `<img>` once the managed picture can replace it. */
  finishChange(): void {
    if (this.#browser && this.use?.picture && this.use.satisfied) this.#dropBrowser();
  }

  /** Forgets earlier verdicts, after the element's `engine` attribute has changed. */
  reconsider(): void {
    this.#suits = this.#ruledOut = undefined;
  }

  /**
   * Moves the image to the managed engine for good, because its pixels are to be read. Returns a
   * promise if there is no resource yet.
   */
  readPixels(): Promise<unknown> | undefined {
    if (!this.#pixelsRead) {
      this.#pixelsRead = true;
      if (this.use) this.use.stale = true;
      this.#owner.client.changed();
    }
    return this.resource ? undefined : this.#open();
  }

  /** Returns a hold that keeps the image loaded, decoded and locked, whatever the element does. */
  hold(scale: (size: Size) => number): { release(): void } {
    const { cache } = this.#owner;
    let backend: ImageBackend | undefined;
    let released = false;
    const changed = (): void => {
      if (backend?.facts.loaded && backend.stale) backend.want(scale(backend.facts.size!));
    };
    const take = (next: ImageBackend): void => {
      backend = Object.assign(next, { locked: true });
      changed();
    };
    const takeOurs = (resource: ImageResource): void => {
      if (!released)
        take(
          new managed.code!.ImageUse(resource, { takes: 'nothing', distance: () => 0, changed }),
        );
    };
    const engine = this.#state === 'undecided' ? this.#required() : this.#state;
    if (engine !== 'managed') take(new BrowserBackend(cache, this.#address, changed));
    else if (this.resource) takeOurs(this.resource);
    else this.#open().then(takeOurs, () => undefined);
    return {
      release(): void {
        released = true;
        backend?.release();
      },
    };
  }

  /** Releases the backends while the element does not need the image. */
  release(): void {
    this.#change?.abort();
    if (this.#state === 'changing') this.#state = 'browser';
    this.use?.release();
    this.use = undefined;
    if (this.#browser?.loaded && this.#state !== 'managed') this.#browser.release();
    else this.#dropBrowser();
  }

  /**
   * Forgets a failed attempt. The next uses the managed engine if it can read the URL, since only
   * that engine sees the status and `Retry-After`.
   */
  reset(): void {
    if (isReadable(this.#address)) this.#state = 'managed';
    this.release();
    this.#dropBrowser();
    this.#address = { ...this.#address, reload: false };
    this.resource = this.error = this.#opening = undefined;
  }

  dispose(): void {
    this.release();
    // Both of these steps close a stream that was never read.
    if (this.resource?.source.byteSource.pumped) this.resource.invalidate();
    void this.#reply?.then((reply) => reply?.body?.cancel()).catch(() => undefined);
    this.#reply = undefined;
  }

  /**
   * Whether we already hold the file, as a given or prefetched Blob, which the browser could not
   * load as cheaply.
   */
  get #fileAtHand(): boolean {
    const address = this.#address;
    const held = this.#owner.cache.resourceAt(address)?.source.byteSource.keptBytes;
    return Boolean(address.file ?? held);
  }

  /** Returns the engine that the request must start on, or undefined if there is a choice. */
  #required(): Engine | undefined {
    const { host, cache } = this.#owner;
    const address = this.#address;
    if (address.stream || address.reload || this.#fileAtHand) return 'managed';
    if (host.engine !== 'auto') return host.engine;
    if (rules.needsFrames(host, cache)) return 'managed';
    if (!isReadable(address)) return 'browser';
    const shared = cache.resourceAt(address);
    const atHand = shared && (shared.source.loaded || shared.uses.size > 0);
    return atHand || rules.needsBytes(host, cache, address) ? 'managed' : undefined;
  }

  #decide(): void {
    const { host, cache, client, statedWidth, density } = this.#owner;
    const { url } = this.#address;
    let engine = this.#required();
    if (engine || !url.startsWith('http')) {
      this.#showsEarly = engine === 'browser' && !host.fades && !this.#address.preferNative;
      this.#state = engine ?? (mayMove(typeInUrl(url)) ? 'managed' : 'browser');
      return;
    }
    const place = (this.#place = cache.places.of(url, rules.kindOfBox(host.element)));
    if (cache.browserImages.sizeOf(url)) engine = 'browser';
    else if (mayMove(typeInUrl(url))) engine = 'managed';
    else if (statedWidth) engine = rules.engineForWidth(host.element, statedWidth, density);
    else if (place.admit(() => client.changed())) engine = place.engine ?? 'browser';
    else return;
    if (engine === 'managed' && rules.isPreloaded(cache.document, url)) {
      engine = 'browser';
      this.#ruledOut = 'saving';
    }
    this.#showsEarly = engine === 'browser' && !host.fades && place.onlySmall === true;
    this.#state = engine;
  }

  #runBrowser(): void {
    const { host, cache, client } = this.#owner;
    const address = this.#address;
    const browser = (this.#browser ??= new BrowserBackend(cache, address, () => client.changed()));
    browser.resume();
    const { size, error, loaded } = browser;
    const readable = isReadable(address);
    if (error) this.#place?.open();
    if (this.#ruledOut === 'any' || this.#state === 'changing') return;
    // The managed engine can find out why a load failed, and makes the error for a picture that is
    // too large.
    const failed = error
      ? readable && !browser.explained && !this.#owner.triesAgain
      : size && area(size) > cache.settings.maxPixels;
    const needed = !error && this.#isNeeded(browser);
    if (failed || (needed && readable && !loaded && !(size && this.#showsEarly))) {
      this.#dropBrowser();
      if (failed) this.#suits = 'managed';
      this.#state = 'managed';
    } else if (browser.endless) {
      browser.closeStream();
      this.#showsEarly = false;
      this.#address = { ...address, stream: true };
      this.#state = 'managed';
    } else if (needed && loaded) void this.#changeOver(browser, true);
    else if (size && readable && host.engine === 'auto') this.#weigh(browser, size);
    else if (size) this.#showWhenSlow(!host.fades && !address.preferNative);
  }

  /** Whether the element now needs something that only the managed engine can do. */
  #isNeeded({ format, loaded }: BrowserBackend): boolean {
    const { host, cache } = this.#owner;
    if (this.#pixelsRead || (loaded && format !== 'jpeg' && rules.needsFrames(host, cache)))
      return true;
    if (host.engine === 'browser' || !isReadable(this.#address)) return false;
    return host.engine === 'managed' || (!loaded && host.hearsProgress);
  }

  /**
   * Switches to the managed engine for a file that is much larger than its box, or may be animated.
   */
  #weigh(browser: BrowserBackend, size: Size): void {
    const { host } = this.#owner;
    if (this.#ruledOut) return;
    if (browser.stale) {
      const format = browser.format ?? typeInUrl(browser.url);
      const measured = format !== 'svg' && rules.mayBeOversized(size);
      const oversized = measured && rules.isOversized(size, this.#owner.scaleFor(size));
      const suits = oversized || browser.mayMove ? 'managed' : 'browser';
      if (suits !== this.#suits) this.#place?.learn(suits);
      this.#suits = suits;
    }
    if (!browser.loaded) {
      this.#showWhenSlow(this.#suits === 'browser' && !host.fades);
      if (this.#suits === 'managed') managed.load().catch(() => undefined);
    } else if (this.#suits === 'managed') void this.#changeOver(browser, false);
    else if (browser.sniff === 'failed') this.#place?.stopSampling();
    else if (browser.unsniffed && (this.#place?.sample() ?? true)) void browser.sniffMotion();
  }

  /**
   * Switches to the managed engine. Unless `must` is set, the image stays with the browser if the
   * switch would download the file again.
   */
  async #changeOver(browser: BrowserBackend, must: boolean): Promise<void> {
    const { cache, client } = this.#owner;
    const address = this.#address;
    const { signal } = (this.#change = new AbortController());
    this.#state = 'changing';
    const code = await managed.load().catch(() => undefined);
    const worthIt = code && (must || (await code.canReadAgain(cache.document, address)));
    const held = worthIt
      ? await code.readAgain(cache, address, browser.image, () => client.distance(), signal)
      : undefined;
    if (signal.aborted) return held?.release();
    this.#suits = undefined;
    // A file that cannot be read again can still be paused and drawn, from the native <img>.
    if (held) this.resource ??= held.resource;
    else if (code && this.#isNeeded(browser))
      this.resource ??= code.borrow(cache, address, browser);
    else this.#ruledOut = code ? 'saving' : 'any';
    this.#state = this.resource ? 'managed' : 'browser';
    if (this.resource) this.#runManaged();
    held?.release();
    client.changed();
  }

  #showWhenSlow(atOnce: boolean): void {
    if (atOnce || this.#browser!.loaded) return void (this.#showsEarly ||= atOnce);
    this.#slow ??= setTimeout((): void => {
      this.#showsEarly = true;
      this.#owner.client.changed();
    }, SLOW_MS);
  }

  #runManaged(): void {
    const { cache, client, host } = this.#owner;
    const { code } = managed;
    if (!code || this.#reply) return this.#openSoon();
    if (!this.use) {
      // If the element asked for the browser engine, use a native <img>, except to learn why it
      // failed.
      const native = host.engine === 'browser' && this.#suits !== 'managed' && !this.#fileAtHand;
      this.resource ??= code.resourceFor(
        cache,
        native ? { ...this.#address, preferNative: true } : this.#address,
      );
      this.use = new code.ImageUse(this.resource, client);
    }
    const browser = this.#browser;
    if (this.use.error && browser?.loaded && !browser.endless) this.#fallBack();
  }

  async #open(): Promise<ImageResource> {
    const { cache } = this.#owner;
    const code = managed.code ?? (await managed.load(true));
    if (this.#reply) await this.#opening;
    const browser = this.#browser;
    if (this.resource || !browser?.loaded)
      return (this.resource ??= code.resourceFor(cache, this.#address));
    const { signal } = new AbortController();
    const held = await code.readAgain(cache, this.#address, browser.image, () => 0, signal);
    // Release in a later task, by which time the caller has a use of its own.
    setTimeout(() => held?.release());
    return (this.resource ??= held?.resource ?? code.borrow(cache, this.#address, browser));
  }

  #openSoon(): void {
    const { cache, client } = this.#owner;
    this.#opening ??= managed.load().then(
      async (code): Promise<void> => {
        const reply = await this.#reply;
        if (reply && this.#reply) this.resource = code.privateResource(cache, this.#address, reply);
        this.#reply = undefined;
        client.changed();
      },
      (cause: Error): void => {
        const { host } = this.#owner;
        const bound = this.#reply || rules.needsBytes(host, cache, this.#address);
        if (bound)
          this.error = transient(
            loadError('NS_ERROR_NOT_AVAILABLE', this.#address.url, cause.message, cause),
          );
        else if (this.#state === 'managed') this.#fallBack();
        client.changed();
      },
    );
  }

  /** Returns to the browser engine, which may succeed where the managed engine has failed. */
  #fallBack(): void {
    this.use?.release();
    this.use = this.resource = undefined;
    this.#state = 'browser';
    this.#ruledOut = 'any';
  }

  #dropBrowser(): void {
    clearTimeout(this.#slow);
    this.#browser?.release();
    this.#browser = this.#slow = undefined;
  }
}
