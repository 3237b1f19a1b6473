/** The door to our own path. An element loads it on demand, so a page of thumbnails never downloads it. */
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

/** A resource that no other load shares. Its bytes come from `channel`, if there is one. */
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
 * Whether the file that the browser's own image has just loaded can be read with no second download. Only the
 * page's own origin can be asked, and of another it is assumed.
 */
export async function canReadAgain(document: Document, address: ImageAddress): Promise<boolean> {
  if (!address.sameOrigin || !address.url.startsWith('http')) return true;
  const init = { cache: 'only-if-cached', mode: 'same-origin', redirect: 'error' } as const;
  const reply = await document.defaultView?.fetch(address.url, init).catch(() => undefined);
  reply?.body?.cancel().catch(() => undefined);
  return reply !== undefined && isRepeatable(reply, true);
}

/** A resource whose picture is the browser's image that an element shows. It makes no request. */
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
 * Reads the file that `image` shows, and gives a use that holds it until the caller has its own. It gives
 * nothing unless that is sure to be the same picture: a redirect or a one-off reply may lead to another.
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
    // As a taker of pictures that has yet to ask for one, it keeps the bytes at hand.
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
