/** Finds what lies under a point of the committed tree, through transforms, clips and 3D. */
import { GroupNode, LeafNode, type ItemNode } from '../compositor/tree/item-index.js';
import { LayerSheet, Scrolled, type ShownLayer } from '../compositor/tree/layer-tree.js';
import {
  isUnseen,
  matrix3dOf,
  planesOf,
  SAME_DEPTH,
  type Branch,
  type Part,
} from '../compositor/tree/spatial.js';
import { contains, type Box, type Point } from '../geometry/box.js';
import { depthOf, flatten, type Matrix3d } from '../geometry/matrix3d.js';
import { valueAt } from '../geometry/polygon.js';
import { projectionOf, projectPoint, unproject, type Projection } from '../geometry/projection.js';
import { hitsLeaf, passesClips } from './hit-leaf.js';

/** Something under the point: a leaf, a layer's pixels, or the port of a scroll frame. */
export interface Found {
  readonly layer: ShownLayer;
  readonly what: LeafNode | 'pixels' | 'port';
}

const NEAR = 1e-3;

const around = ({ x, y }: Point): Box => ({
  minX: x - NEAR,
  minY: y - NEAR,
  maxX: x + NEAR,
  maxY: y + NEAR,
});

export function pointBehind(projection: Projection, point: Point): Point | undefined {
  const inverse = unproject(projection);
  return inverse && projectPoint(inverse, point);
}

/** An item and the groups around it, innermost first. */
export function lineageOf(node: ItemNode): ItemNode[] {
  return node.parent ? [node, ...lineageOf(node.parent)] : [node];
}

const ignoresPointer = (part: Part): boolean =>
  (part instanceof LeafNode || part instanceof GroupNode) &&
  part.primitive.pointerEvents === 'none';

/** `point` is in the space of the parts' parent, whose perspective is `above`. */
function inParts(
  parts: readonly Part[],
  point: Point,
  layer: ShownLayer,
  above?: Matrix3d,
): Found[] {
  return parts.toReversed().flatMap((part): Found[] => {
    if (ignoresPointer(part)) return [];
    if (part instanceof LeafNode) {
      const leaf = part.primitive;
      return hitsLeaf(leaf, point) && passesClips(leaf.clips, point) ? [{ layer, what: part }] : [];
    }
    if (part instanceof LayerSheet) {
      const items = inParts(part.layer.items.top.search(around(point)), point, part.layer);
      return contains(part.extent, point)
        ? [...items, { layer: part.layer, what: 'pixels' }]
        : items;
    }
    const branch = part as Branch;
    const { effects } = branch;
    const matrix = matrix3dOf(effects, above);
    if (matrix && effects.preserve3d) return inContext(branch, matrix, point, layer);
    if (matrix && isUnseen(matrix, effects)) return [];
    return inside(
      branch,
      pointBehind(matrix ? flatten(matrix) : projectionOf(effects.matrix), point),
      layer,
    );
  });
}

/** `point` is in the branch's own space. */
function inside(branch: Branch, point: Point | undefined, layer: ShownLayer): Found[] {
  const { clips, perspective } = branch.effects;
  if (!point || !passesClips(clips, point)) return [];
  const found = inParts(branch.parts(around(point)), point, layer, perspective);
  return branch instanceof Scrolled ? [...found, { layer: branch.layer, what: 'port' }] : found;
}

function inContext(root: Branch, matrix: Matrix3d, point: Point, layer: ShownLayer): Found[] {
  const planes = planesOf(root, matrix).map(({ matrix: own, parts, within }) => {
    const projection = flatten(own);
    const local = pointBehind(projection, point);
    const depth = valueAt(depthOf(own, projection), point);
    const [first] = parts as [Part];
    if (!local || [...within, first].slice(0, first.effects ? undefined : -1).some(ignoresPointer))
      return { depth, found: [] };
    return {
      depth,
      found: first.effects ? inside(first, local, layer) : inParts(parts, local, layer),
    };
  });
  return planes
    .reverse()
    .sort((a, b) => (Math.abs(a.depth - b.depth) <= SAME_DEPTH ? 0 : b.depth - a.depth))
    .flatMap(({ found }) => found);
}

/** Topmost first. `point` is in the view's CSS pixels. */
export function findAt(root: ShownLayer, point: Point): Found[] {
  return inParts([root], point, root);
}
