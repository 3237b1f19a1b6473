/**
 * Tests whether a leaf is hit at a point, within a radius of it, or on its outline as widened by
 * `hitWidth`.
 */
import { touches, type Figure } from '../../display-list/figure.js';
import { kindOf } from '../../display-list/item-kind.js';
import { figuresOf } from '../../display-list/leaf-bounds.js';
import type { LeafPrimitive } from '../../display-list/updates.js';
import { widen, type Point } from '../../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  invert,
  transformPoint,
  withOffset,
  type Matrix,
} from '../../geometry/matrix.js';
import { boundsOf, type Polygon } from '../../geometry/polygon.js';

/** A polygon of so many sides is within half a percent of its circle. */
const SIDES = 32;

/** Returns a polygon around `point` that `toView` maps to a circle of `radius` in the view. */
export function circleAround(point: Point, radius: number, toView: Matrix): Polygon {
  const back = withOffset(invert(toView) ?? IDENTITY, point.x, point.y);
  return Array.from({ length: SIDES }, (_, corner) => {
    const angle = (corner * 2 * Math.PI) / SIDES;
    return transformPoint(back, { x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
  });
}

/**
 * Whether the leaf is hit. `point` is in the leaf's own space, `radius` is in the view's pixels,
 * and `toView` maps the one space to the other.
 */
export function hitsLeaf(
  leaf: LeafPrimitive,
  point: Point,
  radius: number,
  toView: Matrix | undefined,
): boolean {
  const kind = kindOf(leaf);
  const { hitWidth = 0 } = leaf;
  if (!kind.hits) return false;
  if (kind.hits(leaf, point, toView)) return true;
  if (radius === 0 && hitWidth === 0) return false;
  const probe = radius > 0 ? circleAround(point, radius, toView!) : [point];
  const inView = kind.viewReach?.(leaf) !== undefined;
  const unit = inView ? greatestScale(invert(toView!) ?? IDENTITY) : 1;
  const round = { strokeLinecap: 'round', strokeLinejoin: 'round' } as const;
  const style: Figure['style'] = { fill: 'none', stroke: '#000', strokeWidth: hitWidth, ...round };
  for (const figure of figuresOf(leaf, toView, widen(boundsOf(probe), (hitWidth / 2) * unit))) {
    if (touches(figure, probe) || (hitWidth > 0 && touches({ ...figure, style }, probe)))
      return true;
  }
  return false;
}
