/**
 * How a view opens a picture, as an item or as its `src`. A view that has read the size of its `src` hands the
 * download over to the item that shows it, so the file is asked for once.
 */
import type { ImageResource } from '../../image/core/image-resource.js';
import { imageCache } from '../../image/core/image-cache.js';
import { ImageError } from '../../image/image-error.js';
import { resolveAddress, type ImageAddress } from '../../image/net/address.js';
import { askPolicies } from '../../image/net/content-policy.js';
import { isManifestName } from '../../image/net/manifest-text.js';

/** For each download that waits for its item, the function that lets go of it. */
export const handovers = new WeakMap<ImageResource, () => void>();

export function refusalOf(url: string, view: Element): ImageError | undefined {
  return askPolicies(imageCache(view.ownerDocument).settings.policies, url, view)?.error;
}

/** The address to ask for, or why it may not be. `needsCors` is for one that is redirected to another origin. */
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
