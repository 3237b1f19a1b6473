/** Hands a path to a canvas: whole if it is short and near its origin, or else only the part that matters. */
import { pathFigure, spanOf, type Figure } from '../../display-list/figure.js';
import { widen, type Box, type Point } from '../../geometry/box.js';
import { greatestScale, multiply, translation, type Matrix } from '../../geometry/matrix.js';
import type { Polyline } from '../../geometry/outline.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';

/**
 * A canvas uses 32-bit floats, whose rounding begins to show at coordinates of this many pixels.
 */
export const FAR = 2 ** 17;

/** How many pixels the straight pieces of a flattened curve may be from the true curve. */
const TOLERANCE = 0.03;

/** What to fill and what to stroke. */
export interface PathShapes {
  fill(): Path2D;
  /**
   * `reach` is how far the stroke can be from the path. `period` is the dash pattern's length, or
   * 0.
   */
  stroke(reach: number, period: number): Path2D;
}

function isFar({ minX, minY, maxX, maxY }: Box, scale: number): boolean {
  return Math.max(-minX, -minY, maxX, maxY) * scale > FAR;
}

/**
 * Builds a Path2D. A canvas may drop a line with no length, whereas SVG draws its caps, so such a
 * line is given the length `least`.
 */
function canvasPath(lines: readonly Polyline[], { x, y }: Point, least = 0): Path2D {
  const path = new Path2D();
  for (const { points, closed } of lines) {
    path.moveTo(points[0]! - x, points[1]! - y);
    for (let at = 2; at < points.length; at += 2) path.lineTo(points[at]! - x, points[at + 1]! - y);
    if (points.every((value, at) => value === points[at % 2]))
      path.lineTo(points[0]! - x + least, points[1]! - y);
    else if (closed) path.closePath();
  }
  return path;
}

function stretched(path: Path2D, [a, b, c, d, e, f]: Matrix): Path2D {
  const copy = new Path2D();
  copy.addPath(path, { a, b, c, d, e, f });
  return copy;
}

/**
 * Returns a figure's shapes, and sets the transform that they need on the surface's context.
 * `outer` maps the item's space to pixels.
 */
export function placeFigure(
  surface: CanvasSurface,
  outer: Matrix,
  { path, measure, stretch, matrix: own }: Figure,
  inPart = false,
): PathShapes {
  const matrix = multiply(outer, own);
  const scale = greatestScale(matrix);
  const bounds = stretch ? spanOf(stretch, measure.bounds) : measure.bounds;
  const whole = inPart || measure.hasDots || isFar(bounds, scale) ? undefined : path.whole();
  if (whole) {
    const shape = stretch ? stretched(whole, stretch) : whole;
    surface.setMatrix(matrix);
    return { fill: () => shape, stroke: () => shape };
  }
  const [outline, area] = [path.outline(stretch), surface.areaUnder(matrix)];
  const origin = { x: area.minX, y: area.minY };
  surface.setMatrix(multiply(matrix, translation(origin.x, origin.y)));
  return {
    fill: () => canvasPath(outline.fillIn(area, TOLERANCE / scale), origin),
    stroke: (reach, period) =>
      canvasPath(
        outline.strokeIn(widen(area, reach), TOLERANCE / scale, period),
        origin,
        TOLERANCE / scale / 10,
      ),
  };
}

export function fillPath(
  surface: CanvasSurface,
  matrix: Matrix,
  text: string,
  fillRule: CanvasFillRule | undefined,
): void {
  surface.context.fill(placeFigure(surface, matrix, pathFigure(text)).fill(), fillRule);
}
