/** Rotates and flips a file's stored pixels to be upright, according to its EXIF orientation. */
import type { Size } from '../../geometry/size.js';

/** For each EXIF orientation, the matrix `a b c d` that sets stored pixels upright. */
export const UPRIGHT: readonly (readonly [number, number, number, number])[] = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [-1, 0, 0, -1],
  [1, 0, 0, -1],
  [0, 1, 1, 0],
  [0, 1, -1, 0],
  [0, -1, -1, 0],
  [0, -1, 1, 0],
];

export function turned({ width, height }: Size, orientation: number): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}

/**
 * Creates a canvas in main memory, transformed so that drawing in stored coordinates comes out
 * upright.
 */
export function uprightContext(
  stored: Size,
  colorSpace: PredefinedColorSpace,
  orientation = 1,
): OffscreenCanvasRenderingContext2D {
  const { width, height } = turned(stored, orientation);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true, colorSpace })!;
  const [a, b, c, d] = UPRIGHT[orientation - 1]!;
  context.setTransform(a, b, c, d, a + c < 0 ? width : 0, b + d < 0 ? height : 0);
  return context;
}
