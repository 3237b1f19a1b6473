// Telling what a screen shows.
import { PNG } from 'pngjs';

export const VIEWPORT = { width: 1280, height: 720 };

/** The longest that a screen is waited for. */
export const PATIENCE_MS = 120_000;

export const isNear = (color, expected) =>
  color.every((value, i) => Math.abs(value - expected[i]) < 24);

export const pixelsOf = (png) => PNG.sync.read(Buffer.from(png));

/** The mean difference of two screenshots, from 0 to 255. */
export function meanDifference(first, second) {
  const [a, b] = [first, second].map((png) => pixelsOf(png).data);
  return a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / (a.length * 0.75);
}
