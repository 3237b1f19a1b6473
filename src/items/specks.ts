/**
 * Paints many items that are smaller than a pixel. Each takes what is still free of a pixel, and covers earlier
 * ones only with the rest. So neighbours add up to their true tone, and a later item still ends up on top.
 */
import type { SpecksPrimitive } from '../display-list/primitives.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import {
  areaOf,
  intersect,
  isEmpty,
  nearestPixel,
  rectOf,
  roundOut,
  type Box,
} from '../geometry/box.js';
import { isAxisAligned, transformBox, type Matrix } from '../geometry/matrix.js';
import { TILE_SIZE } from '../render/plan.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';

/** A pixel's premultiplied red, green, blue and alpha, and how much of it is covered. */
const PIXEL_LENGTH = 5;

/** The long side of a sliver is snapped from this many pixels on. Shorter ones would beat against the grid. */
const MIN_SNAPPED = 4;

let tileSums: Float32Array | undefined;

function blankSums(pixels: number): Float32Array {
  if (pixels > TILE_SIZE ** 2) return new Float32Array(pixels * PIXEL_LENGTH);
  tileSums ??= new Float32Array(TILE_SIZE ** 2 * PIXEL_LENGTH);
  return tileSums.fill(0, 0, pixels * PIXEL_LENGTH);
}

function addUp({ count, speckAt }: SpecksPrimitive, matrix: Matrix, area: Box): Float32Array {
  const { x: originX, y: originY, width, height } = rectOf(area);
  const sums = blankSums(areaOf(area));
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
        const pixel = (y * width + x) * PIXEL_LENGTH;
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

function imageOf(sums: Float32Array, area: Box): ImageData {
  const { width, height } = rectOf(area);
  const image = new ImageData(width, height);
  const { data } = image;
  for (let from = 0, to = 0; to < data.length; from += PIXEL_LENGTH, to += 4) {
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

export const specks: LeafKind<SpecksPrimitive> = {
  type: 'specks',
  columns: NO_COLUMNS,
  bounds: ({ box }) => box,
  pooled: ({ count }) => count,
  paint({ surface, context, matrix }, item) {
    const area = intersect(surface.bounds, roundOut(transformBox(matrix, item.box)));
    if (isEmpty(area)) return;
    const scratch = surface.create(area);
    scratch.context.putImageData(imageOf(addUp(item, matrix, area), area), 0, 0);
    surface.drawSurface(scratch, context.globalAlpha, 'normal');
    scratch.release();
  },
};
