/** Computes where the layers and items of the committed tree lie in the view. */
import { itemBounds } from './item-bounds.js';
import type { GroupNode, ItemNode } from './item-index.js';
import type { CommittedLayer } from './layer-tree.js';
import { clipBounds, matrix3dOf, paintedBounds, type ContainerNode } from './spatial.js';
import { intersect, WORLD, type Box } from '../../geometry/box.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { flatten, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';
import {
  affineOf,
  chain,
  projectBox,
  projectionOf,
  type Projection,
} from '../../geometry/projection.js';

/** The coordinate space inside a layer, a scroll frame or a group. */
export interface Space {
  /** The projection from this space's plane to the view. */
  readonly toView: Projection;
  /** The bounding box, in the view, of what the enclosing clips let through. */
  readonly visible: Box;
  /** The projection from the nearest enclosing flat space to the view. */
  readonly flat: Projection;
  /** The 3D transform between a child container's own transform and that flat space. */
  readonly above: Matrix3d | undefined;
}

const VIEW: Space = {
  toView: projectionOf(IDENTITY),
  flat: projectionOf(IDENTITY),
  visible: WORLD,
  above: undefined,
};

function enter(space: Space, { effects }: ContainerNode): Space {
  const matrix = matrix3dOf(effects, space.above);
  const toView = chain(space.flat, matrix ? flatten(matrix) : projectionOf(effects.matrix));
  const visible = effects.clips
    ? intersect(space.visible, projectBox(toView, clipBounds(effects.clips)))
    : space.visible;
  return effects.preserve3d
    ? { toView, visible, flat: space.flat, above: multiply3d(matrix, effects.perspective) }
    : { toView, visible, flat: toView, above: effects.perspective };
}

/** The layer's own space, which a scroll frame's port and a clip are given in. */
export function ownSpace(layer: CommittedLayer): Space {
  return enter(layer.parent ? contentSpace(layer.parent) : VIEW, layer);
}

/** The space of a layer's items and children. */
export function contentSpace(layer: CommittedLayer): Space {
  return layer.scrolled ? enter(ownSpace(layer), layer.scrolled) : ownSpace(layer);
}

/** An item and the groups around it, innermost first. */
export function lineageOf(node: ItemNode): ItemNode[] {
  return node.parent ? [node, ...lineageOf(node.parent)] : [node];
}

/** The space that an item's own coordinates, or a group's transform, are given in. */
export function itemSpace(layer: CommittedLayer, node: ItemNode): Space {
  const space = listSpace(layer, node.parent);
  const matrix = !node.effects && node.primitive.matrix;
  return matrix ? { ...space, toView: chain(space.toView, projectionOf(matrix)) } : space;
}

/** The space of a group's children, or of the layer's own items. */
export function listSpace(layer: CommittedLayer, group: GroupNode | undefined): Space {
  return within(contentSpace(layer), group);
}

function within({ toView, visible }: Space, group: GroupNode | undefined): Space {
  const groups = (group ? lineageOf(group) : []).reverse() as ContainerNode[];
  return groups.reduce(enter, { toView, visible, flat: toView, above: undefined });
}

/**
 * Returns the bounding box of what a part paints, projected out of `space`, which is its parent's.
 */
function boundsFrom(space: Space, part: ItemNode | CommittedLayer, inView: boolean): Box {
  const flat = !space.above && affineOf(space.toView);
  if (flat && 'primitive' in part) return itemBounds(part, flat, inView);
  return projectBox(
    part.effects ? space.flat : space.toView,
    paintedBounds(part, space.above, true),
  );
}

/**
 * Returns the bounding box in the view of a layer or one of its items, ignoring ancestors' clips.
 */
export function boundsInView(layer: CommittedLayer, node?: ItemNode): Box {
  if (node) return boundsFrom(listSpace(layer, node.parent), node, true);
  return boundsFrom(layer.parent ? contentSpace(layer.parent) : VIEW, layer, true);
}

/** Returns an item's bounding box in its layer's space. Sizes in the view's pixels count as 0. */
export function boundsInLayer(node: ItemNode): Box {
  return boundsFrom(within(VIEW, node.parent), node, false);
}
