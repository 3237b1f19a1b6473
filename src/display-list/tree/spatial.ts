/**
 * Layers and groups are both containers in one spatial tree, so bounds, planning and hit testing
 * are each written once. The page and the compositor keep the same tree.
 */
import { boxOf, EMPTY, intersect, union, WORLD, type Box } from '../../geometry/box.js';
import { IDENTITY, transformBox, type Matrix } from '../../geometry/matrix.js';
import {
  facesAway,
  flatten,
  lift,
  multiply3d,
  showsNothing,
  type Matrix3d,
} from '../../geometry/matrix3d.js';
import { projectBox } from '../../geometry/projection.js';
import type { ClipShape, Effects } from '../effects.js';
import { filterBounds } from '../filter-graph.js';
import { boundsOfPath } from '../paths.js';

/**
 * Planes whose depths differ by less than this count as coplanar, and keep their painting order.
 */
export const SAME_DEPTH = 1e-3;

/** Flat content that lies in its container's plane. */
export interface LeafContent {
  readonly effects: undefined;
  /** Returns a box around what the content paints, which may be loose. */
  bounds(): Box;
  /** Like `bounds()`, but measures text and strokes, which takes longer. */
  inkBounds(): Box;
}

export interface ContainerNode {
  readonly effects: Effects;
  /**
   * Returns the children, bottom first. Those that cannot touch `area` may be left out, unless the
   * container has depth. Passing `matrix` means that they are wanted only for drawing under that
   * transform.
   */
  parts(area?: Box, matrix?: Matrix): readonly Part[];
  /**
   * Returns the bounds of the parts from an index, which is faster than asking each. It is valid
   * only for a container with no depth.
   */
  indexedBounds?(ink: boolean): Box;
}

export type Part = LeafContent | ContainerNode;

/**
 * Whether a container has perspective or preserves 3D, so that its children's positions in its
 * plane are not enough to tell where they appear.
 */
export function hasDepth({ perspective, preserve3d }: Effects): boolean {
  return perspective !== undefined || preserve3d === true;
}

export function clipBounds(clips: readonly ClipShape[] = []): Box {
  return clips.reduce((box, clip) => {
    if (clip.invert) return box;
    const own = 'path' in clip ? boundsOfPath(clip.path) : boxOf(clip);
    return intersect(box, transformBox(clip.matrix ?? IDENTITY, own));
  }, WORLD);
}

/**
 * Combines a container's transform with the 3D transform `above` it. Returns `undefined` if
 * everything is flat, so that `effects.matrix` is enough.
 */
export function matrix3dOf(effects: Effects, above: Matrix3d | undefined): Matrix3d | undefined {
  const { matrix, matrix3d, preserve3d } = effects;
  return above || matrix3d || preserve3d ? multiply3d(above, matrix3d ?? lift(matrix)) : undefined;
}

export function isUnseen(matrix: Matrix3d, { hideBack }: Effects): boolean {
  return showsNothing(matrix) || (hideBack === true && facesAway(matrix));
}

/** Parts that share one plane of a 3D context: a container that flattens, or a run of leaves. */
export interface Plane {
  readonly matrix: Matrix3d;
  readonly parts: Part[];
  /** The containers from the context's root down to the parts' parent. */
  readonly within: readonly ContainerNode[];
}

/**
 * Returns the planes of a container that preserves 3D, in painting order. `matrix` is the
 * container's accumulated transform.
 */
export function planesOf(
  container: ContainerNode,
  matrix: Matrix3d,
  outer: readonly ContainerNode[] = [],
): Plane[] {
  const within = [...outer, container];
  const above = multiply3d(matrix, container.effects.perspective);
  const planes: Plane[] = [];
  let sheets: Plane | undefined;
  for (const part of container.parts()) {
    if (!part.effects) {
      if (!sheets && !isUnseen(matrix, container.effects))
        planes.push((sheets = { matrix, parts: [], within }));
      sheets?.parts.push(part);
      continue;
    }
    sheets = undefined;
    const inner = matrix3dOf(part.effects, above)!;
    if (part.effects.preserve3d) planes.push(...planesOf(part, inner, within));
    else if (!isUnseen(inner, part.effects)) planes.push({ matrix: inner, parts: [part], within });
  }
  return planes;
}

/** Returns the bounds of what a container's parts paint, in the container's own space. */
export function contentBounds(container: ContainerNode, ink = false): Box {
  const { perspective } = container.effects;
  const indexed = !perspective && container.indexedBounds?.(ink);
  return (
    indexed ||
    container
      .parts()
      .reduce((box, part) => union(box, paintedBounds(part, perspective, ink)), EMPTY)
  );
}

/** Returns the bounds of what a part paints, after its filter and clips, in its own space. */
export function ownBounds(part: Part, ink = false): Box {
  if (!part.effects) return ink ? part.inkBounds() : part.bounds();
  const { filter, backdrop, clips } = part.effects;
  if (backdrop) return clipBounds(clips);
  const contents = contentBounds(part, ink);
  const filtered = filter ? filterBounds(filter, contents) : contents;
  return clips ? intersect(filtered, clipBounds(clips)) : filtered;
}

export function planeBounds({ parts }: { readonly parts: readonly Part[] }, ink = false): Box {
  return parts.reduce((box, part) => union(box, ownBounds(part, ink)), EMPTY);
}

/**
 * Returns the bounds of what a part paints in its parent's space. `above` is the parent's
 * perspective.
 */
export function paintedBounds(part: Part, above?: Matrix3d, ink = false): Box {
  if (!part.effects) return ownBounds(part, ink);
  const matrix = matrix3dOf(part.effects, above);
  if (!matrix) return transformBox(part.effects.matrix, ownBounds(part, ink));
  if (!part.effects.preserve3d) return projectBox(flatten(matrix), ownBounds(part, ink));
  return planesOf(part, matrix).reduce(
    (box, plane) => union(box, projectBox(flatten(plane.matrix), planeBounds(plane, ink))),
    EMPTY,
  );
}
