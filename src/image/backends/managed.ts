/**
 * The entry point of the managed engine. An element imports it on demand, so a page of thumbnails
 * never downloads it.
 */
import { sameSize } from '../../geometry/size.js';
import type { ImageCache } from '../core/image-cache.js';
import { ImageResource, type MotionLoader } from '../core/image-resource.js';
import { ImageUse } from '../core/image-use.js';
import { BorrowedImage } from '../core/native-image.js';
import { isReadable, sharingKey, type ImageAddress } from '../net/address.js';
import { isRepeatable } from '../net/cache-rules.js';
import type { BrowserBackend } from './browser/browser-backend.js';
import { AnimationWatch, startStream } from './motion-loader.js';

export { ImageUse };

const motion: MotionLoader = {
  watch: (resource) => new AnimationWatch(resource),
  startStream,
};

const collected = new FinalizationRegistry(([weak, key]: [WeakRef<ImageCache>, string]): void => {
  const byAddress = weak.deref()?.byAddress;
  if (!byAddress?.get(key)?.deref()) byAddress?.delete(key);
});

/**
 * Creates a resource that no other load shares. Its bytes come from `channel`, if that is given.
 */
export function privateResource(
  cache: ImageCache,
  address: ImageAddress,
  channel?: Response,
): ImageResource {
  return new ImageResource(address, cache, motion, channel);
}

/** The resource that all of a document's loads of an address share. */
export function resourceFor(cache: ImageCache, address: ImageAddress): ImageResource {
  const known = cache.resourceAt(address);
  const outbid =
    known?.empty && !known.source.loaded && known.source.address.priority !== address.priority;
  if (known && !address.reload && !outbid) return known;
  const resource = privateResource(cache, address);
  const key = sharingKey(address);
  cache.byAddress.set(key, new WeakRef(resource));
  collected.register(resource, [new WeakRef(cache), key]);
  return resource;
}

/**
 * Whether the file that a native `<img>` has just loaded can be read without a second download. The
 * HTTP cache can be probed only for the page's own origin, so for other origins the answer is yes.
 */
export async function canReadAgain(document: Document, address: ImageAddress): Promise<boolean> {
  if (!address.sameOrigin || !address.url.startsWith('http')) return true;
  const init = { cache: 'only-if-cached', mode: 'same-origin', redirect: 'error' } as const;
  const reply = await document.defaultView?.fetch(address.url, init).catch(() => undefined);
  reply?.body?.cancel().catch(() => undefined);
  return reply !== undefined && isRepeatable(reply, true);
}

/** Wraps the `<img>` that an element is showing in a resource, without making a request. */
export function borrow(
  cache: ImageCache,
  address: ImageAddress,
  { image, format }: BrowserBackend,
): ImageResource {
  const resource = privateResource(cache, { ...address, preferNative: true });
  const { source } = resource;
  source.native = new BorrowedImage(cache.document, image);
  source.setSize(source.native.size);
  source.loaded = true;
  source.vector = format === 'svg';
  return resource;
}

/**
 * Reads the file that `image` shows, and returns a use that holds the resource until the caller has
 * a use of its own. Returns undefined unless the file is sure to be the same picture, since a
 * redirect or an unrepeatable response may lead to a different one.
 */
export async function readAgain(
  cache: ImageCache,
  address: ImageAddress,
  image: HTMLImageElement,
  distance: () => number,
  signal: AbortSignal,
): Promise<ImageUse | undefined> {
  if (!isReadable(address) || signal.aborted) return undefined;
  const resource = resourceFor(cache, address);
  const { source } = resource;
  const isStream = (): boolean => source.motion !== undefined && !source.motion.animation;
  let use!: ImageUse;
  await new Promise<unknown>((resolve) => {
    const changed = (): void => {
      if (source.loaded || isStream() || resource.error) resolve(undefined);
    };
    // A use that takes pictures, but has not asked for one yet, keeps the file's bytes in memory.
    use = new ImageUse(resource, { takes: 'picture', distance, changed });
    signal.addEventListener('abort', resolve);
    changed();
  });
  if (isStream() && !signal.aborted) return use;
  const { redirectedTo, oneOff, keptType } = source.byteSource;
  const shown = { width: image.naturalWidth, height: image.naturalHeight };
  const repeatable = !redirectedTo && !oneOff && keptType === undefined;
  const same = source.loaded && !source.needsNative && repeatable && sameSize(source.size!, shown);
  if (same && !resource.error && !signal.aborted) return use;
  use.release();
  return undefined;
}
