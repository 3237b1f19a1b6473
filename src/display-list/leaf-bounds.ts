/**
 * Computes a leaf's bounds, allowing for the clips, transform and hit width that any leaf may have.
 */
import { intersect, widen, WORLD, type Box } from '../geometry/box.js';
import { multiply, transformBox, type Matrix } from '../geometry/matrix.js';
import { boundsOfFigures, boxFigure, spanOf, type Figure } from './figure.js';
import { kindOf } from './item-kind.js';
import { clipBounds } from './tree/spatial.js';
import type { LeafPrimitive } from './updates.js';

export function clipped(box: Box, { clips }: LeafPrimitive): Box {
  return clips ? intersect(box, clipBounds(clips)) : box;
}

/** Transforms a box from the leaf's own space to its parent's. */
export function placed(box: Box, { matrix }: LeafPrimitive): Box {
  return matrix ? transformBox(matrix, box) : box;
}

/** Returns how far beyond its bounds the leaf is painted or hit, in the view's pixels. */
export function viewReachOf(leaf: LeafPrimitive): number {
  const reach = kindOf(leaf).viewReach?.(leaf);
  return reach === undefined ? 0 : Math.max(reach, (leaf.hitWidth ?? 0) / 2);
}

/**
 * Returns cheap, possibly loose bounds of what the leaf paints or is hit on, in its parent's space.
 */
export function indexedBounds(leaf: LeafPrimitive): Box {
  const kind = kindOf(leaf);
  let box = kind.bounds(leaf);
  if (leaf.hitWidth && kind.viewReach?.(leaf) === undefined) box = widen(box, leaf.hitWidth / 2);
  return placed(clipped(box, leaf), leaf);
}

/** Returns the leaf's figures. `toView` and `area` are as for `ItemKind.figures`. */
export function figuresOf(
  leaf: LeafPrimitive,
  toView: Matrix | undefined,
  area: Box,
): Iterable<Figure> {
  const kind = kindOf(leaf);
  if (kind.figures) return kind.figures(leaf, toView, area);
  const box = kind.ink?.(leaf) ?? kind.bounds(leaf);
  return box.minX <= box.maxX && box.minY <= box.maxY ? [boxFigure(box)] : [];
}

/**
 * Returns the tight bounding box of what the leaf paints. `outer` maps its parent's space to the
 * result's, and `inView` says that this is the view's space. The box may have no width or no
 * height.
 */
export function tightBounds(leaf: LeafPrimitive, outer: Matrix, inView?: boolean): Box {
  const kind = kindOf(leaf);
  const matrix = leaf.matrix ? multiply(outer, leaf.matrix) : outer;
  const toView = inView ? matrix : undefined;
  const box = kind.figures
    ? (kind.boundsUnder?.(leaf, matrix, toView) ??
      boundsOfFigures(kind.figures(leaf, toView, WORLD), matrix))
    : transformBox(matrix, kind.ink?.(leaf) ?? kind.bounds(leaf));
  return leaf.clips ? intersect(box, spanOf(matrix, clipBounds(leaf.clips))) : box;
}
