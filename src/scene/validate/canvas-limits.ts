import type { Size } from '../../geometry/size.js';

/** The largest canvas that every browser can create. */
export const MAX_CANVAS_SIDE = 16384;
export const MAX_CANVAS_PIXELS = 8192 * 8192;

export function checkCanvasSize(what: string, { width, height }: Size): void {
  if (Math.max(width, height) <= MAX_CANVAS_SIDE && width * height <= MAX_CANVAS_PIXELS) return;
  throw new RangeError(
    `${what} is at most ${MAX_CANVAS_SIDE} pixels a side and 67 million in all, not ${width} by ${height}`,
  );
}
