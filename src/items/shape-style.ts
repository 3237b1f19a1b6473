/**
 * The fields of fills and strokes, and the code that sets them on a canvas. Shapes and text share
 * this.
 */
import type { Check, Checks, FieldChecks } from '../display-list/field-checks.js';
import type { ImageUse } from '../display-list/item-kind.js';
import { IMAGE_FITS, IMAGE_RENDERINGS } from '../display-list/primitives.js';
import {
  PAINT_UNITS,
  SPREAD_METHODS,
  strokeOf,
  type PaintServer,
  type ResolvedPaint,
  type ShapeStyle,
} from '../display-list/shapes.js';
import { rectOf, type Box } from '../geometry/box.js';
import { IDENTITY, multiply, scalesOf, translation, type Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';
import { penReach } from '../geometry/stroke.js';
import type { Context } from '../render/backends/canvas2d/canvas-pool.js';
import type { CanvasSurface } from '../render/backends/canvas2d/canvas-surface.js';
import type { Brush } from '../render/raster/brush.js';
import { gradientChecks } from './gradient.js';
import { imageUseOf, tiling } from './image.js';
import { painters } from './painters.js';

const MAX_DASHES = 1024;

const PARTS = ['fill', 'stroke', 'markers'] as const;

export type PaintedPart = (typeof PARTS)[number];

/** Draws with the context's fill or stroke. It must set the surface's matrix itself. */
export type Drawing = (context: Context, surface: CanvasSurface) => void;

/** Checks a colour, `none`, a gradient or a pattern. */
function paintCheck(is: FieldChecks): Check {
  const options = {
    units: is.oneOf(PAINT_UNITS),
    transform: is.flatTransform,
    opacity: is.opacity,
  };
  const gradient = {
    ...options,
    spreadMethod: is.oneOf(SPREAD_METHODS),
    premultiplied: is.boolean,
  };
  const server = is.byType({
    ...gradientChecks(is, gradient, { focus: is.pair, focusRadius: is.length }),
    image: is.record(
      { type: is.string, src: is.url },
      {
        fit: is.oneOf(IMAGE_FITS),
        position: is.pair,
        rendering: is.oneOf(IMAGE_RENDERINGS),
        tile: tiling(is),
        ...options,
      },
    ),
  });
  return (value) =>
    value === 'none' ? value : Object(value) === value ? server(value) : is.color(value);
}

export function strokeFields(is: FieldChecks): Checks {
  const paint = paintCheck(is);
  return {
    fill: paint,
    stroke: paint,
    strokeWidth: is.length,
    strokeLinecap: is.oneOf(['butt', 'round', 'square']),
    strokeLinejoin: is.oneOf(['miter', 'round', 'bevel']),
    strokeMiterlimit: (value) =>
      is.coordinate(value) >= 1 ? value : is.expected('1 or more', value),
    strokeDasharray: is.listOf(is.length, 0, MAX_DASHES),
    strokeDashoffset: is.coordinate,
    paintOrder: (value) =>
      /^(normal|(\b(fill|stroke|markers)\b(?!.*\3) ?)+)$/.test(is.string(value) as string)
        ? value
        : is.expected('"normal", or some of "fill stroke markers"', value),
  };
}

/** The fields of a rectangle, an ellipse, a polyline or a path. */
export function shapeFields(is: FieldChecks): Checks {
  return {
    ...strokeFields(is),
    fillRule: is.oneOf(['nonzero', 'evenodd']),
    vectorEffect: is.oneOf(['none', 'non-scaling-stroke']),
  };
}

/**
 * Returns the parts in painting order. Those that `paintOrder` omits follow in their usual order.
 */
export function paintOrderOf({ paintOrder }: ShapeStyle): readonly PaintedPart[] {
  const named = paintOrder?.match(/fill|stroke|markers/g) as PaintedPart[] | null | undefined;
  return named ? [...new Set([...named, ...PARTS])] : PARTS;
}

/** How far the stroke can be from the path. */
export function strokeReach(style: ShapeStyle): number {
  return strokeOf(style) ? penReach(style) : 0;
}

/** The length after which dashes repeat, or 0. A pattern with an odd number of lengths runs twice. */
export function periodOf({ strokeDasharray: dashes }: ShapeStyle): number {
  return dashes ? dashes.reduce((sum, length) => sum + length, 0) * (1 + (dashes.length % 2)) : 0;
}

export function setStroke(context: CanvasPathDrawingStyles, style: ShapeStyle): void {
  context.lineWidth = style.strokeWidth ?? 1;
  context.lineCap = style.strokeLinecap ?? 'butt';
  context.lineJoin = style.strokeLinejoin ?? 'miter';
  // WebKitGTK 2.50 draws with a limit of 4 until it is given one other than its nominal 10.
  if (style.strokeMiterlimit === 10) context.miterLimit = 4;
  context.miterLimit = style.strokeMiterlimit ?? 4;
  context.setLineDash(style.strokeDasharray ?? []);
  context.lineDashOffset = (style.strokeDashoffset ?? 0) % periodOf(style) || 0;
}

/** Whether the fill or the stroke is a gradient or a pattern. */
export function hasPaintServer({ fill, stroke }: ShapeStyle): boolean {
  return typeof fill === 'object' || typeof stroke === 'object';
}

/**
 * Returns the matrix from a paint's own space to the shape's, and the size of the shape's `box` in
 * the paint's units.
 */
export function paintSpace(paint: PaintServer, box: Box): { matrix: Matrix; size: Size } {
  const { x, y, width, height } = rectOf(box);
  const fractions = paint.units === 'objectBoundingBox';
  const base: Matrix = fractions ? [width, 0, 0, height, x, y] : translation(x, y);
  return {
    matrix: multiply(paint.units === 'userSpaceOnUse' ? IDENTITY : base, paint.matrix ?? IDENTITY),
    // A horizontal or vertical line has a box with no height or no width.
    size: fractions ? { width: 1, height: 1 } : { width: width || 1, height: height || 1 },
  };
}

/** The pictures of the patterns that a shape with this box is filled and stroked with. */
export function paintImages({ fill, stroke }: ShapeStyle, box: Box): ImageUse[] {
  return [fill, stroke].flatMap((paint) => {
    if (typeof paint !== 'object' || paint.type !== 'image') return [];
    const { matrix, size } = paintSpace(paint, box);
    const [{ x, y }, { width, height }] = [scalesOf(matrix), paint.tile ?? size];
    return imageUseOf({ ...paint, x, y, width: width * x, height: height * y, tile: undefined });
  });
}

/**
 * Calls `draw` with a context that fills and strokes with the paint. `box` is the shape's bounding
 * box, and `reach` contains all that is drawn, both in the item's space. For a gradient or a
 * pattern, `painters` must have loaded.
 */
export function withPaint(
  brush: Brush,
  paint: ResolvedPaint,
  box: Box,
  reach: Box,
  draw: Drawing,
): void {
  if (typeof paint !== 'string') return painters.code!.paintThrough(brush, paint, box, reach, draw);
  const { context, surface } = brush;
  context.fillStyle = context.strokeStyle = paint;
  draw(context, surface);
}
