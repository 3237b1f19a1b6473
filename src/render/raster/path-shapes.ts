/** Hands a path to a canvas: whole if it is short and near its origin, or else only the part that matters. */
import { pathDataOf, type PathData } from '../../display-list/paths.js';
import { widen, type Box, type Point } from '../../geometry/box.js';
import { multiply, scalesOf, translation, type Matrix } from '../../geometry/matrix.js';
import type { Polyline } from '../../geometry/outline.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';

/** A canvas has 32 bits, which begin to show in coordinates that come to this many pixels. */
export const FAR = 2 ** 17;

/** In characters of path data. A longer path is not drawn whole for each tile that it crosses. */
const MAX_WHOLE = 100_000;

/** In pixels, how far a part's straight pieces may be from the curve. */
const TOLERANCE = 0.03;

/** What to fill and what to stroke, measured from `origin`. */
export interface PathShapes {
  readonly origin: Point;
  fill(): Path2D;
  /** `reach` is how far the stroke can be from the path, and `period` is its dashes', or 0. */
  stroke(reach: number, period: number): Path2D;
}

export function isFar({ minX, minY, maxX, maxY }: Box, scale: number): boolean {
  return Math.max(-minX, -minY, maxX, maxY) * scale > FAR;
}

function canvasPath(lines: readonly Polyline[], { x, y }: Point): Path2D {
  const path = new Path2D();
  for (const { points, closed } of lines) {
    path.moveTo(points[0]! - x, points[1]! - y);
    for (let at = 2; at < points.length; at += 2) path.lineTo(points[at]! - x, points[at + 1]! - y);
    if (closed) path.closePath();
  }
  return path;
}

export function wholeShapes(data: PathData): PathShapes {
  const path = data.forCanvas();
  return { origin: { x: 0, y: 0 }, fill: () => path, stroke: () => path };
}

function shapesIn(data: PathData, area: Box, tolerance: number): PathShapes {
  const outline = data.outline();
  const origin = { x: area.minX, y: area.minY };
  return {
    origin,
    fill: () => canvasPath(outline.fillIn(area, tolerance), origin),
    stroke: (reach, period) =>
      canvasPath(outline.strokeIn(widen(area, reach), tolerance, period), origin),
  };
}

/** Enough for a hit test at a point. The path's `length` tells how fine its units are. */
export function shapesAt(data: PathData, { x, y }: Point, length: number): PathShapes {
  const margin = Math.min(1, length / 1000) || 1;
  return shapesIn(data, widen({ minX: x, minY: y, maxX: x, maxY: y }, margin), margin / 100);
}

/** Gives the surface's context the matrix that the shapes need. `matrix` leads from the path's space. */
export function placePath(
  surface: CanvasSurface,
  matrix: Matrix,
  data: PathData,
  bounds: Box,
  inPart = false,
): PathShapes {
  const { x, y } = scalesOf(matrix);
  const scale = Math.max(x, y);
  const shapes =
    inPart || data.text.length > MAX_WHOLE || isFar(bounds, scale)
      ? shapesIn(data, surface.areaUnder(matrix), TOLERANCE / scale)
      : wholeShapes(data);
  surface.setMatrix(multiply(matrix, translation(shapes.origin.x, shapes.origin.y)));
  return shapes;
}

export function fillPath(
  surface: CanvasSurface,
  matrix: Matrix,
  text: string,
  fillRule: CanvasFillRule | undefined,
): void {
  const data = pathDataOf(text);
  surface.context.fill(placePath(surface, matrix, data, data.measure().bounds).fill(), fillRule);
}
