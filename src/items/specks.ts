/**
 * Paints many items that are smaller than a pixel. Each speck first fills the uncovered part of a
 * pixel, and only its excess covers earlier specks. So neighbours add up to their true tone, and a
 * later item still ends up on top.
 */
import type { SpecksPrimitive } from '../display-list/primitives.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import { intersect, isEmpty, nearestPixel, rectOf, roundOut, type Box } from '../geometry/box.js';
import { isAxisAligned, transformBox, type Matrix } from '../geometry/matrix.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { blankSums, drawSums, SUMS_PER_PIXEL } from './pixel-sums.js';

/**
 * A sliver's long side is snapped to pixels if it is at least this long. Snapping shorter ones
 * would cause moiré.
 */
const MIN_SNAPPED = 4;

/**
 * Accumulates the specks into pixel sums. A pixel's fifth number is the fraction that is covered.
 */
function addUp({ count, speckAt }: SpecksPrimitive, matrix: Matrix, area: Box): Float32Array {
  const { x: originX, y: originY, width, height } = rectOf(area);
  const sums = blankSums(area);
  const [a, b, c, d, e, f] = matrix;
  const snaps = isAxisAligned(matrix);
  const stretch = Math.abs(a * d - b * c);
  for (let index = 0; index < count; index++) {
    const speck = speckAt(index);
    const { minX, minY, color } = speck;
    const across = speck.maxX - minX;
    const down = speck.maxY - minY;
    const wide = Math.abs(a * across) + Math.abs(c * down);
    const tall = Math.abs(b * across) + Math.abs(d * down);
    let left = a * minX + c * minY + e + Math.min(0, a * across) + Math.min(0, c * down) - originX;
    let top = b * minX + d * minY + f + Math.min(0, b * across) + Math.min(0, d * down) - originY;
    let right = left + wide;
    let bottom = top + tall;
    const share = speck.share * (snaps ? 1 : (stretch * across * down) / (wide * tall));
    if (!(share > 0)) continue;
    const whole = wide > 0.999999 && tall > 0.999999;
    if (snaps && (whole || wide >= MIN_SNAPPED)) {
      left = nearestPixel(left);
      right = nearestPixel(right);
    }
    if (snaps && (whole || tall >= MIN_SNAPPED)) {
      top = nearestPixel(top);
      bottom = nearestPixel(bottom);
    }
    const firstX = Math.floor(Math.min(width, Math.max(0, left))) | 0;
    const firstY = Math.floor(Math.min(height, Math.max(0, top))) | 0;
    for (let y = firstY; y < bottom && y < height; y++) {
      const rowShare = share * (Math.min(bottom, y + 1) - Math.max(top, y));
      for (let x = firstX; x < right && x < width; x++) {
        const coverage = rowShare * (Math.min(right, x + 1) - Math.max(left, x));
        const pixel = (y * width + x) * SUMS_PER_PIXEL;
        const covered = sums[pixel + 4]!;
        const excess = covered + coverage - 1;
        const kept = excess > 1e-6 ? 1 - (color[3] * excess) / covered : 1;
        const alpha = coverage * color[3];
        sums[pixel] = sums[pixel]! * kept + color[0] * alpha;
        sums[pixel + 1] = sums[pixel + 1]! * kept + color[1] * alpha;
        sums[pixel + 2] = sums[pixel + 2]! * kept + color[2] * alpha;
        sums[pixel + 3] = sums[pixel + 3]! * kept + alpha;
        sums[pixel + 4] = Math.min(1, covered + coverage);
      }
    }
  }
  return sums;
}

export const specks: LeafKind<SpecksPrimitive> = {
  type: 'specks',
  columns: NO_COLUMNS,
  bounds: ({ box }) => box,
  pooled: ({ count }) => count,
  paint(brush, item) {
    const { surface, matrix } = brush;
    const area = intersect(surface.bounds, roundOut(transformBox(matrix, item.box)));
    if (!isEmpty(area)) drawSums(brush, addUp(item, matrix, area), area);
  },
};
