/**
 * Supplies a compositor's image items from the document's image tracker. The compositor reports
 * which images are in view, and at what size. Those are loaded and locked, and the rest stay until
 * the tracker discards them. An animated image plays while it is in view, and each of its frames is
 * sent as a new version.
 *
 * A picture that is too large to hold, or that is served in tiles, also gets a `Pyramid`. Its
 * bitmap is then only an overview, or a blank placeholder that carries its natural size.
 *
 * A view may show thousands of images, so each pass visits only the entries that have changed.
 */
import type { FrameReport, PictureId, PixelsUpdate, TileRange } from '../compositor/protocol.js';
import { sameSize, scaleSize, type Size } from '../geometry/size.js';
import { resourceFor } from '../image/backends/managed.js';
import { isTemplate } from '../image/backends/tiled/is-template.js';
import type { Pyramid } from '../image/backends/tiled/pyramid.js';
import { readViewBox } from '../image/backends/tiled/view-box.js';
import { imageCache } from '../image/core/image-cache.js';
import type { ImageResource } from '../image/core/image-resource.js';
import { ImageUse, type ImageClient } from '../image/core/image-use.js';
import { Playhead } from '../image/core/motion.js';
import { fitsSurface, largestFitting } from '../image/core/surface-limits.js';
import type { Surface } from '../image/core/surface.js';
import { ImageError, isTransient, loadError } from '../image/image-error.js';
import { backoff, FIRST_RETRY_MS, MAX_RETRIES } from '../image/net/backoff.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import type { ScalablePicture } from '../render/mosaic.js';
import { addressOf, handovers, refusalOf } from '../scene/io/picture-loads.js';
import type { OutboxHost, Pixels } from '../scene/model/pixel-source.js';
import { tellBlurry, TOO_LARGE } from '../scene/sources/blurry-event.js';
import { isCredentialless } from './credentialless.js';
import { ItemTiles, takesTiles } from './item-tiles.js';

type Seen = Pick<FrameReport, 'visibleImages' | 'visibleTiles' | 'unusedImages'>;

interface Entry {
  /** This is undefined until the image is opened, and after a failure. */
  resource?: ImageResource | undefined;
  /** Only a `due` entry is opened. A `waiting` entry had a transient error, and may be retried. */
  state: 'due' | 'open' | 'waiting' | 'failed';
  /** Whether the view has already fired `error` for this image, or should not fire it. */
  told: boolean;
  retries: number;
  retryTimer?: ReturnType<typeof setTimeout>;
  /** Whether a same-origin URL redirects to another origin, so reading its pixels needs CORS. */
  needsCors: boolean;
  /** The URL of the last redirect that the content policies accepted. */
  accepted?: string;
  use?: ImageUse;
  /** The surface whose copy the compositor has, or is about to get. */
  sent?: Surface;
  /** This is kept while the image is out of view, so that an animation resumes where it was. */
  readonly playhead: Playhead;
  /** This is set while a frame is being copied. It is `outdated` if a newer one has come since. */
  frameCopy?: 'current' | 'outdated';
  /** The address of a `{z}/{x}/{y}` template, which has no resource. */
  template?: string;
  /** Whether the image is shown in tiles, at the size that it last had in view. */
  inTiles?: boolean;
  /** Whether the view has fired `blurry` for this image. */
  blurry?: boolean;
}

/**
 * A frame costs more with each image in view. So while some images are still loading, the loaded
 * ones are batched for this many milliseconds for each image in view.
 */
const GATHER_MS_PER_IMAGE = 0.2;
const MAX_GATHER_MS = 1000;

/**
 * The cap on an image's scale, which is past the last level of any pyramid. An item that is
 * measured in the image's own pixels asks for an infinite size.
 */
const MAX_SCALE = 2 ** 32;

function scaleFor(natural: Size, needed: Size): number {
  return Math.min(
    MAX_SCALE,
    Math.max(needed.width / natural.width, needed.height / natural.height),
  );
}

/** Limits `scale` to what fits in a surface, with a little room for rounding the size up. */
function surfaceScale(natural: Size, scale: number): number {
  const wanted = scaleSize(natural, scale);
  if (fitsSurface(wanted)) return scale;
  const largest = (largestFitting(wanted).width / natural.width) * 0.99;
  return fitsSurface(natural) ? Math.max(1, largest) : largest;
}

function blankBitmap(): ImageBitmap {
  const canvas = new OffscreenCanvas(1, 1);
  canvas.getContext('2d', { willReadFrequently: true });
  return canvas.transferToImageBitmap();
}

