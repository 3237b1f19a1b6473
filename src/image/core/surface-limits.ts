import { area, scaleSize, type Size } from '../../geometry/size.js';
import type { Header } from '../formats/header.js';

/** The largest canvas that every browser gives. A larger picture is left to the browser's own image. */
export const MAX_SURFACE_PIXELS = 4096 * 4096;
export const MAX_SURFACE_SIDE = 16384;

/** A picture that can be had in parts is not held whole above this. */
export const LARGE_PIXELS = 2048 * 2048;

/** Whether it is a large JPEG whose parts can be decoded without the rest. */
export function isReadByRegion(header: Header): boolean {
  return !!header.huffmanCoded && !header.native && area(header) > LARGE_PIXELS;
}

export function fitsSurface(size: Size): boolean {
  return area(size) <= MAX_SURFACE_PIXELS && Math.max(size.width, size.height) <= MAX_SURFACE_SIDE;
}

/** `size`, or the largest of its shape that fits. */
export function largestFitting(size: Size): Size {
  const byArea = Math.sqrt(MAX_SURFACE_PIXELS / area(size));
  const bySide = MAX_SURFACE_SIDE / Math.max(size.width, size.height);
  return scaleSize(size, Math.min(1, byArea, bySide), Math.floor);
}
