/** Finds what lies under a point of the committed tree, through transforms, clips and 3D. */
import { itemSpace, listSpace } from '../../display-list/tree/spaces.js';
import { GroupNode, LeafNode, type ItemNode } from '../../display-list/tree/item-index.js';
import { LayerContent, Scrolled, CommittedLayer } from '../../display-list/tree/layer-tree.js';
import {
  hasDepth,
  isUnseen,
  matrix3dOf,
  planesOf,
  SAME_DEPTH,
  type ContainerNode,
  type Part,
} from '../../display-list/tree/spatial.js';
import { contains, type Point } from '../../geometry/box.js';
import { inverseTransformPoint } from '../../geometry/matrix.js';
import { depthOf, flatten, type Matrix3d } from '../../geometry/matrix3d.js';
import { boundsOf, valueAt } from '../../geometry/polygon.js';
import { linearAt, projectPoint, unproject, type Projection } from '../../geometry/projection.js';
import { passesClips } from './hit-clips.js';
import { circleAround, hitsLeaf } from './hit-leaf.js';

/** Something under the point: a leaf, a layer's pixels, or the port of a scroll frame. */
export interface Found {
  readonly layer: CommittedLayer;
  readonly what: LeafNode | 'pixels' | 'port';
  /** The point, in the space where the item is placed. */
  readonly point: Point;
}

interface Search {
  /** The results so far, topmost first. */
  readonly found: Found[];
  /**
   * Whether to skip leaves that have no id and are in no group, which saves measuring their text.
   */
  readonly namedOnly: boolean;
  /** How far from the point a leaf may be, in the view's pixels. */
  readonly radius: number;
}

export function pointBehind(projection: Projection, point: Point): Point | undefined {
  const inverse = unproject(projection);
  return inverse && projectPoint(inverse, point);
}

function ignoresPointer(part: Part): boolean {
  if (part instanceof CommittedLayer) return part.state.inert === true;
  const item = part instanceof LeafNode || part instanceof GroupNode;
  return item && part.primitive.pointerEvents === 'none';
}

/** The children of a group, or a layer's own items, that may be hit from a point of their space. */
function itemsNear(
  layer: CommittedLayer,
  group: GroupNode | undefined,
  point: Point,
  { radius, namedOnly }: Search,
): ItemNode[] {
  const list = group?.children ?? layer.items.top;
  const reach = radius + list.viewReach;
  if (reach === 0) return list.at(point, namedOnly);
  const toView = linearAt(listSpace(layer, group).toView, point);
  // A square dot's corner is further off than its side.
  return list.search(boundsOf(circleAround(point, reach * Math.SQRT2, toView)));
}

function inLeaf(
  node: LeafNode,
  outer: Point,
  layer: CommittedLayer,
  { found, radius }: Search,
): void {
  const leaf = node.primitive;
  const point = leaf.matrix ? inverseTransformPoint(leaf.matrix, outer) : outer;
  if (!point || leaf.pointerEvents === 'none') return;
  const needsView = radius > 0 || 'vectorEffect' in leaf;
  const toView = needsView ? linearAt(itemSpace(layer, node).toView, point) : undefined;
  if (hitsLeaf(leaf, point, radius, toView) && passesClips(leaf.clips, point))
    found.push({ layer, what: node, point });
}

/**
 * Hit-tests a list of parts. `point` is in the space of their parent, whose perspective is `above`.
 */
function inParts(
  parts: readonly Part[],
  point: Point,
  layer: CommittedLayer,
  search: Search,
  above?: Matrix3d,
): void {
  for (let index = parts.length - 1; index >= 0; index--) {
    const part = parts[index]!;
    if (part instanceof LeafNode) {
      inLeaf(part, point, layer, search);
    } else if (part instanceof LayerContent) {
      const own = part.layer;
      if (own.items.top.size > 0)
        inParts(itemsNear(own, undefined, point, search), point, own, search);
      if (own.state.extent && contains(part.extent, point))
        search.found.push({ layer: own, what: 'pixels', point });
    } else if (!ignoresPointer(part)) {
      inContainer(part as ContainerNode, point, layer, search, above);
    }
  }
}

function inContainer(
  container: ContainerNode,
  point: Point,
  layer: CommittedLayer,
  search: Search,
  above?: Matrix3d,
): void {
  const { effects } = container;
  const matrix = matrix3dOf(effects, above);
  if (!matrix) inside(container, inverseTransformPoint(effects.matrix, point), layer, search);
  else if (effects.preserve3d) inContext(container, matrix, point, layer, search);
  else if (!isUnseen(matrix, effects))
    inside(container, pointBehind(flatten(matrix), point), layer, search);
}

/** Hit-tests a container's contents. `point` is in the container's own space. */
function inside(
  container: ContainerNode,
  point: Point | undefined,
  layer: CommittedLayer,
  search: Search,
): void {
  const { effects } = container;
  if (!point || !passesClips(effects.clips, point)) return;
  const flat = container instanceof GroupNode && !hasDepth(effects);
  inParts(
    flat ? itemsNear(layer, container, point, search) : container.parts(),
    point,
    layer,
    search,
    effects.perspective,
  );
  if (container instanceof Scrolled)
    search.found.push({ layer: container.layer, what: 'port', point });
}

function inContext(
  root: ContainerNode,
  matrix: Matrix3d,
  point: Point,
  layer: CommittedLayer,
  search: Search,
): void {
  const planes = planesOf(root, matrix)
    .map((plane) => {
      const projection = flatten(plane.matrix);
      return {
        ...plane,
        local: pointBehind(projection, point),
        depth: valueAt(depthOf(plane.matrix, projection), point),
      };
    })
    .reverse()
    .sort((a, b) => (Math.abs(a.depth - b.depth) <= SAME_DEPTH ? 0 : b.depth - a.depth));
  for (const { parts, within, local } of planes) {
    const [first] = parts as [Part];
    if (!local || [...within, first].slice(0, first.effects ? undefined : -1).some(ignoresPointer))
      continue;
    if (first.effects) inside(first, local, layer, search);
    else inParts(parts, local, layer, search);
  }
}

/** Returns everything under `point`, topmost first. `point` is in the view's CSS pixels. */
export function findAt(root: CommittedLayer, point: Point, namedOnly = false, radius = 0): Found[] {
  const search: Search = { found: [], namedOnly, radius };
  if (!ignoresPointer(root)) inContainer(root, point, root, search);
  return search.found;
}
