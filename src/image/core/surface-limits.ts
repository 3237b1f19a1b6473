import { area, type Size } from '../../geometry/size.js';

/** The largest canvas that every browser gives. A larger picture is left to the browser's own image. */
export const MAX_SURFACE_PIXELS = 4096 * 4096;
export const MAX_SURFACE_SIDE = 16384;

export function fitsSurface(size: Size): boolean {
  return area(size) <= MAX_SURFACE_PIXELS && Math.max(size.width, size.height) <= MAX_SURFACE_SIDE;
}
