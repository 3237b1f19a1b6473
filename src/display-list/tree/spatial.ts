/**
 * Layers and groups are both branches of one spatial tree, so bounds, planning and hit testing are each
 * written once. The page and the compositor keep the same tree.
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

/** Planes nearer to each other than this are one plane, and keep their order. */
export const SAME_DEPTH = 1e-3;

/** Something flat that lies in its branch's plane. */
export interface LeafContent {
  readonly effects: undefined;
  /** Holds what it paints, and may be larger. */
  bounds(): Box;
  /** The same with text and strokes measured, which takes longer. */
  inkBounds(): Box;
}

export interface ContainerNode {
  readonly effects: Effects;
  /**
   * Bottom first. Those that cannot touch `area` may be left out, unless the branch has depth. `matrix` says
   * that they are only wanted for drawing, and under what.
   */
  parts(area?: Box, matrix?: Matrix): readonly Part[];
  /** Holds its parts, if it has no depth and can tell faster than by asking each. */
  indexedBounds?(ink: boolean): Box;
}

export type Part = LeafContent | ContainerNode;

/** Where its children are seen depends on more than where they lie in its plane. */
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
 * A branch's transform, after whatever 3D lies above it. Gives `undefined` where that is all flat and
 * `effects.matrix` will do.
 */
export function matrix3dOf(effects: Effects, above: Matrix3d | undefined): Matrix3d | undefined {
  const { matrix, matrix3d, preserve3d } = effects;
  return above || matrix3d || preserve3d ? multiply3d(above, matrix3d ?? lift(matrix)) : undefined;
}

export function isUnseen(matrix: Matrix3d, { hideBack }: Effects): boolean {
  return showsNothing(matrix) || (hideBack === true && facesAway(matrix));
}

/** Parts that share a plane of a 3D context: a branch that flattens, or a run of sheets. */
export interface Plane {
  readonly matrix: Matrix3d;
  readonly parts: Part[];
  /** The branches from the context's root down to the parts' parent. */
  readonly within: readonly ContainerNode[];
}

/** The planes of a branch that preserves 3D, whose own transform comes to `matrix`, in order. */
export function planesOf(
  branch: ContainerNode,
  matrix: Matrix3d,
  outer: readonly ContainerNode[] = [],
): Plane[] {
  const within = [...outer, branch];
  const above = multiply3d(matrix, branch.effects.perspective);
  const planes: Plane[] = [];
  let sheets: Plane | undefined;
  for (const part of branch.parts()) {
    if (!part.effects) {
      if (!sheets && !isUnseen(matrix, branch.effects))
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

/** What a branch's parts paint, in its own space. */
export function contentBounds(branch: ContainerNode, ink = false): Box {
  const { perspective } = branch.effects;
  const indexed = !perspective && branch.indexedBounds?.(ink);
  return (
    indexed ||
    branch.parts().reduce((box, part) => union(box, paintedBounds(part, perspective, ink)), EMPTY)
  );
}

/** What a part paints with its effects, in its own space. */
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

/** What a part paints in its parent's space. `above` is the parent's perspective. */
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
