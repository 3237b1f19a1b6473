/**
 * The camera's geometry: converts between poses and matrices, and works out the effect of bounds.
 */
import type { Box, Point } from '../geometry/box.js';
import { mix } from '../display-list/tree/easing.js';
import {
  multiply,
  inverseTransformPoint,
  transformBox,
  transformPoint,
  withOffset,
  type Matrix,
} from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';

/** The position, zoom and rotation of a view's camera. */
export interface CameraPose {
  /** The x coordinate of the world point that is in the middle of the view. */
  readonly x: number;
  /** The y coordinate of the world point that is in the middle of the view. */
  readonly y: number;
  /** The scale, in CSS pixels per unit of the world. */
  readonly zoom: number;
  /** How far the world is turned, in degrees clockwise. */
  readonly rotation: number;
}

const DEGREE = Math.PI / 180;

/** Removes rounding errors, so that a quarter turn is exact and its tiles need no resampling. */
const rounded = (value: number, to = 1e9): number => Math.round(value * to) / to + 0;

function turn(degrees: number): Matrix {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => rounded(of(degrees * DEGREE), 1e15)) as [
    number,
    number,
  ];
  return [cos, sin, 0 - sin, cos, 0, 0];
}

export const zoomOf = ([a, b, c, d]: Matrix): number =>
  Number(Math.sqrt(Math.abs(a * d - b * c)).toPrecision(15));

export const rotationOf = ([a, b]: Matrix): number => rounded(Math.atan2(b, a) / DEGREE);

export function poseOf(matrix: Matrix, { width, height }: Size): CameraPose {
  const { x, y } = inverseTransformPoint(matrix, { x: width / 2, y: height / 2 }) ?? { x: 0, y: 0 };
  const zoom = zoomOf(matrix);
  // The last digits are rounding errors. Without them, a pose reads back as it was set.
  const reach = Math.hypot(x, y, (1 + width + height) / zoom);
  const decimals = Math.max(0, Math.min(100, 14 - Math.ceil(Math.log10(reach))));
  const tidy = (value: number): number => Number(value.toFixed(decimals)) + 0;
  return { x: tidy(x), y: tidy(y), zoom, rotation: rotationOf(matrix) };
}

/**
 * Returns the matrix for a pose. It keeps any mirroring or skew in `like`, such as that of a chart
 * whose y axis points up.
 */
export function matrixOf({ x, y, zoom, rotation }: CameraPose, size: Size, like: Matrix): Matrix {
  const own = poseOf(like, size);
  const [a, b, c, d] = multiply(turn(-own.rotation), like).map((value) =>
    rounded(value / own.zoom),
  ) as [number, number, number, number];
  const shape: Matrix = own.zoom > 0 ? [a, b, c, d, 0, 0] : turn(0);
  const linear = multiply(multiply([zoom, 0, 0, zoom, 0, 0], turn(rotation)), shape);
  const middle = transformPoint(linear, { x, y });
  return withOffset(linear, size.width / 2 - middle.x, size.height / 2 - middle.y);
}

/**
 * Interpolates between two poses, with `share` from 0 to 1. The zoom changes geometrically, and the
 * middle moves so that a zoom about a point keeps that point still.
 */
export function between(from: CameraPose, to: CameraPose, share: number): CameraPose {
  const zoom = from.zoom * (to.zoom / from.zoom) ** share;
  const spread = from.zoom / to.zoom - 1;
  const along = Math.abs(spread) > 1e-6 ? (from.zoom / zoom - 1) / spread : share;
  const turned = to.rotation - from.rotation;
  return {
    x: mix(from.x, to.x, along),
    y: mix(from.y, to.y, along),
    zoom,
    rotation: from.rotation + (turned - 360 * Math.round(turned / 360)) * share,
  };
}

/** The zoom at which a box of the world just fits. Padding takes at most half of the view. */
export function zoomToFit(box: Box, rotation: number, size: Size, padding = 0): number {
  const { minX, minY, maxX, maxY } = transformBox(turn(rotation), box);
  const room = (side: number): number => Math.max(side / 2, side - 2 * padding);
  return Math.min(room(size.width) / (maxX - minX), room(size.height) / (maxY - minY));
}

/**
 * Returns how far the content has been panned past its limit, in the view's pixels. At the limit,
 * `bounds` just cover the view, or are centred in it if they are smaller.
 */
export function overshoot(matrix: Matrix, bounds: Box, { width, height }: Size): Point {
  const { minX, minY, maxX, maxY } = transformBox(matrix, bounds);
  const along = (start: number, end: number, side: number): number => {
    const past =
      end - start < side ? (start + end - side) / 2 : Math.max(0, start) + Math.min(0, end - side);
    return Math.abs(past) > 1e-6 ? past : 0;
  };
  return { x: along(minX, maxX, width), y: along(minY, maxY, height) };
}

/**
 * The limit of overscroll, in CSS pixels. A drag past the edge moves the content half as far as the
 * pointer at first, and never further than this.
 */
const STRETCH = 240;

/** Returns how far the content moves for a drag of `pull` pixels past the edge. */
export const resisted = (pull: number): number => (STRETCH * pull) / (2 * STRETCH + Math.abs(pull));

/** The inverse of `resisted`: returns the drag that moves the content this far past the edge. */
export const pullFor = (past: number): number =>
  (2 * STRETCH * past) / Math.max(1, STRETCH - Math.abs(past));
