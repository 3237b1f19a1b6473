/** Computes the range of a scroll frame's offset, and the offset of a sticky layer. */
import { boxOf, union, type Box, type Point } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { ScrollFrame } from '../display-item.js';
import type { LayerNode } from './layer-node.js';

export const ORIGIN: Point = { x: 0, y: 0 };

/**
 * Returns the least and greatest scroll offsets. The least is negative if there is content above or
 * to the left of the frame.
 */
export function scrollRange(frame: ScrollFrame): Box {
  const port = boxOf(frame);
  const { minX, minY, maxX, maxY } = union(port, boxOf({ ...frame, ...frame.content }));
  return {
    minX: minX - port.minX,
    minY: minY - port.minY,
    maxX: maxX - port.maxX,
    maxY: maxY - port.maxY,
  };
}

export function clampOffset(frame: ScrollFrame | null | undefined, { x, y }: Point): Point {
  if (!frame) return ORIGIN;
  const { minX, minY, maxX, maxY } = scrollRange(frame);
  return { x: Math.max(minX, Math.min(maxX, x)), y: Math.max(minY, Math.min(maxY, y)) };
}

type Span = readonly [start: number, end: number];

/**
 * Returns the shift along one axis that keeps a span inside `room` without leaving `within`. If the
 * span is larger than `room`, its start edge wins.
 */
function push([start, end]: Span, room: Span, within: Span): number {
  const back = Math.min(0, Math.max(room[1] - end, within[0] - start));
  return back + Math.max(0, Math.min(room[0] - start, within[1] - end) - back);
}

/** How far a sticky layer is moved, in its parent's space. */
export function stickyOffset(node: LayerNode): Point {
  const { sticky } = node.properties;
  let toContents: Matrix = IDENTITY;
  let scroller = node.parent;
  for (; sticky && scroller && !scroller.properties.scroll; scroller = scroller.parent) {
    const { x, y } = stickyOffset(scroller);
    toContents = multiply(multiply(translation(x, y), scroller.effects.matrix), toContents);
  }
  const fromContents = invert(toContents);
  if (!sticky || !scroller || !fromContents) return ORIGIN;

  const { x, y } = scroller.scrollOffset;
  const port = transformBox(
    multiply(fromContents, translation(x, y)),
    boxOf(scroller.properties.scroll!),
  );
  const box = transformBox(node.effects.matrix, boxOf(sticky));
  const { top = -Infinity, right = -Infinity, bottom = -Infinity, left = -Infinity } = sticky;
  const within = sticky.within
    ? boxOf(sticky.within)
    : { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };
  return {
    x:
      push(
        [box.minX, box.maxX],
        [port.minX + left, port.maxX - right],
        [within.minX, within.maxX],
      ) || 0,
    y:
      push(
        [box.minY, box.maxY],
        [port.minY + top, port.maxY - bottom],
        [within.minY, within.maxY],
      ) || 0,
  };
}
