/** Paints box shadows with the canvas's `shadowBlur`, which every browser supports. */
import {
  boxOf,
  grow,
  intersect,
  isEmpty,
  roundOut,
  translate,
  union,
  type Box,
} from '../../geometry/box.js';
import {
  multiply,
  scalesOf,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { spread, type RoundedBox } from '../../geometry/rounded-box.js';
import { BLUR_REACH } from '../../display-list/leaf-geometry.js';
import type { BoxShadowPrimitive } from '../../display-list/primitives.js';
import { cappedBlur, MAX_SHADOW_BLUR } from '../../render/blur-limits.js';
import { Brush } from '../../render/raster/brush.js';
import type { CanvasSurface } from '../../render/backends/canvas2d/canvas-surface.js';
import { traceBox, traceShape, trimmed } from '../../render/raster/trace.js';

/**
 * Each browser has its own limit on a shadow's blur, so a blur wider than this is drawn small and
 * enlarged.
 */
const MAX_DEVIATION = 24;
const MAX_SCRATCH_SIDE = 2048;

interface Cast {
  readonly shape: RoundedBox;
  readonly deviation: number;
  readonly color: string;
  /** Whether the shadow is cast by the area outside the shape. */
  readonly inset: boolean;
}

/** Draws a shadow. `matrix` must scale both axes equally, since a canvas blurs in device pixels. */
function cast(
  surface: CanvasSurface,
  matrix: Matrix,
  { shape, deviation, color, inset }: Cast,
): void {
  const { context } = surface;
  const reach = grow(surface.areaUnder(matrix), deviation * BLUR_REACH + 1);
  const near = trimmed(shape, reach);
  const around = grow(union(reach, near), 1);
  // The shape itself is drawn out of sight, to the left, and only its shadow falls on the surface.
  const drawn = transformBox(matrix, inset ? around : near);
  const away = deviation > 0 ? Math.ceil(drawn.maxX - surface.bounds.minX) + 2 : 0;
  if (isEmpty(drawn)) return;
  context.save();
  surface.setMatrix(multiply(translation(-away, 0), matrix));
  context.beginPath();
  traceShape(context, near);
  if (inset) traceBox(context, around);
  context.fillStyle = deviation > 0 ? '#000' : color;
  if (deviation > 0) {
    context.shadowColor = color;
    context.shadowBlur = 2 * deviation * scalesOf(matrix).x;
    context.shadowOffsetX = away;
  }
  context.fill(inset ? 'evenodd' : 'nonzero');
  context.restore();
}

/** The scale at which a blur over `area` is drawn, to be enlarged to `density`. */
export function scratchScale(density: number, deviation: number, area: Box): number {
  return Math.min(
    density,
    2 ** Math.floor(Math.log2(MAX_DEVIATION / deviation)),
    MAX_SCRATCH_SIDE / Math.max(area.maxX - area.minX, area.maxY - area.minY),
  );
}

function isSimilarity([a, b, c, d]: Matrix): boolean {
  const size = a * a + b * b;
  return Math.abs(size - c * c - d * d) + Math.abs(a * c + b * d) < size * 1e-6;
}

export function paintBoxShadow(given: Brush, item: BoxShadowPrimitive): void {
  const { surface, matrix } = given;
  const similar = isSimilarity(matrix);
  const brush = similar ? given : new Brush(surface, given.pictures, matrix, false);
  const { offsetX = 0, offsetY = 0, color = '#000', inset = false } = item;
  const blur = cappedBlur(item.blur ?? 0, MAX_SHADOW_BLUR, scalesOf(matrix).x);
  const box = brush.shape(boxOf(item), item.radius);
  const grown = spread(box, (item.spread ?? 0) * brush.scale.x * (inset ? -1 : 1));
  const moved = brush.snap(translate(grown, offsetX * brush.scale.x, offsetY * brush.scale.y));
  const shadow = {
    shape: { ...grown, ...moved },
    deviation: (blur / 2) * brush.scale.x,
    color,
    inset,
  };

  const reach = inset ? box : grow(moved, shadow.deviation * BLUR_REACH + 1);
  brush.use();
  brush.within(box, (inner) => paintCast(inner, shadow, reach, similar), inset ? undefined : reach);
}

function paintCast(brush: Brush, shadow: Cast, reach: Box, similar: boolean): void {
  const { surface, context } = brush;
  const density = Math.max(brush.density.x, brush.density.y);
  if (shadow.deviation === 0 || (similar && shadow.deviation * density <= MAX_DEVIATION)) {
    return cast(surface, brush.base, shadow);
  }
  const area = intersect(brush.area, reach);
  if (isEmpty(area)) return;
  const scale = scratchScale(density, shadow.deviation, area);
  const scratch = surface.create(roundOut(transformBox(scaling(scale), area), 2));
  scratch.context.globalAlpha = 1;
  cast(scratch, scaling(scale), shadow);
  surface.drawMapped(scratch, multiply(brush.base, scaling(1 / scale)), context.globalAlpha);
  scratch.release();
}
