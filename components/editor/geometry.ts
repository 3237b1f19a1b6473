/** Small helpers for points, rectangles and `DOMMatrix`. */
import type { Point, Rect } from '../layer-view/core-api.js';

export type Matrix = DOMMatrixReadOnly;

/** A matrix's six numbers. Reading them from a plain object is many times faster than from a DOMMatrix. */
export type Numbers = Pick<Matrix, 'a' | 'b' | 'c' | 'd' | 'e' | 'f'>;

export const numbersOf = ({ a, b, c, d, e, f }: Numbers): Numbers => ({ a, b, c, d, e, f });

/** Differences below this are rounding errors. */
export const EPSILON = 1e-9;

export const near = (a: number, b: number): boolean => Math.abs(a - b) < EPSILON;

/** Rounds a number to nine decimal places, to keep rounding errors out of the user's items. */
export const tidy = (value: number): number => Math.round(value * 1e9) / 1e9 + 0;

export const degrees = (radians: number): number => (radians * 180) / Math.PI;

// Chromium 156 rounds the arguments of DOMMatrix's own scale() to 32 bits.
export const scaling = (x: number, y = x): DOMMatrix => new DOMMatrix([x, 0, 0, y, 0, 0]);
export const translation = (x: number, y: number): DOMMatrix => new DOMMatrix([1, 0, 0, 1, x, y]);

/** Returns `matrix` applied about the given point instead of the origin. */
export function about({ x, y }: Point, matrix: Matrix): DOMMatrix {
  return translation(x, y).multiplySelf(matrix).multiplySelf(translation(-x, -y));
}

export function apply({ a, b, c, d, e, f }: Numbers, { x, y }: Point): Point {
  return { x: a * x + c * y + e, y: b * x + d * y + f };
}

export function isTranslation({ a, b, c, d }: Matrix): boolean {
  return near(a, 1) && near(b, 0) && near(c, 0) && near(d, 1);
}

export function isIdentity(matrix: Matrix): boolean {
  return matrix.is2D && isTranslation(matrix) && near(matrix.e, 0) && near(matrix.f, 0);
}

/** Returns the direction of a matrix's x axis, in degrees clockwise. */
export const angleOf = ({ a, b }: Numbers): number => degrees(Math.atan2(b, a));

/** Whether two directions are the same, or a number of right angles apart. */
export function isSquareTo(angle: number, other: number): boolean {
  const quarters = (angle - other) / 90;
  return Math.abs(quarters - Math.round(quarters)) < 1e-6;
}

/** Returns the point at the given fractions of a rectangle's width and height. */
export function pointIn({ x, y, width, height }: Rect, across: number, down: number): Point {
  return { x: x + width * across, y: y + height * down };
}

export const middleOf = (rect: Rect): Point => pointIn(rect, 0.5, 0.5);

/** Returns the corners of `rect`, clockwise from the top left, transformed by `matrix`. */
export function cornersOf(rect: Rect, matrix: Numbers): Point[] {
  const corners = [
    pointIn(rect, 0, 0),
    pointIn(rect, 1, 0),
    pointIn(rect, 1, 1),
    pointIn(rect, 0, 1),
  ];
  return corners.map((corner) => apply(matrix, corner));
}

export function rectAround(points: readonly Point[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
