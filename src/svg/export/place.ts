/**
 * A `WriteContext` is the context in which something is written: the file, the current transform and the
 * visible area. The _written coordinates_ are the numbers that go into the markup. They are the
 * scene's coordinates minus `origin`. _File pixels_ are the SVG's pixels at its natural size.
 */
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

/**
 * Renderers use 32-bit floats, so coordinates this many pixels from their origin get a new origin.
 */
export const FAR = 2 ** 20;

export const ORIGIN: Point = { x: 0, y: 0 };

export interface WriteContext {
  readonly file: SvgFile;
  /** The matrix from written coordinates to file pixels, measured from the file's top left. */
  readonly matrix: Matrix;
  /** A box around everything that can affect the output, in written coordinates. */
  readonly area: Box;
  /** The point of the scene's coordinates that is written as 0, 0. */
  readonly origin: Point;
}

/**
 * Returns the place inside something that `matrix` transforms, and the transform to write for it.
 * Returns `undefined` if the matrix is singular.
 */
export function enter<Outer extends WriteContext>(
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

/** Returns the matrix from scene coordinates to file pixels. */
export function sceneMatrix({ matrix, origin }: WriteContext): Matrix {
  return multiply(matrix, translation(-origin.x, -origin.y));
}

/** Returns the place's `area` in scene coordinates. */
export function sceneArea({ area, origin }: WriteContext): Box {
  return translate(area, origin.x, origin.y);
}

/** Returns the device pixels per written unit, on a screen whose pixel ratio is `file.scale`. */
export function densityOf({ file, matrix }: WriteContext): Point {
  const { x, y } = scalesOf(matrix);
  return { x: x * file.scale, y: y * file.scale };
}
