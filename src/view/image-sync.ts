/**
 * Supplies a compositor's image items from the document's tracker. The compositor says which images
 * are in view and how large. Those are loaded and locked; the rest stay until the tracker discards
 * them. One that moves plays while it is in view, and each of its frames is sent as a new version.
 */
import { area, type Size } from '../geometry/size.js';
import type { ImageResource } from '../image/core/image-resource.js';
import { ImageUse, type ImageClient } from '../image/core/image-use.js';
import { Playhead } from '../image/core/motion.js';
import { MAX_SURFACE_PIXELS, MAX_SURFACE_SIDE } from '../image/core/surface-limits.js';
import type { Surface } from '../image/core/surface.js';
import { imageCache } from '../image/core/image-cache.js';
import { ImageError, loadError } from '../image/image-error.js';
import { resolveAddress } from '../image/net/address.js';
import { askPolicies } from '../image/net/content-policy.js';
import { resourceFor } from '../image/backends/managed.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import type { Picture } from '../display-list/primitives.js';

export interface UploaderHost {
  readonly element: Element;
  /** There are bitmaps to send, or an image has stopped being waited for. */
  changed(): void;
  failed(error: ImageError): void;
}

interface Entry {
  /** Absent once the image has failed. */
  resource: ImageResource | undefined;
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
  /** Entries to look at again, beside the visible ones. */
  readonly #touched = new Set<string>();
  readonly #syncSoon = oncePerMicrotask(() => this.#sync());
  #visible: ReadonlyMap<string, Size> = new Map();
  #outbox = new Map<string, Picture | null>();
  /** The outbox holds more than the next frames of pictures that the compositor has. */
  #owing = false;
  #copying = 0;
  #version = 0;
  #loading = false;
  #watched = false;

  constructor(host: UploaderHost) {
    this.#host = host;
  }

  /** The compositor has every image in view at its full sharpness, but for those that failed. */
  get settled(): boolean {
    return !this.#loading && this.#copying === 0 && !this.#owing;
  }

  /** Whether anyone is looking at the compositor's view. If not, none of its images is visible. */
  set watched(watched: boolean) {
    if (watched === this.#watched) return;
    this.#watched = watched;
    this.#sync();
  }

  update(visible: ReadonlyMap<string, Size>, unused: readonly string[]): void {
    for (const src of unused) this.#forget(src);
    for (const src of this.#visible.keys()) this.#touched.add(src);
    this.#visible = visible;
    this.#sync();
  }

  takePictures(): ReadonlyMap<string, Picture | null> {
    const pictures = this.#outbox;
    this.#outbox = new Map();
    this.#owing = false;
    return pictures;
  }

  dispose(): void {
    this.update(new Map(), [...this.#entries.keys()]);
  }

  #sync(): void {
    const wasLoading = this.#loading;
    this.#loading = false;
    for (const src of this.#visible.keys()) {
      if (this.#watched && !this.#entries.has(src))
        this.#entries.set(src, { resource: this.#open(src), playhead: new Playhead() });
      this.#touched.add(src);
    }
    for (const src of this.#touched) {
      const entry = this.#entries.get(src);
      if (entry?.resource) this.#syncEntry(src, entry, entry.resource);
    }
    this.#touched.clear();
    if (wasLoading && !this.#loading) this.#host.changed();
  }

  #open(src: string): ImageResource | undefined {
    const { element } = this.#host;
    const address = resolveAddress(src, {}, element.ownerDocument);
    if (address instanceof ImageError) return void this.#host.failed(address);
    const refusal = this.#refusal(address.url);
    if (refusal) return void this.#host.failed(refusal);
    // A compositor must read pixels, which for another origin takes CORS.
    const cors = address.sameOrigin ? null : 'anonymous';
    return resourceFor(imageCache(element.ownerDocument), { ...address, cors });
  }

  #refusal(url: string): ImageError | undefined {
    const { element } = this.#host;
    return askPolicies(imageCache(element.ownerDocument).settings.policies, url, element)?.error;
  }

  #syncEntry(src: string, entry: Entry, resource: ImageResource): void {
    const needed = this.#watched ? this.#visible.get(src) : undefined;
    if (needed) entry.use ??= new ImageUse(resource, this.#client(src, entry));
    const { use } = entry;
    if (!use) return;
    const { source, error } = resource;
    if (error && !use.surface) return this.#fail(entry, error);
    const { redirectedTo } = source.byteSource;
    const refusal = redirectedTo && !use.surface && this.#refusal(redirectedTo);
    if (refusal) return this.#fail(entry, refusal);

    use.locked = needed !== undefined;
    const decodable = source.loaded || source.motion;
    use.want(needed && decodable && !error ? scaleFor(source.size!, needed) : 0);
    if (use.surface !== entry.sent) this.#send(src, entry, use.surface);
    if (needed && !error && !(source.loaded && use.satisfied)) this.#loading = true;
    if (!needed && !use.surface) this.#release(entry);
  }

  #client(src: string, entry: Entry): ImageClient {
    const seen = (): boolean => this.#watched && this.#visible.has(src);
    return {
      takes: 'pixels',
      distance: () => (seen() ? 0 : Infinity),
      viewer: {
        playhead: entry.playhead,
        speed: () => (seen() ? 1 : 0),
        repainted: () => this.#sendFrame(src, entry),
      },
      changed: (): void => {
        this.#touched.add(src);
        this.#syncSoon();
      },
    };
  }

  #send(src: string, entry: Entry, surface: Surface | undefined): void {
    entry.sent = surface;
    if (!surface) {
      this.#owing = true;
      return this.#post(src, null);
    }
    this.#copying++;
    void this.#copy(src, entry, surface).then((): void => {
      this.#copying--;
      this.#owing ||= this.#outbox.has(src);
      this.#host.changed();
    });
  }

  /** Nobody waits for these, or a view with an animation would never be at rest. One at a time. */
  #sendFrame(src: string, entry: Entry): void {
    const surface = entry.use?.surface;
    if (!surface || surface !== entry.sent) return;
    const busy = entry.frameCopy !== undefined;
    entry.frameCopy = busy ? 'outdated' : 'current';
    if (busy) return;
    void this.#copy(src, entry, surface).then((): void => {
      const again = entry.frameCopy === 'outdated';
      entry.frameCopy = undefined;
      if (again) this.#sendFrame(src, entry);
    });
  }

  async #copy(src: string, entry: Entry, surface: Surface): Promise<void> {
    const { size, motion } = entry.resource!.source;
    const version = motion ? ++this.#version : 0;
    try {
      const bitmap = await surface.copyPixels();
      if (entry.sent === surface) this.#post(src, { bitmap, natural: size!, version });
      else bitmap.close();
    } catch (cause) {
      if (entry.sent !== surface) return;
      const reason = 'its pixels may not be read without CORS';
      this.#fail(entry, loadError('NS_ERROR_NOT_AVAILABLE', src, reason, cause));
    }
  }

  #post(src: string, picture: Picture | null): void {
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.set(src, picture);
    this.#host.changed();
  }

  #fail(entry: Entry, error: ImageError): void {
    this.#release(entry);
    entry.resource = undefined;
    this.#host.failed(error);
  }

  #release(entry: Entry): void {
    entry.use?.release();
    entry.use = entry.sent = undefined;
  }

  #forget(src: string): void {
    const entry = this.#entries.get(src);
    if (entry) this.#release(entry);
    this.#entries.delete(src);
    this.#outbox.get(src)?.bitmap.close();
    this.#outbox.delete(src);
  }
}
