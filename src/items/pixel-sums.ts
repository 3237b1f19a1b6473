/**
 * A buffer in which script accumulates pixels, for items that are too small and too many for a
 * canvas to draw one by one.
 */
import { areaOf, rectOf, type Box } from '../geometry/box.js';
import { TILE_SIZE } from '../render/plan.js';
import type { Brush } from '../render/raster/brush.js';

/** A pixel's premultiplied red, green, blue and alpha, and one more number for the painter's own use. */
export const SUMS_PER_PIXEL = 5;

let tileSums: Float32Array | undefined;

/**
 * Returns a zeroed buffer for `area`. It may be reused, so it is valid only until the next call.
 */
export function blankSums(area: Box): Float32Array {
  const pixels = areaOf(area);
  if (pixels > TILE_SIZE ** 2) return new Float32Array(pixels * SUMS_PER_PIXEL);
  tileSums ??= new Float32Array(TILE_SIZE ** 2 * SUMS_PER_PIXEL);
  return tileSums.fill(0, 0, pixels * SUMS_PER_PIXEL);
}

function imageOf(sums: Float32Array, area: Box): ImageData {
  const { width, height } = rectOf(area);
  const image = new ImageData(width, height);
  const { data } = image;
  for (let from = 0, to = 0; to < data.length; from += SUMS_PER_PIXEL, to += 4) {
    const alpha = sums[from + 3]!;
    if (alpha === 0) continue;
    const scale = 255 / alpha;
    data[to] = sums[from]! * scale;
    data[to + 1] = sums[from + 1]! * scale;
    data[to + 2] = sums[from + 2]! * scale;
    data[to + 3] = alpha * 255;
  }
  return image;
}

export function drawSums({ surface, context }: Brush, sums: Float32Array, area: Box): void {
  const scratch = surface.create(area);
  scratch.context.putImageData(imageOf(sums, area), 0, 0);
  surface.drawSurface(scratch, context.globalAlpha, 'normal');
  scratch.release();
}
