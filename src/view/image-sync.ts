/**
 * Supplies a compositor's image items from the document's tracker. The compositor says which images
 * are in view and how large. Those are loaded and locked; the rest stay until the tracker discards
 * them. One that moves plays while it is in view, and each of its frames is sent as a new version.
 *
 * A view may show thousands, so only the entries that have changed are looked at.
 */
import { area, sameSize, type Size } from '../geometry/size.js';
import type { ImageResource } from '../image/core/image-resource.js';
import { ImageUse, type ImageClient } from '../image/core/image-use.js';
import { Playhead } from '../image/core/motion.js';
import { MAX_SURFACE_PIXELS, MAX_SURFACE_SIDE } from '../image/core/surface-limits.js';
import type { Surface } from '../image/core/surface.js';
import { imageCache } from '../image/core/image-cache.js';
import { ImageError, isTransient, loadError } from '../image/image-error.js';
import { resolveAddress } from '../image/net/address.js';
import { backoff } from '../image/net/backoff.js';
import { askPolicies } from '../image/net/content-policy.js';
import { resourceFor } from '../image/backends/managed.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import type { Picture } from '../display-list/primitives.js';
import { isCredentialless } from './credentialless.js';

export interface UploaderHost {
  readonly element: Element;
  /** There are bitmaps to send, or an image has stopped being waited for. */
  changed(): void;
  failed(error: ImageError): void;
}

interface Entry {
  /** Absent until the image is opened, and after a failure. */
  resource?: ImageResource | undefined;
  /** It is opened only while it is `due`. One that is `waiting` failed in a way that may pass. */
  state: 'due' | 'open' | 'waiting' | 'failed';
  /** The view has fired its `error`, or has no need to. */
  told: boolean;
  retries: number;
  retryTimer?: ReturnType<typeof setTimeout>;
  /** It is of the page's origin, but is redirected to one whose pixels can be read only by CORS. */
  needsCors: boolean;
  /** The redirect that the policies have accepted. */
  accepted?: string;
  use?: ImageUse;
  /** The surface whose copy the compositor has, or is about to get. */
  sent?: Surface;
  /** Kept while the image is out of view, so that an animation goes on from where it was. */
  readonly playhead: Playhead;
  /** A frame is being copied, and whether another has come since. */
  frameCopy?: 'current' | 'outdated';
}

/** Just inside the limits of a surface, which rounding up must not cross. */
const HEADROOM = 0.99;

/** About two minutes of tries. They begin again when the browser comes online, or the image into view. */
const FIRST_RETRY_MS = 1000;
const MAX_RETRIES = 8;

/** A frame costs more with each image in view. While some still load, the others wait this long for each. */
const GATHER_MS_PER_IMAGE = 0.2;
const MAX_GATHER_MS = 1000;

function scaleFor(natural: Size, needed: Size): number {
  return Math.min(
    Math.max(needed.width / natural.width, needed.height / natural.height),
    Math.sqrt(MAX_SURFACE_PIXELS / area(natural)) * HEADROOM,
    (MAX_SURFACE_SIDE / Math.max(natural.width, natural.height)) * HEADROOM,
  );
}

export class ImageSync {
  readonly #host: UploaderHost;
  readonly #entries = new Map<string, Entry>();
  /** Entries to look at again, and those in view that are not yet sharp. */
  readonly #touched = new Set<string>();
  readonly #loading = new Set<string>();
  readonly #listening = new AbortController();
  readonly #syncSoon = oncePerMicrotask(() => this.#sync());
  #visible: ReadonlyMap<string, Size> = new Map();
  #outbox = new Map<string, Picture | null>();
  /** The outbox holds more than the next frames of pictures that the compositor has. */
  #owing = false;
  #copying = 0;
  #version = 0;
  #gathering: ReturnType<typeof setTimeout> | undefined;
  #watched = false;

  constructor(host: UploaderHost) {
    this.#host = host;
    const { signal } = this.#listening;
    const online = (): void => this.#retryNow(this.#visible.keys());
    host.element.ownerDocument.defaultView?.addEventListener('online', online, { signal });
  }

  /** The compositor has every image in view at its full sharpness, but for those that failed. */
  get settled(): boolean {
    return !this.#busy && !this.#owing;
  }

