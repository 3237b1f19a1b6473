import type { Matrix } from './matrix.js';
import type { HalfPlane } from './polygon.js';
import { determinant, pullBack, unproject, type Projection } from './projection.js';

/** Sixteen numbers, in the order of CSS's `matrix3d()`. */
export type Matrix3d = readonly number[];

export function lift([a, b, c, d, e, f]: Matrix): Matrix3d {
  return [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1];
}

/** Returns the same transform as a 2D matrix, or `undefined` if it has any 3D component. */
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

/** Returns the 2D projection of the plane `z = 0` under the matrix. */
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

/** Whether the matrix is singular, for which CSS draws nothing, or shows the plane edge on. */
export function showsNothing(matrix: Matrix3d): boolean {
  const scale = Math.hypot(...matrix.slice(0, 3)) * Math.hypot(...matrix.slice(4, 7));
  return determinant3d(matrix) === 0 || Math.abs(determinant(flatten(matrix))) <= scale * 1e-12;
}

/**
 * Whether the back face shows. By CSS's rule, the inverse's third diagonal value is then negative.
 */
export function facesAway(matrix: Matrix3d): boolean {
  return determinant(flatten(matrix)) / determinant3d(matrix) < 0;
}

/** Returns the depth of the plane `z = 0` as a linear function of the projected point. */
export function depthOf(matrix: Matrix3d, projection: Projection): HalfPlane {
  const inverse = unproject(projection);
  return inverse ? pullBack(rowOf(matrix, 2), inverse) : [0, 0, -Infinity];
}
