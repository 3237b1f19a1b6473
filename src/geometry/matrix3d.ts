import type { Matrix } from './matrix.js';
import type { HalfPlane } from './polygon.js';
import { determinant, pullBack, unproject, type Projection } from './projection.js';

/** Sixteen numbers, in the order of CSS's `matrix3d()`. */
export type Matrix3d = readonly number[];

export function lift([a, b, c, d, e, f]: Matrix): Matrix3d {
  return [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1];
}

/** The same transform in 2D, if it leaves depth alone. */
export function lower(matrix: Matrix3d): Matrix | undefined {
  const flat: Matrix = [matrix[0]!, matrix[1]!, matrix[4]!, matrix[5]!, matrix[12]!, matrix[13]!];
  return lift(flat).every((value, index) => value === matrix[index]) ? flat : undefined;
}

/** Applies `inner` first, then `outer`. An absent matrix is the identity. */
export function multiply3d(outer: Matrix3d | undefined, inner: Matrix3d | undefined): Matrix3d {
  if (!outer || !inner) return outer ?? inner ?? lift([1, 0, 0, 1, 0, 0]);
  return inner.map((_, index) => {
    const row = index % 4;
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += outer[k * 4 + row]! * inner[index - row + k]!;
    return sum;
  });
}

function rowOf(matrix: Matrix3d, row: number): HalfPlane {
  return [matrix[row]!, matrix[4 + row]!, matrix[12 + row]!];
}

/** Where the plane `z = 0` is seen. */
export function flatten(matrix: Matrix3d): Projection {
  return [rowOf(matrix, 0), rowOf(matrix, 1), rowOf(matrix, 3)];
}

function determinant3d(matrix: Matrix3d): number {
  let sum = 0;
  for (let row = 0; row < 4; row++) {
    const others = [0, 1, 2, 3].filter((other) => other !== row);
    const minor = others.map((other) => rowOf(matrix, other)) as unknown as Projection;
    sum += (row % 2 ? -1 : 1) * matrix[8 + row]! * determinant(minor);
  }
  return sum;
}

/** CSS draws nothing through a matrix that cannot be undone, and a plane seen edge on has no area. */
export function showsNothing(matrix: Matrix3d): boolean {
  const scale = Math.hypot(...matrix.slice(0, 3)) * Math.hypot(...matrix.slice(4, 7));
  return determinant3d(matrix) === 0 || Math.abs(determinant(flatten(matrix))) <= scale * 1e-12;
}

/** By CSS's rule: the inverse's third diagonal value is negative. */
export function facesAway(matrix: Matrix3d): boolean {
  return determinant(flatten(matrix)) / determinant3d(matrix) < 0;
}

/** How near the plane `z = 0` is at each point where it is seen, through `projection`. */
export function depthOf(matrix: Matrix3d, projection: Projection): HalfPlane {
  const inverse = unproject(projection);
  return inverse ? pullBack(rowOf(matrix, 2), inverse) : [0, 0, -Infinity];
}
