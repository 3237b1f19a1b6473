/** Helpers for the native `<img>` elements that the library creates. */
import type { Size } from '../../geometry/size.js';
import type { RequestOptions } from '../net/address.js';

/**
 * Releases the image by setting an empty `src`. Chromium never garbage-collects an `<img>` whose
 * `src` attribute is removed while it is out of the document.
 */
export function emptyImage(image: HTMLImageElement | undefined): void {
  if (image) image.src = '';
}

export function applyRequestOptions(image: HTMLImageElement, options: RequestOptions): void {
  const { cors, referrerPolicy, priority = 'auto' } = options;
  if (cors) image.crossOrigin = cors;
  if (referrerPolicy) image.referrerPolicy = referrerPolicy;
  if (priority !== 'auto') image.fetchPriority = priority;
}

/**
 * Returns the natural size. Some browsers report 0 for an SVG that states no size, so that gets
 * CSS's default object size.
 */
export function sizeOfImage(image: HTMLImageElement): Size {
  return { width: image.naturalWidth || 300, height: image.naturalHeight || 150 };
}
