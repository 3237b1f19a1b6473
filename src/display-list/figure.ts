/**
 * A figure is one path with one style. A shape is a figure and one more for each marker, and other items give
 * figures for their outlines. So what touches an item, and how far it reaches, are each worked out in one way.
 */
import { contains, EMPTY, Extent, widen, WORLD, type Box, type Point } from '../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  isAxisAligned,
  multiply,
  pointBefore,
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
  /** Leads from the path's space to the pen's, so the stroke's width does not follow it. */
  readonly stretch?: Matrix | undefined;
  /** Leads from the pen's space to the item's. */
  readonly matrix: Matrix;
  readonly style: ShapeStyle;
}

/** Curves are followed to within this share of their size, or of the size of what they are tested against. */
const FINENESS = 1e-4;

export function pathFigure(d: string, style: ShapeStyle = {}, matrix = IDENTITY): Figure {
  const path = pathDataOf(d);
  return { path, measure: path.measure(), matrix, style };
}

/** Path data that runs clockwise from the start of the top side, as SVG's `rect` does. */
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

/** The box around a transformed box. Unlike `transformBox`, it keeps one that has no width or no height. */
export function spanOf(matrix: Matrix, box: Box): Box {
  if (box.minX > box.maxX || box.minY > box.maxY) return EMPTY;
  const corners = [box.minX, box.maxX].flatMap((x) => [box.minY, box.maxY].map((y) => ({ x, y })));
  return boundsOf(corners.map((corner) => transformPoint(matrix, corner)));
}

const sizeOf = ({ minX, minY, maxX, maxY }: Box): number => maxX - minX + (maxY - minY);

/** Whether the fill or the stroke has a point in common with `given`: a convex polygon, or a single point. */
export function touches(figure: Figure, given: Polygon): boolean {
  const { style, measure, stretch } = figure;
  const probe = given.flatMap((point) => pointBefore(figure.matrix, point) ?? []);
  if (probe.length === 0) return false;
  const outline = figure.path.outline(stretch);
  // The path's length tells how fine its units are.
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

/** The smallest box around the figures, after `outer`. It may have no width or no height. */
export function boundsOfFigures(figures: Iterable<Figure>, outer: Matrix): Box {
  const extent = new Extent();
  for (const { path, measure, stretch = IDENTITY, matrix, style } of figures) {
    const placed = multiply(outer, matrix);
    const whole = multiply(placed, stretch);
    const upright = isAxisAligned(whole);
    const pen: ShapeStyle = strokeOf(style) ? style : { strokeWidth: 0 };
    const round = pen.strokeLinecap === 'round' && pen.strokeLinejoin === 'round';
    // A round pen reaches half its width in every direction, so the path need not be followed.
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
