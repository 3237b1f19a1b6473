/** Where the layers and items of the committed tree are in the view. */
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

/** The space inside some branch. */
export interface Space {
  /** The projection from this space's plane to the view. */
  readonly toView: Projection;
  /** Holds what the clips above it let through, in the view. */
  readonly visible: Box;
  /** The last flat space, and the 3D that leads from a child branch's transform to it. */
  readonly flat: Projection;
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

/** The box around what a part paints, seen from outside `space`, which is its parent's. */
function boundsFrom(space: Space, part: ItemNode | CommittedLayer, inView: boolean): Box {
  const flat = !space.above && affineOf(space.toView);
  if (flat && 'primitive' in part) return itemBounds(part, flat, inView);
  return projectBox(
    part.effects ? space.flat : space.toView,
    paintedBounds(part, space.above, true),
  );
}

/** The box around what a layer, or one of its items, paints. Clips above it do not count. */
export function boundsInView(layer: CommittedLayer, node?: ItemNode): Box {
  if (node) return boundsFrom(listSpace(layer, node.parent), node, true);
  return boundsFrom(layer.parent ? contentSpace(layer.parent) : VIEW, layer, true);
}

/** The same for an item in its layer's space, where sizes in the view's pixels count as 0. */
export function boundsInLayer(node: ItemNode): Box {
  return boundsFrom(within(VIEW, node.parent), node, false);
}
