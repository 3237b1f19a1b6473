/**
 * A figure is one path with one style. A shape consists of one figure, plus one for each marker,
 * and other items describe their outlines as figures. So intersection tests and tight bounds are
 * each written once, for all types of item.
 */
import { contains, EMPTY, Extent, widen, WORLD, type Box, type Point } from '../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  isAxisAligned,
  multiply,
  inverseTransformPoint,
  transformPoint,
  translation,
  type Matrix,
} from '../geometry/matrix.js';
import type { PathMeasure } from '../geometry/path-measure.js';
import { boundsOf, edgesOf, meets, windingOf, type Polygon } from '../geometry/polygon.js';
import type { RoundedBox } from '../geometry/rounded-box.js';
import { penReach, strokePieces } from '../geometry/stroke.js';
import { pathDataOf, type PathForms } from './paths.js';
import { fillOf, strokeOf, type ShapeStyle } from './shapes.js';

export interface Figure {
  readonly path: PathForms;
  readonly measure: PathMeasure;
  /** Maps the path's space to the pen's space. It does not affect the stroke's width. */
  readonly stretch?: Matrix | undefined;
  /** Maps the pen's space, in which the stroke is measured, to the item's space. */
  readonly matrix: Matrix;
  readonly style: ShapeStyle;
}

/**
 * The tolerance for flattening curves, as a fraction of their size or of the size of the area that
 * they are tested against.
 */
const FINENESS = 1e-4;

export function pathFigure(d: string, style: ShapeStyle = {}, matrix = IDENTITY): Figure {
  const path = pathDataOf(d);
  return { path, measure: path.measure(), matrix, style };
}

/**
 * Returns a rounded box as path data, clockwise from the start of its top side like SVG's `rect`.
 */
export function dataOfShape({ minX, minY, maxX, maxY, corners: [a, b, c, d] }: RoundedBox): string {
  const turn = ({ x, y }: typeof a, right: number, down: number): string =>
    x > 0 ? `a${x} ${y} 0 0 1 ${x * right} ${y * down}` : '';
  const top = `M${minX + a.x} ${minY}H${maxX - b.x}${turn(b, 1, 1)}V${maxY - c.y}${turn(c, -1, 1)}`;
  return `${top}H${minX + d.x}${turn(d, -1, -1)}V${minY + a.y}${turn(a, 1, -1)}Z`;
}

export function boxFigure({ minX, minY, maxX, maxY }: Box, matrix = IDENTITY): Figure {
  const d = `M0 0H${maxX - minX}V${maxY - minY}H0Z`;
  return pathFigure(d, {}, multiply(matrix, translation(minX, minY)));
}

/**
 * Returns the bounding box of a transformed box. Unlike `transformBox`, it does not treat a box
 * with no width or no height as empty.
 */
export function spanOf(matrix: Matrix, box: Box): Box {
  if (box.minX > box.maxX || box.minY > box.maxY) return EMPTY;
  const corners = [box.minX, box.maxX].flatMap((x) => [box.minY, box.maxY].map((y) => ({ x, y })));
  return boundsOf(corners.map((corner) => transformPoint(matrix, corner)));
}

const sizeOf = ({ minX, minY, maxX, maxY }: Box): number => maxX - minX + (maxY - minY);

/**
 * Whether the figure's fill or stroke intersects `given`, which is a convex polygon or a single
 * point.
 */
export function touches(figure: Figure, given: Polygon): boolean {
  const { style, measure, stretch } = figure;
  const probe = given.flatMap((point) => inverseTransformPoint(figure.matrix, point) ?? []);
  if (probe.length === 0) return false;
  const outline = figure.path.outline(stretch);
  // The margin shrinks for a short path, which probably uses small units.
  const margin = Math.min(1, measure.length / 1000) || 1;
  const area = widen(boundsOf(probe), margin);
  const tolerance = margin / 100 + sizeOf(area) * FINENESS;
  const anyMeets = (pieces: Iterable<Polygon>): boolean => {
    for (const piece of pieces) if (meets(piece, probe)) return true;
    return false;
  };
  if (fillOf(style)) {
    const loops = outline.fillIn(area, tolerance).map(({ points }) => points);
    const winding = loops.reduce((sum, loop) => sum + windingOf(loop, probe[0]!), 0);
    if (style.fillRule === 'evenodd' ? winding % 2 : winding) return true;
    if (loops.some((loop) => anyMeets(edgesOf(loop)))) return true;
  }
  if (!strokeOf(style)) return false;
  const lines = outline.strokeIn(widen(area, penReach(style)), tolerance, 0);
  return lines.some((line) => anyMeets(strokePieces(line, style)));
}

/**
 * Returns the tight bounding box of the figures, transformed by `outer`. It may have no width or no
 * height.
 */
export function boundsOfFigures(figures: Iterable<Figure>, outer: Matrix): Box {
  const extent = new Extent();
  for (const { path, measure, stretch = IDENTITY, matrix, style } of figures) {
    const placed = multiply(outer, matrix);
    const whole = multiply(placed, stretch);
    const upright = isAxisAligned(whole);
    const pen: ShapeStyle = strokeOf(style) ? style : { strokeWidth: 0 };
    const round = pen.strokeLinecap === 'round' && pen.strokeLinejoin === 'round';
    // A round pen reaches half its width in every direction, so the path's bounds are enough.
    if (upright && isAxisAligned(placed) && (round || pen !== style)) {
      extent.add(
        spanOf(placed, widen(spanOf(stretch, measure.bounds), (pen.strokeWidth ?? 1) / 2)),
      );
      continue;
    }
    if (upright) extent.add(spanOf(whole, measure.bounds));
    const tolerance = sizeOf(spanOf(stretch, measure.bounds)) * FINENESS;
    const reach = penReach(pen) * greatestScale(placed);
    const nearEdge = (point: Point): boolean =>
      !contains(widen(extent, -reach), transformPoint(placed, point));
    for (const line of path.outline(stretch).strokeIn(WORLD, tolerance, 0)) {
      for (const piece of strokePieces(line, pen, nearEdge))
        extent.add(boundsOf(piece.map((corner) => transformPoint(placed, corner))));
    }
  }
  return extent;
}
