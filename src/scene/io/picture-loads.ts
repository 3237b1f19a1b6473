/**
 * Shared code for opening a view's pictures, as items or as its `src`. A view that has read the
 * size of its `src` hands the download over to the item that shows it, so the file is requested
 * only once.
 */
import type { ImageResource } from '../../image/core/image-resource.js';
import { imageCache } from '../../image/core/image-cache.js';
import { ImageError } from '../../image/image-error.js';
import { resolveAddress, type ImageAddress } from '../../image/net/address.js';
import { askPolicies } from '../../image/net/content-policy.js';
import { isManifestName } from '../../image/net/manifest-text.js';

/** For each download that is waiting for its item, the function that releases it. */
export const handovers = new WeakMap<ImageResource, () => void>();

export function refusalOf(url: string, view: Element): ImageError | undefined {
  return askPolicies(imageCache(view.ownerDocument).settings.policies, url, view)?.error;
}

/**
 * Returns the address to request, or the error that forbids it. `needsCors` forces CORS, for a URL
 * that redirects to another origin.
 */
export function addressOf(
  src: string,
  view: Element,
  credentialless: boolean,
  needsCors = false,
): ImageAddress | ImageError {
  const address = resolveAddress(src, { credentialless }, view.ownerDocument);
  if (address instanceof ImageError) return address;
  // A compositor must read pixels, which for another origin takes CORS.
  const plain = address.sameOrigin && !needsCors && !isManifestName(address.url);
  return refusalOf(address.url, view) ?? { ...address, cors: plain ? null : 'anonymous' };
}
