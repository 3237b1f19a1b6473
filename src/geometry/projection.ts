/** Perspective maps from one plane to another. Points behind the eye map to nothing. */
import { WORLD, type Box, type Point } from './box.js';
import { transformBox, type Matrix } from './matrix.js';
import { boundsOf, cornersOf, cut, valueAt, type HalfPlane, type Polygon } from './polygon.js';

/** Rows that give X, Y and W. The point comes out at `X / W, Y / W`. */
export type Projection = readonly [x: HalfPlane, y: HalfPlane, w: HalfPlane];

/** Nearer to the eye than this, nothing is drawn. */
const NEAR = 1e-6;

export function projectionOf([a, b, c, d, e, f]: Matrix): Projection {
  return [
    [a, c, e],
    [b, d, f],
    [0, 0, 1],
  ];
}

/** The same map as a matrix, if it has no perspective. */
export function affineOf([x, y, w]: Projection): Matrix | undefined {
  if (Math.abs(w[0]) + Math.abs(w[1]) > 1e-12 || w[2] < NEAR) return undefined;
  return [x[0] / w[2], y[0] / w[2], x[1] / w[2], y[1] / w[2], x[2] / w[2], y[2] / w[2]];
}

/**
 * Turns a linear function of the projected point into a function of the point before projection.
 */
export function pullBack([a, b, c]: HalfPlane, [x, y, w]: Projection): HalfPlane {
  return [
    a * x[0] + b * y[0] + c * w[0],
    a * x[1] + b * y[1] + c * w[1],
    a * x[2] + b * y[2] + c * w[2],
  ];
}

/** Applies `inner` first, then `outer`. */
export function chain(outer: Projection, inner: Projection): Projection {
  return [pullBack(outer[0], inner), pullBack(outer[1], inner), pullBack(outer[2], inner)];
}

export function determinant([[a, b, c], [d, e, f], [g, h, i]]: Projection): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** Inverts a projection. Returns `undefined` for a plane that is seen edge on. */
export function unproject(projection: Projection): Projection | undefined {
  const [[a, b, c], [d, e, f], [g, h, i]] = projection;
  const k = 1 / determinant(projection);
  const inverse: Projection = [
    [(e * i - f * h) * k, (c * h - b * i) * k, (b * f - c * e) * k],
    [(f * g - d * i) * k, (a * i - c * g) * k, (c * d - a * f) * k],
    [(d * h - e * g) * k, (b * g - a * h) * k, (a * e - b * d) * k],
  ];
  return inverse.every((row) => Number.isFinite(row[0] + row[1] + row[2])) ? inverse : undefined;
}

/** Returns `undefined` for a point behind the eye, or beyond the horizon. */
export function projectPoint([x, y, w]: Projection, point: Point): Point | undefined {
  const divisor = valueAt(w, point);
  return divisor > 0
    ? { x: valueAt(x, point) / divisor, y: valueAt(y, point) / divisor }
    : undefined;
}

/** Returns the linear approximation of the projection at a point, with no translation. */
export function linearAt(projection: Projection, point: Point): Matrix {
  const [x, y, w] = projection;
  const divisor = valueAt(w, point);
  const slope = (row: HalfPlane, axis: 0 | 1): number =>
    (row[axis] - (w[axis] * valueAt(row, point)) / divisor) / divisor;
  return [slope(x, 0), slope(y, 0), slope(x, 1), slope(y, 1), 0, 0];
}

/** The part of `box` that is in front of the eye and comes out inside `area`, before projection. */
export function visiblePart(projection: Projection, box: Box, area: Box): Polygon {
  const edges: HalfPlane[] = [
    [1, 0, -area.minX],
    [-1, 0, area.maxX],
    [0, 1, -area.minY],
    [0, -1, area.maxY],
  ];
  const [a, b, c] = projection[2];
  const inFront = cut(cornersOf(box), [a, b, c - NEAR]);
  return edges.reduce((polygon, edge) => cut(polygon, pullBack(edge, projection)), inFront);
}

export function projectPolygon(projection: Projection, polygon: Polygon): Polygon {
  return polygon.flatMap((point) => projectPoint(projection, point) ?? []);
}

export function projectBox(projection: Projection, box: Box): Box {
  const matrix = affineOf(projection);
  if (matrix) return transformBox(matrix, box);
  return boundsOf(projectPolygon(projection, visiblePart(projection, box, WORLD)));
}

/** Returns the projection's scale factor along each of the two axes, at one point. */
export function scalesAt([x, y, w]: Projection, point: Point): Point {
  const divisor = valueAt(w, point);
  const outX = valueAt(x, point) / divisor;
  const outY = valueAt(y, point) / divisor;
  const along = (axis: 0 | 1): number =>
    Math.hypot(x[axis] - outX * w[axis], y[axis] - outY * w[axis]) / divisor;
  return { x: along(0), y: along(1) };
}
