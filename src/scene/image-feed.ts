/**
 * Supplies a compositor's image items from the document's tracker. The compositor says which images
 * are in view and how large. Those are loaded and locked; the rest stay until the tracker discards
 * them.
 */
import { area, type Size } from '../geometry/size.js';
import {
  MAX_SURFACE_PIXELS,
  MAX_SURFACE_SIDE,
  type ImageResource,
} from '../image/container/image-resource.js';
import { ImageUse, type ImageClient } from '../image/container/image-use.js';
import type { Surface } from '../image/container/surface.js';
import { imageCache } from '../image/image-cache.js';
import { ImageError, loadError } from '../image/image-error.js';
import { resolveAddress } from '../image/load/address.js';
import { askPolicies } from '../image/load/content-policy.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import type { Picture } from '../render/primitives.js';

export interface FeedHost {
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

export class ImageFeed {
  readonly #host: FeedHost;
  readonly #entries = new Map<string, Entry>();
  /** Entries to look at again, beside the visible ones. */
  readonly #touched = new Set<string>();
  readonly #syncSoon = oncePerMicrotask(() => this.#sync());
  #visible: ReadonlyMap<string, Size> = new Map();
  #outbox = new Map<string, Picture | null>();
  #copying = 0;
  #loading = false;
  #watched = false;

  constructor(host: FeedHost) {
    this.#host = host;
  }

  /** The compositor has every image in view at its full sharpness, but for those that failed. */
  get settled(): boolean {
    return !this.#loading && this.#copying === 0 && this.#outbox.size === 0;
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
        this.#entries.set(src, { resource: this.#open(src) });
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
    return imageCache(element.ownerDocument).resourceFor({ ...address, cors });
  }

  #refusal(url: string): ImageError | undefined {
    const { element } = this.#host;
    return askPolicies(imageCache(element.ownerDocument).settings.policies, url, element)?.error;
  }

  #syncEntry(src: string, entry: Entry, resource: ImageResource): void {
    const needed = this.#watched ? this.#visible.get(src) : undefined;
    if (needed) entry.use ??= new ImageUse(resource, this.#client(src));
    const { use } = entry;
    if (!use) return;
    const { source, error } = resource;
    if (error && !use.surface) return this.#fail(entry, error);
    const { redirectedTo } = source.supply;
    const refusal = redirectedTo && !use.surface && this.#refusal(redirectedTo);
    if (refusal) return this.#fail(entry, refusal);

    use.locked = needed !== undefined;
    use.want(needed && source.loaded && !error ? scaleFor(source.size!, needed) : 0);
    if (use.surface !== entry.sent) this.#send(src, entry, use.surface);
    if (needed && !error && !(source.loaded && use.satisfied)) this.#loading = true;
    if (!needed && !use.surface) this.#release(entry);
  }

  #client(src: string): ImageClient {
    return {
      takes: 'pixels',
      distance: () => (this.#watched && this.#visible.has(src) ? 0 : Infinity),
      changed: (): void => {
        this.#touched.add(src);
        this.#syncSoon();
      },
    };
  }

  #send(src: string, entry: Entry, surface: Surface | undefined): void {
    entry.sent = surface;
    if (!surface) return this.#post(src, null);
    const natural = entry.resource!.source.size!;
    this.#copying++;
    void surface
      .copyPixels()
      .then(
        (bitmap) =>
          entry.sent === surface
            ? this.#post(src, { bitmap, natural, version: 0 })
            : bitmap.close(),
        (cause: unknown) =>
          this.#fail(
            entry,
            loadError(
              'NS_ERROR_NOT_AVAILABLE',
              src,
              'its pixels may not be read without CORS',
              cause,
            ),
          ),
      )
      .finally((): void => {
        this.#copying--;
        this.#host.changed();
      });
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
