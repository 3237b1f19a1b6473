/** The area that a stroke covers, as convex pieces. Dashes are left out: a gap counts as stroke. */
import type { Point } from './box.js';
import type { Polyline } from './outline.js';
import type { Polygon } from './polygon.js';

export interface Pen {
  /** The width of the stroke. The default is 1. */
  readonly strokeWidth?: number;
  /** The shape of the stroke's ends, as SVG's `stroke-linecap`. The default is `butt`. */
  readonly strokeLinecap?: CanvasLineCap;
  /** The shape of the stroke's corners, as SVG's `stroke-linejoin`. The default is `miter`. */
  readonly strokeLinejoin?: CanvasLineJoin;
  /** The longest miter, in stroke widths, as SVG's `stroke-miterlimit`. The default is 4. */
  readonly strokeMiterlimit?: number;
}

/** A round cap or join has a vertex at each multiple of this angle, which includes its extremes. */
const ARC_STEP = Math.PI / 32;

/** How far a stroke can be from its path. */
export function penReach(pen: Pen): number {
  const { strokeWidth = 1, strokeLinejoin = 'miter', strokeMiterlimit = 4 } = pen;
  const miter = strokeLinejoin === 'miter' ? strokeMiterlimit : 0;
  return (strokeWidth / 2) * Math.max(Math.SQRT2, miter);
}

/**
 * Yields the stroke as convex polygons, which may overlap. If the pen has no width, they are lines.
 * A segment and the join before it are skipped if `matters` is false for both of its ends.
 */
export function* strokePieces(
  { points, closed }: Polyline,
  pen: Pen,
  matters?: (point: Point) => boolean,
): Generator<Polygon> {
  const { strokeWidth = 1, strokeLinecap, strokeLinejoin = 'miter', strokeMiterlimit = 4 } = pen;
  const half = strokeWidth / 2;
  /**
   * Returns the point `ahead` half widths from `at` along `way`, and `right` half widths to the
   * right.
   */
  const beside = (at: Point, way: Point, right: number, ahead = 0): Point => ({
    x: at.x + (way.x * ahead - way.y * right) * half,
    y: at.y + (way.y * ahead + way.x * right) * half,
  });
  /** The arc on the left of a pen that turns right by `turn`. */
  const arc = (at: Point, way: Point, turn: number): Point[] => {
    const start = Math.atan2(-way.x, way.y);
    const corners: Point[] = [];
    for (let step = Math.ceil(start / ARC_STEP); step * ARC_STEP < start + turn; step++)
      corners.push(
        beside(at, { x: Math.cos(step * ARC_STEP), y: Math.sin(step * ARC_STEP) }, 0, 1),
      );
    return corners;
  };
  const back = ({ x, y }: Point): Point => ({ x: -x, y: -y });
  const cap = (at: Point, way: Point): Polygon => {
    const square = [beside(at, way, -1, 1), beside(at, way, 1, 1)];
    const end = strokeLinecap === 'round' ? arc(at, way, Math.PI) : square;
    return [beside(at, way, -1), ...end, beside(at, way, 1)];
  };
  const join = (at: Point, from: Point, to: Point): Polygon => {
    const [sin, cos] = [from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y];
    // A left turn is a right turn when it is gone through backwards.
    if (sin < 0) return join(at, back(to), back(from));
    const mitered = strokeLinejoin === 'miter' && strokeMiterlimit ** 2 * (1 + cos) >= 2;
    const tip = mitered ? [beside(at, from, -1, sin / (1 + cos))] : [];
    const outside =
      strokeLinejoin === 'round' ? arc(at, from, Math.abs(Math.atan2(sin, cos))) : tip;
    return [at, beside(at, from, -1), ...outside, beside(at, to, -1)];
  };

  const start = { x: points[0]!, y: points[1]! };
  let from = start;
  let [firstWay, lastWay]: (Point | undefined)[] = [];
  for (let at = 2; at < points.length; at += 2) {
    const to = { x: points[at]!, y: points[at + 1]! };
    const length = Math.sqrt((to.x - from.x) ** 2 + (to.y - from.y) ** 2);
    if (length === 0) continue;
    const way = { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
    if (!matters || matters(from) || matters(to)) {
      if (lastWay) yield join(from, lastWay, way);
      yield [beside(from, way, -1), beside(to, way, -1), beside(to, way, 1), beside(from, way, 1)];
    }
    firstWay ??= way;
    from = to;
    lastWay = way;
  }
  if (closed && firstWay) {
    yield join(start, lastWay!, firstWay);
  } else if (strokeLinecap && strokeLinecap !== 'butt') {
    // A line with no length has its caps, as if it ran to the right.
    yield cap(start, back(firstWay ?? { x: 1, y: 0 }));
    yield cap(from, lastWay ?? { x: 1, y: 0 });
  }
}
