/**
 * Computes tight bounds of items and groups. Each leaf is measured under its whole transform, so a
 * rotated group's box is no larger than its contents.
 */
import { EMPTY, encloses, Extent, intersect, isEmpty, type Box } from '../../geometry/box.js';
import { multiply, transformBox, type Matrix } from '../../geometry/matrix.js';
import { spanOf } from '../figure.js';
import { tightBounds } from '../leaf-bounds.js';
import type { GroupNode, ItemNode } from './item-index.js';
import { clipBounds, hasDepth, paintedBounds } from './spatial.js';

/** Whether the group's children lie in its parent's plane. */
export function isFlat({ effects }: GroupNode): boolean {
  return !effects.matrix3d && !hasDepth(effects);
}

/** Whether a box has a position. Unlike a non-empty box, it may have no width or no height. */
export function exists({ minX, minY, maxX, maxY }: Box): boolean {
  return minX <= maxX && minY <= maxY;
}

/**
 * Returns an item's tight bounds. `outer` maps its parent's space to the result's, and `inView`
 * says that this is the view's space.
 */
export function itemBounds(node: ItemNode, outer: Matrix, inView = false): Box {
  if (!node.effects) {
    const box = tightBounds(node.primitive, outer, inView);
    return exists(box) ? box : EMPTY;
  }
  const { filter, backdrop, clips } = node.effects;
  if (!isFlat(node) || (filter ?? backdrop))
    return transformBox(outer, paintedBounds(node, undefined, true));
  const matrix = multiply(outer, node.effects.matrix);
  const extent = new Extent();
  const trusted = !inView || node.children.viewReach === 0;
  for (const child of node.children.search()) {
    const rough = transformBox(matrix, paintedBounds(child));
    if (isEmpty(rough) || (trusted && encloses(extent, rough))) continue;
    extent.add(itemBounds(child, matrix, inView));
  }
  const box = clips ? intersect(extent, spanOf(matrix, clipBounds(clips))) : extent;
  return exists(box) ? box : EMPTY;
}
