/** Finds the selectable text, and the position in it, that is nearest to a point of the view. */
import {
  boxOf,
  grow,
  intersect,
  isEmpty,
  overlaps,
  rectOf,
  union,
  type Box,
  type Point,
} from '../geometry/box.js';
import { projectBox } from '../geometry/projection.js';
import { typesetOf } from '../display-list/paragraph.js';
import { lineBoxes } from '../display-list/text-layout.js';
import { pointBehind } from '../scene/query/hit-test.js';
import { itemSpace, type Space } from '../display-list/tree/spaces.js';
import { spotAt } from '../text/carets.js';
import { startOf, type Position } from './position.js';
import type { TextEntry } from './selectable-texts.js';

/** Vertical distance counts this many times more than horizontal, since lines are read across. */
const VERTICAL_WEIGHT = 4;

const boxes = new WeakMap<object, Box>();

/**
 * Returns a text's bounding box in its item's space. A plain label needs no DOM layout for that.
 */
function boxAround({ node: { primitive } }: TextEntry): Box {
  if (primitive.type === 'paragraph') {
    const { maxX: width, maxY: height } = typesetOf(primitive)!.hitBoxes[0]!;
    return boxOf({ x: primitive.x, y: primitive.y, width: width || 1, height: height || 1 });
  }
  if (!boxes.has(primitive) && primitive.type === 'text') {
    const { x, y } = primitive;
    boxes.set(primitive, lineBoxes(primitive).reduce(union, boxOf({ x, y, width: 1, height: 1 })));
  }
  return boxes.get(primitive)!;
}

/**
 * Returns each item's distance from a point of the view. With `clipped`, only the part of the item
 * that is inside its clips counts.
 */
export function distancesFrom(
  { x, y }: Point,
  entries: readonly TextEntry[],
  clipped: boolean,
): number[] {
  const spaces = new Map<object, Space>();
  return entries.map((entry) => {
    // Siblings share a space, except for an item that has a transform of its own.
    const parent = entry.node.primitive.matrix ? entry : (entry.node.parent ?? entry.layer);
    if (!spaces.has(parent)) spaces.set(parent, itemSpace(entry.layer, entry.node));
    const { toView, visible } = spaces.get(parent)!;
    const whole = projectBox(toView, boxAround(entry));
    const box = clipped ? intersect(whole, visible) : whole;
    if (isEmpty(box)) return Infinity;
    const [dx, dy] = [
      Math.max(0, box.minX - x, x - box.maxX),
      Math.max(0, box.minY - y, y - box.maxY),
    ];
    return Math.hypot(dx, dy * VERTICAL_WEIGHT);
  });
}

/** Whether an item is in a box of the view, or within half of the box's size of it. */
export function isNear(entry: TextEntry, box: Box): boolean {
  const { width, height } = rectOf(box);
  const { toView } = itemSpace(entry.layer, entry.node);
  return overlaps(projectBox(toView, boxAround(entry)), grow(box, width / 2, height / 2));
}

export function positionIn(entry: TextEntry, point: Point): Position {
  const local = pointBehind(entry.toView, point);
  return local ? { entry, ...spotAt(entry.flow, local) } : startOf(entry);
}

export function nearestPosition(
  point: Point,
  entries: readonly TextEntry[],
  clipped: boolean,
): Position | undefined {
  const distances = distancesFrom(point, entries, clipped);
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? positionIn(entries[distances.lastIndexOf(least)]!, point) : undefined;
}