export class ImageSync {
  readonly #host: OutboxHost;
  readonly #entries = new Map<string, Entry>();
  /** The sources whose entries the next `#sync()` must visit. */
  readonly #touched = new Set<string>();
  /** The sources that are in view but not yet sharp. */
  readonly #loading = new Set<string>();
  readonly #listening = new AbortController();
  readonly #syncSoon = oncePerMicrotask(() => this.#sync());
  #visible: ReadonlyMap<string, Size> = new Map();
  #ranges: ReadonlyMap<PictureId, readonly TileRange[]> = new Map();
  /** The tiles of each image that has been shown in tiles. These are synced after every frame. */
  readonly #tiles = new Map<string, ItemTiles>();
  #outbox = new Map<string, ScalablePicture | null>();
  /**
   * Whether the outbox has a change that `settled` must wait for. Animation frames do not count.
   */
  #hasAwaitedUpdate = false;
  #copying = 0;
  #version = 0;
  #gathering: ReturnType<typeof setTimeout> | undefined;
  #watched = false;

  constructor(host: OutboxHost) {
    this.#host = host;
    const { signal } = this.#listening;
    const online = (): void => this.#retryNow(this.#visible.keys());
    host.element.ownerDocument.defaultView?.addEventListener('online', online, { signal });
  }