  /** Whether anyone is looking at the compositor's view. If not, none of its images is visible. */
  set watched(watched: boolean) {
    if (watched === this.#watched) return;
    this.#watched = watched;
    for (const src of this.#visible.keys()) this.#touched.add(src);
    this.#retryNow(watched ? this.#visible.keys() : []);
  }

  update(visible: ReadonlyMap<string, Size>, unused: readonly string[]): void {
    for (const src of unused) this.#forget(src);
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

  takePictures(): ReadonlyMap<string, Picture | null> {
    const pictures = this.#outbox;
    this.#outbox = new Map();
    this.#owing = false;
    return pictures;
  }

  dispose(): void {
    this.update(new Map(), [...this.#entries.keys()]);
    this.#listening.abort();
    clearTimeout(this.#gathering);
  }

  get #busy(): boolean {
    return this.#loading.size + this.#copying > 0;
  }

  #neededSize(src: string): Size | undefined {
    return this.#watched ? this.#visible.get(src) : undefined;
  }

  /** Cuts short the wait of any of these that has failed, and looks at all that has changed. */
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
    this.#release(entry);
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
      if (entry?.state === 'open') this.#syncEntry(src, entry, entry.resource!);
    }
    if (wasBusy && !this.#busy) this.#arrived();
  }

  #open(src: string, entry: Entry): void {
    const { element } = this.#host;
    const credentialless = isCredentialless(element);
    const address = resolveAddress(src, { credentialless }, element.ownerDocument);
    if (address instanceof ImageError) return this.#fail(src, entry, address);
    const refusal = this.#refusal(address.url);
    if (refusal) return this.#fail(src, entry, refusal);
    // A compositor must read pixels, which for another origin takes CORS.
    const cors = address.sameOrigin && !entry.needsCors ? null : 'anonymous';
    entry.resource = resourceFor(imageCache(element.ownerDocument), { ...address, cors });
    entry.state = 'open';
  }

  #refusal(url: string): ImageError | undefined {
    const { element } = this.#host;
    return askPolicies(imageCache(element.ownerDocument).settings.policies, url, element)?.error;
  }

  /** Fails the entry if a policy refuses where its latest request led. A stream makes many. */
  #passesPolicies(src: string, entry: Entry): boolean {
    const { redirectedTo } = entry.resource!.source.byteSource;
    const refusal = redirectedTo && redirectedTo !== entry.accepted && this.#refusal(redirectedTo);
    if (refusal) this.#fail(src, entry, refusal);
    else entry.accepted = redirectedTo;
    return !refusal;
  }

  #syncEntry(src: string, entry: Entry, resource: ImageResource): void {
    const needed = this.#neededSize(src);
    if (needed) entry.use ??= new ImageUse(resource, this.#client(src, entry));
    const { use } = entry;
    if (!use) return;
    const { source, error } = resource;
    // A picture that could not be sharpened stays, and is tried again like any other.
    entry.told ||= error !== undefined && use.surface !== undefined;
    if (error && (!use.surface || isTransient(error))) return this.#fail(src, entry, error);
    if (!this.#passesPolicies(src, entry)) return;

    use.locked = needed !== undefined;
    const decodable = source.loaded || source.motion;
    use.want(needed && decodable && !error ? scaleFor(source.size!, needed) : 0);
    if (use.surface !== entry.sent) this.#send(src, entry, use.surface);
    if (needed && !error && !(source.loaded && use.satisfied)) this.#loading.add(src);
    if (!needed && !use.surface) this.#release(entry);
  }

  #client(src: string, entry: Entry): ImageClient {
    const seen = (): boolean => this.#neededSize(src) !== undefined;
    return {
      takes: 'pixels',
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
    if (!surface) {
      this.#owing = true;
      this.#post(src, null);
      return this.#arrived();
    }
    this.#copying++;
    void this.#copy(src, entry, surface).then((): void => {
      this.#copying--;
      this.#owing ||= this.#outbox.has(src);
      this.#arrived();
    });
  }

  /** Asks for a transaction: at once after the last picture, and otherwise once more have gathered. */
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

  /** Nobody waits for these, or a view with an animation would never be at rest. One at a time. */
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

  async #copy(src: string, entry: Entry, surface: Surface): Promise<void> {
    const { size, motion, address } = entry.resource!.source;
    const version = motion ? ++this.#version : 0;
    try {
      const bitmap = await surface.copyPixels();
      if (entry.sent !== surface) return bitmap.close();
      this.#post(src, { bitmap, natural: size!, version });
      entry.retries = 0;
    } catch (cause) {
      if (entry.sent !== surface) return;
      if (!address.cors && !entry.needsCors) {
        entry.needsCors = true;
        this.#loading.add(src);
        return this.#reopen(src, entry);
      }
      const reason = 'its pixels may not be read without CORS';
      this.#fail(src, entry, loadError('NS_ERROR_NOT_AVAILABLE', src, reason, cause));
    }
  }

  #post(src: string, picture: Picture | null): void {
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.set(src, picture);
  }

  #fail(src: string, entry: Entry, error: ImageError): void {
    this.#release(entry);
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

  #release(entry: Entry): void {
    entry.use?.release();
    entry.use = entry.sent = undefined;
  }

  #forget(src: string): void {
    const entry = this.#entries.get(src);
    if (entry) this.#release(entry);
    clearTimeout(entry?.retryTimer);
    this.#touched.add(src);
    this.#entries.delete(src);
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.delete(src);
  }
}
