/**
 * Paints a `points` item. For small dots, the overhead of a canvas call exceeds the cost of the
 * pixels, so they are composited in script. That goes from the top dot down, so that a pixel costs
 * nothing more once it is opaque.
 */
import { rgbaOf } from '../../display-list/color.js';
import { grow, intersect, isEmpty, rectOf, roundOut, widen, type Box } from '../../geometry/box.js';
import {
  greatestScale,
  invert,
  isAxisAligned,
  multiply,
  scalesOf,
  transformBox,
  withOffset,
  type Matrix,
} from '../../geometry/matrix.js';
import { spanOf } from '../../display-list/figure.js';
import type { Brush } from '../../render/raster/brush.js';
import type { RunBrush } from '../../render/raster/run-brush.js';
import { dotsNear, sizeAt, type Points } from '../points.js';
import { penSpace } from '../shape.js';
import { blankSums, drawSums, SUMS_PER_PIXEL } from '../pixel-sums.js';

/** An item whose dots have a larger radius, in pixels, is drawn by the canvas. */
const MAX_SUMMED_RADIUS = 12;

/** A circle with a radius under this many pixels is drawn as a square of the same area. */
const MIN_ROUND_RADIUS = 1;

const OPAQUE = 0.998;

/** Returns the dots' colours as RGBA bytes, and the stride, which is 0 if they share one colour. */
function colorsOf({
  color = '#000',
}: Points): [bytes: Uint8Array | Uint8ClampedArray, stride: number] {
  if (typeof color !== 'string') return [color, 4];
  return [Uint8ClampedArray.from(rgbaOf(color), (channel) => channel * 255), 0];
}

/**
 * Composites the dots into a buffer of pixel sums. `scale` is the pixels per unit of a dot's size.
 */
function addUp(
  item: Points,
  dots: number[],
  matrix: Matrix,
  scale: number,
  area: Box,
): Float32Array {
  const { x: originX, y: originY, width, height } = rectOf(area);
  const sums = blankSums(area);
  const [a, b, c, d, e, f] = matrix;
  const [{ positions }, [bytes, stride]] = [item, colorsOf(item)];
  const circles = item.shape !== 'square';
  for (let at = dots.length - 1; at >= 0; at--) {
    const index = dots[at]!;
    const x = a * positions[index * 2]! + c * positions[index * 2 + 1]! + e - originX;
    const y = b * positions[index * 2]! + d * positions[index * 2 + 1]! + f - originY;
    const radius = (sizeAt(item, index) * scale) / 2;
    const round = circles && radius >= MIN_ROUND_RADIUS;
    // A pixel's coverage is how far its centre is inside this radius, which is chosen so that the
    // total equals the circle's area.
    const rim = Math.sqrt(radius * radius - 1 / 12) + 0.5;
    const half = circles && !round ? (radius * Math.sqrt(Math.PI)) / 2 : radius;
    const left = Math.floor(Math.max(0, x - half)) | 0;
    const top = Math.floor(Math.max(0, y - half)) | 0;
    const right = Math.ceil(Math.min(width, x + half)) | 0;
    const bottom = Math.ceil(Math.min(height, y + half)) | 0;
    const red = bytes[index * stride]! / 255;
    const green = bytes[index * stride + 1]! / 255;
    const blue = bytes[index * stride + 2]! / 255;
    const opacity = bytes[index * stride + 3]! / 255;
    // Only a square's outermost rows and columns are partly covered.
    const leftShare = Math.min(x + half, left + 1) - Math.max(x - half, left);
    const topShare = Math.min(y + half, top + 1) - Math.max(y - half, top);
    const rightShare = Math.min(1, x + half - right + 1);
    const bottomShare = Math.min(1, y + half - bottom + 1);
    for (let row = top; row < bottom; row++) {
      const dy = row + 0.5 - y;
      const rowShare = row === top ? topShare : row === bottom - 1 ? bottomShare : 1;
      let pixel = (row * width + left) * SUMS_PER_PIXEL;
      for (let column = left; column < right; column++, pixel += SUMS_PER_PIXEL) {
        const above = sums[pixel + 3]!;
        if (above > OPAQUE) continue;
        const dx = column + 0.5 - x;
        const coverage = round
          ? rim - Math.sqrt(dx * dx + dy * dy)
          : rowShare * (column === left ? leftShare : column === right - 1 ? rightShare : 1);
        if (coverage <= 0) continue;
        const alpha = (coverage < 1 ? coverage : 1) * opacity * (1 - above);
        sums[pixel]! += red * alpha;
        sums[pixel + 1]! += green * alpha;
        sums[pixel + 2]! += blue * alpha;
        sums[pixel + 3] = above + alpha;
      }
    }
  }
  return sums;
}

/** Draws each dot with the canvas. `pen` maps the units of a dot's size to pixels. */
function drawEach(
  { surface, context, matrix }: Brush,
  item: Points,
  dots: number[],
  pen: Matrix,
): void {
  const toPen = invert(withOffset(pen, surface.bounds.minX, surface.bounds.minY));
  if (!toPen) return;
  surface.setMatrix(invert(toPen)!);
  const [a, b, c, d, e, f] = multiply(toPen, matrix);
  const [{ positions }, [bytes, stride]] = [item, colorsOf(item)];
  let last: string | undefined;
  for (const index of dots) {
    const [red, green, blue, alpha] = bytes.subarray(index * stride, index * stride + 4);
    const color = `rgb(${red} ${green} ${blue} / ${alpha! / 255})`;
    if (color !== last) context.fillStyle = last = color;
    const x = a * positions[index * 2]! + c * positions[index * 2 + 1]! + e;
    const y = b * positions[index * 2]! + d * positions[index * 2 + 1]! + f;
    const size = sizeAt(item, index);
    context.beginPath();
    if (item.shape === 'square') context.rect(x - size / 2, y - size / 2, size, size);
    else context.arc(x, y, size / 2, 0, 2 * Math.PI);
    context.fill();
  }
}

export function paintPoints(brush: RunBrush, item: Points): void {
  const { surface, matrix } = brush;
  const back = penSpace(item, brush.toView)?.[1];
  if (!back) return;
  const pen = multiply(matrix, back);
  const [scale, { centers, radius }] = [greatestScale(pen), item.measure];
  const reach = radius * scale * Math.SQRT2;
  const area = intersect(surface.bounds, roundOut(widen(spanOf(matrix, centers), reach)));
  if (isEmpty(area)) return;
  const dots = dotsNear(item, transformBox(invert(matrix)!, grow(area, reach)), 0);
  if (dots.length === 0) return;
  const { x, y } = scalesOf(pen);
  const keepsShape =
    scale - Math.min(x, y) <= scale * 1e-6 && (item.shape !== 'square' || isAxisAligned(pen));
  if (keepsShape && radius * scale <= MAX_SUMMED_RADIUS)
    drawSums(brush, addUp(item, dots, matrix, scale, area), area);
  else drawEach(brush, item, dots, pen);
}