  /** Whether the compositor has every image in view at full sharpness, except those that failed. */
  get settled(): boolean {
    return (
      !this.#busy &&
      !this.#hasAwaitedUpdate &&
      ![...this.#tiles.values()].some(({ outbox }) => outbox.awaited)
    );
  }

  /** Whether the view is visible or awaited. If it is not, none of its images counts as in view. */
  set watched(watched: boolean) {
    if (watched === this.#watched) return;
    this.#watched = watched;
    for (const src of this.#visible.keys()) this.#touched.add(src);
    this.#retryNow(watched ? this.#visible.keys() : []);
  }

  update({ visibleImages: visible, visibleTiles, unusedImages }: Seen): void {
    for (const src of unusedImages) this.#forget(src);
    this.#ranges = visibleTiles ?? new Map();
    for (const src of this.#tiles.keys()) this.#touched.add(src);
    const before = this.#visible;
    const entered: string[] = [];
    for (const src of before.keys()) if (!visible.has(src)) this.#touched.add(src);
    for (const [src, size] of visible) {
      const old = before.get(src);
      if (!old) entered.push(src);
      if (!old || !sameSize(old, size) || !this.#entries.has(src)) this.#touched.add(src);
    }
    this.#visible = visible;
    this.#retryNow(entered);
  }

  takePictures(): ReadonlyMap<string, ScalablePicture | null> {
    const pictures = this.#outbox;
    this.#outbox = new Map();
    this.#hasAwaitedUpdate = false;
    return pictures;
  }

  /** Adds the pyramids' pending updates to a transaction's `pixels`. */
  takeTiles(pixels: Map<PictureId, PixelsUpdate<Pixels>>): void {
    for (const [src, { outbox }] of this.#tiles) {
      const update = outbox.take();
      if (update) pixels.set(src, update);
    }
  }

  dispose(): void {
    this.update({ visibleImages: new Map(), unusedImages: [...this.#entries.keys()] });
    this.#listening.abort();
    clearTimeout(this.#gathering);
  }

  get #busy(): boolean {
    return this.#loading.size + this.#copying > 0;
  }

  #neededSize(src: string): Size | undefined {
    return this.#watched ? this.#visible.get(src) : undefined;
  }

  /** Retries any of `sources` that is waiting after an error, then syncs all touched entries. */
  #retryNow(sources: Iterable<string>): void {
    for (const src of sources) {
      const entry = this.#entries.get(src);
      if (entry?.state !== 'waiting') continue;
      entry.retries = 0;
      this.#reopen(src, entry);
    }
    this.#sync();
  }

  #reopen(src: string, entry: Entry): void {
    this.#release(src, entry);
    clearTimeout(entry.retryTimer);
    entry.state = 'due';
    this.#touch(src);
  }

  #touch(src: string): void {
    this.#touched.add(src);
    this.#syncSoon();
  }

  #sync(): void {
    const wasBusy = this.#busy;
    for (const src of this.#touched) {
      this.#touched.delete(src);
      this.#loading.delete(src);
      const needed = this.#neededSize(src);
      if (needed && !this.#entries.has(src)) {
        const fresh = { told: false, retries: 0, needsCors: false, playhead: new Playhead() };
        this.#entries.set(src, { state: 'due', ...fresh });
      }
      const entry = this.#entries.get(src);
      if (needed && entry!.state === 'due') this.#open(src, entry!);
      if (entry?.state !== 'open') continue;
      if (entry.resource) this.#syncEntry(src, entry, entry.resource);
      else this.#syncTiles(src, Object.assign(entry, { inTiles: true }), true);
    }
    if (wasBusy && !this.#busy) this.#arrived();
  }

  #open(src: string, entry: Entry): void {
    const { element } = this.#host;
    const address = addressOf(src, element, isCredentialless(element), entry.needsCors);
    if (address instanceof ImageError) return this.#fail(src, entry, address);
    if (isTemplate(address.url)) entry.template = address.url;
    else entry.resource = resourceFor(imageCache(element.ownerDocument), address);
    entry.state = 'open';
  }

  /**
   * Checks the latest redirect against the content policies, and fails the entry if it is refused.
   * This is checked repeatedly, since a stream makes many requests.
   */
  #passesPolicies(src: string, entry: Entry): boolean {
    const { redirectedTo } = entry.resource!.source.byteSource;
    const refusal =
      redirectedTo &&
      redirectedTo !== entry.accepted &&
      refusalOf(redirectedTo, this.#host.element);
    if (refusal) this.#fail(src, entry, refusal);
    else entry.accepted = redirectedTo;
    return !refusal;
  }

  #syncEntry(src: string, entry: Entry, resource: ImageResource): void {
    const needed = this.#neededSize(src);
    if (needed) entry.use ??= new ImageUse(resource, this.#client(src, entry));
    const { use } = entry;
    if (!use) return;
    const { source } = resource;
    const isManifest = source.manifest !== undefined;
    const error = isManifest ? undefined : resource.error;
    // If a sharper decode fails, the existing picture stays and no `error` is fired. A transient
    // error is still retried as usual.
    entry.told ||= error !== undefined && use.surface !== undefined;
    if (error && (!use.surface || isTransient(error))) return this.#fail(src, entry, error);
    if (!this.#passesPolicies(src, entry)) return;

    const scale = needed && source.size ? scaleFor(source.size, needed) : 0;
    const inTiles = (entry.inTiles = !error && takesTiles(source, scale, !!entry.inTiles));
    const wholeScale = !inTiles && (source.loaded || source.motion) && !error ? scale : 0;
    use.want(wholeScale && surfaceScale(source.size!, wholeScale));
    if (use.surface !== entry.sent) this.#send(src, entry, use.surface);
    // When switching between tiles and the whole picture, each is shown until the other is ready.
    const tiles = this.#syncTiles(src, entry, inTiles || !use.satisfied);
    if (entry.state !== 'open') return;
    use.locked = needed !== undefined && !(inTiles && tiles?.sharp);
    if (source.loaded && use.satisfied) this.#checkSharp(src, entry, wholeScale);
    if (needed && !error && !inTiles && !(source.loaded && use.satisfied)) this.#loading.add(src);
    if (needed) handovers.get(resource)?.();
    const hasTiles = tiles?.pyramid?.empty === false && (source.loaded || isManifest);
    if (!needed && !use.surface && !hasTiles) this.#release(src, entry);
  }

  /** Fires `blurry` if a picture that cannot be tiled is needed larger than a surface can be. */
  #checkSharp(src: string, entry: Entry, scale: number): void {
    const { size, vector } = entry.resource!.source;
    const blurry = !fitsSurface(scaleSize(size!, vector ? scale : Math.min(1, scale)));
    if (blurry && !entry.blurry) tellBlurry(this.#host.element, src, TOO_LARGE);
    entry.blurry = blurry;
  }

  #syncTiles(src: string, entry: Entry, shown: boolean): ItemTiles | undefined {
    const seen = shown && this.#neededSize(src) !== undefined;
    if (seen && entry.inTiles && !this.#tiles.get(src)?.pyramid) this.#openTiles(src, entry);
    const tiles = this.#tiles.get(src);
    tiles?.see(seen ? this.#ranges.get(src) : []);
    if (seen && entry.inTiles && !tiles?.pyramid?.settled) this.#loading.add(src);
    return tiles;
  }

  #openTiles(src: string, entry: Entry): void {
    const owner = {
      changed: () => this.#touch(src),
      failed: (error: unknown) => this.#host.failed(error),
    };
    const tiles = this.#tiles.get(src) ?? new ItemTiles(src, this.#host, owner);
    this.#tiles.set(src, tiles);
    try {
      tiles.open(entry.resource ?? entry.template!);
    } catch (error) {
      if (!(error instanceof ImageError)) throw error;
      return this.#fail(src, entry, error);
    }
    if (tiles.pyramid && !entry.sent) this.#send(src, entry, undefined);
  }

  #pyramidOf(src: string): Pyramid | undefined {
    return this.#tiles.get(src)?.pyramid;
  }

  #client(src: string, entry: Entry): ImageClient {
    const seen = (): boolean => this.#neededSize(src) !== undefined;
    return {
      takes: 'pixels',
      takesTiles: true,
      wantsFile: () => !!entry.inTiles && !this.#pyramidOf(src),
      distance: () => (seen() ? 0 : Infinity),
      viewer: {
        playhead: entry.playhead,
        speed: () => (seen() ? 1 : 0),
        repainted: () => this.#sendFrame(src, entry),
      },
      changed: () => this.#touch(src),
    };
  }

  #send(src: string, entry: Entry, surface: Surface | undefined): void {
    entry.sent = surface;
    if (!surface && !this.#pyramidOf(src)) {
      this.#hasAwaitedUpdate = true;
      this.#post(src, null);
      return this.#arrived();
    }
    this.#copying++;
    void this.#copy(src, entry, surface).then((): void => {
      this.#copying--;
      this.#hasAwaitedUpdate ||= this.#outbox.has(src);
      this.#arrived();
    });
  }

  /** Asks for a transaction: at once if nothing else is loading, or else after a batching delay. */
  #arrived(): void {
    const flush = (): void => {
      clearTimeout(this.#gathering);
      this.#gathering = undefined;
      this.#host.changed();
    };
    if (!this.#busy) return flush();
    const wait = Math.min(MAX_GATHER_MS, this.#visible.size * GATHER_MS_PER_IMAGE);
    this.#gathering ??= setTimeout(flush, wait);
  }

  /**
   * Sends an animation's current frame, with one copy in flight at a time. `settled` does not wait
   * for these, or a view with an animation would never settle.
   */
  #sendFrame(src: string, entry: Entry): void {
    const surface = entry.use?.surface;
    if (!surface || surface !== entry.sent || !this.#passesPolicies(src, entry)) return;
    const busy = entry.frameCopy !== undefined;
    entry.frameCopy = busy ? 'outdated' : 'current';
    if (busy) return;
    void this.#copy(src, entry, surface).then((): void => {
      const again = entry.frameCopy === 'outdated';
      entry.frameCopy = undefined;
      this.#host.changed();
      if (again) this.#sendFrame(src, entry);
    });
  }

  async #copy(src: string, entry: Entry, surface: Surface | undefined): Promise<void> {
    const source = entry.resource?.source;
    const natural = (this.#pyramidOf(src)?.size ?? source?.size)!;
    const version = source?.motion ? ++this.#version : 0;
    try {
      const [bitmap, viewBox] = await Promise.all([
        surface?.copyPixels() ?? blankBitmap(),
        source?.vector ? readViewBox(source.byteSource.file!) : undefined,
      ]);
      if (entry.sent !== surface || !(surface ?? this.#pyramidOf(src))) return bitmap.close();
      this.#post(src, { bitmap, natural, version, viewBox });
      if (surface) entry.retries = 0;
    } catch (cause) {
      if (entry.sent !== surface) return;
      if (!source?.address.cors && !entry.needsCors) {
        entry.needsCors = true;
        this.#loading.add(src);
        return this.#reopen(src, entry);
      }
      const reason = 'its pixels may not be read without CORS';
      this.#fail(src, entry, loadError('NS_ERROR_NOT_AVAILABLE', src, reason, cause));
    }
  }

  #post(src: string, picture: ScalablePicture | null): void {
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.set(src, picture);
  }

  #fail(src: string, entry: Entry, error: ImageError): void {
    this.#release(src, entry);
    this.#touch(src);
    entry.resource = undefined;
    entry.state = isTransient(error) ? 'waiting' : 'failed';
    if (entry.state === 'waiting' && entry.retries < MAX_RETRIES) {
      const wait = backoff(FIRST_RETRY_MS, entry.retries++, error);
      entry.retryTimer = setTimeout(() => this.#reopen(src, entry), wait);
    }
    if (!entry.told) this.#host.failed(error);
    entry.told = true;
  }

  #release(src: string, entry: Entry): void {
    // Remove the blank placeholder too. Without its pyramid, it would be drawn as the picture.
    if (this.#pyramidOf(src) && !entry.sent) this.#post(src, null);
    this.#tiles.get(src)?.close();
    entry.use?.release();
    entry.use = entry.sent = entry.inTiles = undefined;
  }

  #forget(src: string): void {
    const entry = this.#entries.get(src);
    if (entry) this.#release(src, entry);
    clearTimeout(entry?.retryTimer);
    this.#touched.add(src);
    this.#entries.delete(src);
    this.#tiles.get(src)?.outbox.dispose();
    this.#tiles.delete(src);
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.delete(src);
  }
}
