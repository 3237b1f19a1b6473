/** Where in the file something is being written. */
import { translate, type Box, type Point } from '../../geometry/box.js';
import {
  invert,
  multiply,
  scalesOf,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { SvgFile } from './svg-file.js';

/** A renderer has 32 bits, so coordinates this many pixels from their origin are given a new one. */
export const FAR = 2 ** 20;

export const ORIGIN: Point = { x: 0, y: 0 };

export interface Place {
  readonly file: SvgFile;
  /** From the coordinates that are written to pixels of the file's size, counted from its top left. */
  readonly matrix: Matrix;
  /** Holds all that can affect the picture, in the coordinates that are written. */
  readonly area: Box;
  /** The point of the scene's coordinates that is written as 0, 0. */
  readonly origin: Point;
}

/**
 * The place inside something that `matrix` transforms, and the transform to write for it. Gives nothing if
 * the matrix is singular.
 */
export function enter<Outer extends Place>(
  outer: Outer,
  matrix: Matrix,
): [inner: Outer, transform: Matrix] | undefined {
  const toOuter = multiply(translation(-outer.origin.x, -outer.origin.y), matrix);
  const back = invert(toOuter);
  if (!back) return undefined;
  const area = transformBox(back, outer.area);
  const [, , , , left, top] = multiply(outer.matrix, toOuter);
  const far = Math.max(Math.abs(left), Math.abs(top)) > FAR;
  const origin = far ? { x: Math.round(area.minX), y: Math.round(area.minY) } : ORIGIN;
  const transform = multiply(toOuter, translation(origin.x, origin.y));
  const inner = {
    ...outer,
    matrix: multiply(outer.matrix, transform),
    area: translate(area, -origin.x, -origin.y),
    origin,
  };
  return [inner, transform];
}

/** Gives the matrix from the scene's coordinates to pixels of the file's size. */
export function sceneMatrix({ matrix, origin }: Place): Matrix {
  return multiply(matrix, translation(-origin.x, -origin.y));
}

/** What can affect the picture, in the scene's coordinates. */
export function sceneArea({ area, origin }: Place): Box {
  return translate(area, origin.x, origin.y);
}

/** The device pixels in a unit, on a screen that has the file's scale. */
export function densityOf({ file, matrix }: Place): Point {
  const { x, y } = scalesOf(matrix);
  return { x: x * file.scale, y: y * file.scale };
}
