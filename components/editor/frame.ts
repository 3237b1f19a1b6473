/**
 * The selection frame, which is the rectangle around the selected items, and the matrices that
 * result from dragging its handles. Everything is in world coordinates.
 */
import type { Point, Rect } from '../layer-view/core-api.js';
import {
  about,
  apply,
  cornersOf,
  EPSILON,
  isSquareTo,
  middleOf,
  numbersOf,
  pointIn,
  rectAround,
  scaling,
  type Matrix,
} from './geometry.js';
import type { Placement } from './placement.js';

export interface Frame {
  /** The frame's rectangle, before it is rotated by `turn`. */
  readonly box: Rect;
  readonly turn: Matrix;
  /**
   * Whether any item is at an oblique angle to the frame, so that scaling along only one axis would
   * shear it.
   */
  readonly mixed: boolean;
}

/** A handle's position, as fractions of the frame's width and height: 0, 0.5 or 1. */
export type Handle = readonly [across: number, down: number];

/** Returns the frame around the items. If they share a rotation, the frame has that rotation. */
export function frameAround(placements: readonly Placement[]): Frame | undefined {
  if (placements.length === 0) return undefined;
  const angles = placements.map(({ angle }) => angle);
  const mixed = angles.some((angle) => !isSquareTo(angle, angles[0]!));
  const upright = mixed || (angles.length > 1 && isSquareTo(angles[0]!, 0));
  const turn = new DOMMatrix().rotateSelf(upright ? 0 : angles[0]);
  const back = numbersOf(turn.inverse());
  const corners = placements.flatMap(({ corners }) => corners.map((each) => apply(back, each)));
  return { box: rectAround(corners), turn, mixed };
}

export const centerOf = ({ box, turn }: Frame): Point => apply(turn, middleOf(box));

export const boundsOf = ({ box, turn }: Frame): Rect => rectAround(cornersOf(box, turn));

export function placeOf({ box, turn }: Frame, handle: Handle): Point {
  return apply(turn, pointIn(box, ...handle));
}

export function frameContains({ box, turn }: Frame, point: Point): boolean {
  const { x, y } = apply(turn.inverse(), point);
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export interface ResizeRules {
  readonly keepRatio: boolean;
  readonly fromCenter: boolean;
  /** The minimum length of a side, which also stops the frame from flipping. */
  readonly least: number;
}

/** Returns the matrix that moves a handle as near to `to` as the rules allow. */
export function resizing(frame: Frame, handle: Handle, to: Point, rules: ResizeRules): Matrix {
  const { box, turn } = frame;
  const back = turn.inverse();
  const from = pointIn(box, ...handle);
  const fixed = rules.fromCenter ? middleOf(box) : pointIn(box, 1 - handle[0], 1 - handle[1]);
  const wanted = apply(back, to);
  const scaleAlong = (axis: 'x' | 'y', length: number): number | undefined => {
    const reach = from[axis] - fixed[axis];
    if (Math.abs(reach) < EPSILON) return undefined;
    return Math.max((wanted[axis] - fixed[axis]) / reach, Math.min(1, rules.least / length));
  };
  let [across, down] = [scaleAlong('x', box.width), scaleAlong('y', box.height)];
  if (rules.keepRatio) across = down = Math.max(across ?? 0, down ?? 0) || 1;
  const stretch = about(fixed, scaling(across ?? 1, down ?? 1));
  return turn.multiply(stretch).multiplySelf(back);
}

export function rotating(frame: Frame, angle: number): Matrix {
  return about(centerOf(frame), new DOMMatrix().rotateSelf(angle));
}
