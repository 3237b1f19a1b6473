import type { Size } from '../../geometry/size.js';
import type { RequestOptions } from '../net/address.js';

/** Chromium never collects an `<img>` that loses its attribute while it is out of the document. */
export function emptyImage(image: HTMLImageElement | undefined): void {
  if (image) image.src = '';
}

export function applyRequestOptions(image: HTMLImageElement, options: RequestOptions): void {
  const { cors, referrerPolicy, priority = 'auto' } = options;
  if (cors) image.crossOrigin = cors;
  if (referrerPolicy) image.referrerPolicy = referrerPolicy;
  if (priority !== 'auto') image.fetchPriority = priority;
}

/** Some engines report 0 for an SVG that states no size. CSS gives it the default object size. */
export function sizeOfImage(image: HTMLImageElement): Size {
  return { width: image.naturalWidth || 300, height: image.naturalHeight || 150 };
}
