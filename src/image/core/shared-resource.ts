import { ImageResource } from './image-resource.js';
import type { ImageCache } from './image-cache.js';
import { sharingKey, type ImageAddress } from '../net/address.js';

const collected = new FinalizationRegistry(([weak, key]: [WeakRef<ImageCache>, string]): void => {
  const byAddress = weak.deref()?.byAddress;
  if (!byAddress?.get(key)?.deref()) byAddress?.delete(key);
});

/** The resource that all of a document's loads of an address share. */
export function resourceFor(cache: ImageCache, address: ImageAddress): ImageResource {
  const key = sharingKey(address);
  const known = cache.byAddress.get(key)?.deref();
  const outbid =
    known?.empty && !known.source.loaded && known.source.address.priority !== address.priority;
  if (known?.shareable && !address.reload && !outbid) return known;
  const resource = new ImageResource(address, cache);
  cache.byAddress.set(key, new WeakRef(resource));
  collected.register(resource, [new WeakRef(cache), key]);
  return resource;
}
