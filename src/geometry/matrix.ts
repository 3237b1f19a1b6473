import { EMPTY, isEmpty, type Box } from './box.js';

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

/** Gives `undefined` for a matrix that flattens the plane, which draws nothing. */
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
