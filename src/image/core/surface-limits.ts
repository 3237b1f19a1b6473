/** The limits on the size of a decoded surface. */
import { area, scaleSize, type Size } from '../../geometry/size.js';
import type { Header } from '../formats/header.js';

/** The largest canvas that every browser supports. A larger picture is left to a native `<img>`. */
export const MAX_SURFACE_PIXELS = 4096 * 4096;
export const MAX_SURFACE_SIDE = 16384;

/** Above this many pixels, a picture that can be decoded in parts is not held whole. */
export const LARGE_PIXELS = 2048 * 2048;

/** Whether the file is a large JPEG whose regions can be decoded without the rest. */
export function isReadByRegion(header: Header): boolean {
  return !!header.huffmanCoded && !header.native && area(header) > LARGE_PIXELS;
}

export function fitsSurface(size: Size): boolean {
  return area(size) <= MAX_SURFACE_PIXELS && Math.max(size.width, size.height) <= MAX_SURFACE_SIDE;
}

/** Returns `size`, scaled down if necessary to fit a surface. */
export function largestFitting(size: Size): Size {
  const byArea = Math.sqrt(MAX_SURFACE_PIXELS / area(size));
  const bySide = MAX_SURFACE_SIDE / Math.max(size.width, size.height);
  return scaleSize(size, Math.min(1, byArea, bySide), Math.floor);
}
