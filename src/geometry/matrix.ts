import { EMPTY, isEmpty, type Box, type Point } from './box.js';

/** A 2D transform, in the order of CSS's `matrix()`. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** Applies `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d, e, f] = outer;
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    a * inner[4] + c * inner[5] + e,
    b * inner[4] + d * inner[5] + f,
  ];
}

/** Returns `undefined` for a singular matrix, through which nothing is drawn. */
export function invert([a, b, c, d, e, f]: Matrix): Matrix | undefined {
  const scale = 1 / (a * d - b * c);
  const inverse: Matrix = [
    d * scale,
    -b * scale,
    -c * scale,
    a * scale,
    (c * f - d * e) * scale,
    (b * e - a * f) * scale,
  ];
  return inverse.every(Number.isFinite) ? inverse : undefined;
}

export function withOffset([a, b, c, d]: Matrix, x: number, y: number): Matrix {
  return [a, b, c, d, x, y];
}

export function sameMatrix(first: Matrix, second: Matrix): boolean {
  return first.every((value, index) => value === second[index]);
}

/** The smallest box around the transformed box. */
export function transformBox(matrix: Matrix, box: Box): Box {
  if (isEmpty(box)) return EMPTY;
  const x1 = matrix[0] * box.minX;
  const x2 = matrix[0] * box.maxX;
  const x3 = matrix[2] * box.minY;
  const x4 = matrix[2] * box.maxY;
  const y1 = matrix[1] * box.minX;
  const y2 = matrix[1] * box.maxX;
  const y3 = matrix[3] * box.minY;
  const y4 = matrix[3] * box.maxY;
  return {
    minX: Math.min(x1, x2) + Math.min(x3, x4) + matrix[4],
    minY: Math.min(y1, y2) + Math.min(y3, y4) + matrix[5],
    maxX: Math.max(x1, x2) + Math.max(x3, x4) + matrix[4],
    maxY: Math.max(y1, y2) + Math.max(y3, y4) + matrix[5],
  };
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y = x): Matrix {
  return [x, 0, 0, y, 0, 0];
}

export function transformPoint([a, b, c, d, e, f]: Matrix, { x, y }: Point): Point {
  return { x: a * x + c * y + e, y: b * x + d * y + f };
}

/** Returns the point that `matrix` maps to `point`, or `undefined` if the matrix is singular. */
export function inverseTransformPoint(matrix: Matrix, point: Point): Point | undefined {
  if (matrix === IDENTITY) return point;
  const scale = 1 / (matrix[0] * matrix[3] - matrix[1] * matrix[2]);
  const x = point.x - matrix[4];
  const y = point.y - matrix[5];
  return Number.isFinite(scale)
    ? { x: (matrix[3] * x - matrix[2] * y) * scale, y: (matrix[0] * y - matrix[1] * x) * scale }
    : undefined;
}

/** Returns the matrix's scale factor along each of the two axes. */
export function scalesOf([a, b, c, d]: Matrix): Point {
  return { x: Math.hypot(a, b), y: Math.hypot(c, d) };
}

/** Returns the largest factor by which the matrix scales a length, in any direction. */
export function greatestScale([a, b, c, d]: Matrix): number {
  return (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
}

/** A quarter turn, or a rotation and its inverse, leaves rounding errors where zeros should be. */
function negligible(small: number, large: number): boolean {
  return Math.abs(small) <= Math.abs(large) * 1e-9;
}

/** Whether the matrix only scales, mirrors and translates, with no rotation or skew. */
export function isUpright(matrix: Matrix): boolean {
  return negligible(matrix[1], matrix[0]) && negligible(matrix[2], matrix[3]);
}

/** Whether the matrix maps boxes to boxes, so that their edges can be snapped to pixels. */
export function isAxisAligned(matrix: Matrix): boolean {
  return (
    isUpright(matrix) || (negligible(matrix[0], matrix[1]) && negligible(matrix[3], matrix[2]))
  );
}

/**
 * Returns the quarter turns and mirroring of an axis-aligned matrix, without its scale and offset.
 */
export function turnOf(matrix: Matrix): Matrix {
  const [a, b, c, d] = matrix;
  if (!isUpright(matrix)) return [0, Math.sign(b), Math.sign(c), 0, 0, 0];
  return a > 0 && d > 0 ? IDENTITY : [Math.sign(a), 0, 0, Math.sign(d), 0, 0];
}
