/** The natural sizes of the images that views have loaded, for inline images that leave a side out. */
import type { Size } from '../geometry/size.js';

/**
 * Image sizes by `src`. There is one map for each view that is drawing, and an SVG export may add
 * one while it runs.
 */
export const knownSizes = new Set<ReadonlyMap<string, Size>>();

export function naturalSizeOf(src: string): Size | undefined {
  for (const sizes of knownSizes) if (sizes.has(src)) return sizes.get(src);
  return undefined;
}
