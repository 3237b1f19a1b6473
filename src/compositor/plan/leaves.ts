/** Plans the leaves of a group or a layer: drops those that are hidden, and runs the rest together. */
import {
  boxOf,
  contains,
  Extent,
  grow,
  intersect,
  isEmpty,
  overlaps,
  roundIn,
  roundOut,
  snap,
  union,
  type Box,
} from '../../geometry/box.js';
import {
  invert,
  isAxisAligned,
  scalesOf,
  transformBox,
  type Matrix,
} from '../../geometry/matrix.js';
import { coreOf, shapeEncloses, shapeOf } from '../../geometry/rounded-box.js';
import { covers, type Size } from '../../geometry/size.js';
import { rgbaOf } from '../../display-list/color.js';
import { fillOf, strokeOf } from '../../display-list/paths.js';
import type { Content, Run } from '../../render/plan.js';
import { isPixelated, type Leaf, type RectPrimitive } from '../../display-list/primitives.js';
import { BLEED } from '../tiles/tile-grid.js';
import type { LeafNode } from '../../display-list/tree/item-index.js';
import type { PlanContext } from './context.js';
import type { Scope } from './scope.js';

/** In device pixels. Smaller rectangles hide too little to be worth the asking. */
const MIN_OCCLUDER_AREA = 64 * 64;

const ALL_PIXELS: Size = { width: Infinity, height: Infinity };

/** Leaves that are snapped inside their bounds. Others may be antialiased a pixel beyond them. */
const BOXES = /^(rect|clear|image|border|border-image|.*-gradient)$/;

/** Whether no pixel is painted twice, so that opacity can be applied as it is drawn. */
export function paintsOnce(leaf: Leaf): boolean {
  if (leaf.type === 'path') return !(fillOf(leaf) && strokeOf(leaf));
  return leaf.type !== 'text' && leaf.type !== 'paragraph';
}

/** The device pixels that a leaf's whole picture needs. Some leaves count the file's own pixels. */
function neededSize(leaf: Leaf, matrix: Matrix): Size {
  if (leaf.type !== 'image' || isPixelated(leaf.rendering) || leaf.fit === 'none')
    return ALL_PIXELS;
  const { width, height } = leaf.tile ?? leaf;
  const scale = scalesOf(matrix);
  return { width: width * scale.x, height: height * scale.y };
}

export function noteImage(
  context: PlanContext,
  leaf: Leaf,
  matrix: Matrix,
  bounds: Box,
  scope: Scope,
): void {
  if (leaf.type === 'paragraph') {
    // One that has no size yet is loaded to learn it.
    for (const { width, height, ...image } of leaf.typeset?.images ?? [])
      noteImage(
        context,
        { ...image, width: width || 1, height: height || 1 },
        matrix,
        bounds,
        scope,
      );
  }
  if (!('src' in leaf) || leaf.src === undefined) return;
  const { bitmap, version } = context.pictures.get(leaf.src) ?? {};
  const size = neededSize(leaf, matrix);
  const blurry = !bitmap || !covers(bitmap, size);
  scope.dependencies.push({
    ...size,
    src: leaf.src,
    bounds,
    version,
    blurry,
    bitmapWidth: bitmap?.width ?? 0,
  });
}

/** The whole pixels of `area` that a rectangle makes opaque. `reach` is `area` in its own space. */
function opaquePart(leaf: RectPrimitive, matrix: Matrix, area: Box, reach: Box): Box | undefined {
  if (rgbaOf(leaf.color)[3] < 1) return undefined;
  const shape = shapeOf(leaf);
  if (shapeEncloses(shape, reach)) return area;
  if (!isAxisAligned(matrix)) return undefined;
  const box = leaf.radius
    ? grow(transformBox(matrix, coreOf(shape)), -1)
    : snap(transformBox(matrix, boxOf(leaf)));
  return intersect(area, roundIn(box));
}

/** `nodes` is bottom first, and so is the result. Their own clips are the caller's to apply. */
export function planLeaves(
  context: PlanContext,
  nodes: readonly LeafNode[],
  matrix: Matrix,
  area: Box,
  scope: Scope,
): Content[] {
  const { work } = context;
  const reach = transformBox(invert(matrix)!, roundOut(area, BLEED));
  const pixelsOf = (box: Box, margin: number): Box =>
    intersect(area, roundOut(transformBox(matrix, box), margin));
  const minArea = MIN_OCCLUDER_AREA / Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]);
  const contents: Content[] = [];
  let leaves: Leaf[] = [];
  // Leaves are gathered in their own space, and transformed once for all of them.
  let [sharp, soft] = [new Extent(), new Extent()];
  let occluded = scope.hasOccluders;

  const endRun = (): void => {
    const bounds = union(pixelsOf(sharp, 0), pixelsOf(soft, BLEED));
    if (!isEmpty(bounds)) contents.push({ type: 'run', bounds, matrix, leaves: leaves.reverse() });
    [leaves, sharp, soft] = [[], new Extent(), new Extent()];
  };

  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index]!;
    const leaf = node.primitive;
    // Text that starts in the tile is in it, with no need to measure.
    const box = leaf.type === 'text' && contains(reach, leaf) ? node.bounds() : node.inkBounds();
    if (leaf.type === 'hit-area' || !overlaps(box, reach)) continue;
    const isBox = leaf.type === 'rect' || BOXES.test(leaf.type);
    if (occluded && scope.hides(pixelsOf(box, isBox ? 0 : BLEED))) {
      work.itemsCulled++;
      continue;
    }
    work.itemsPainted++;
    if (leaf.type === 'clear') {
      endRun();
      const bounds = pixelsOf(box, 0);
      const hole: Run = {
        type: 'run',
        bounds,
        matrix,
        leaves: [{ ...leaf, type: 'rect', color: '#000' }],
      };
      if (!isEmpty(bounds))
        contents.push({
          type: 'stack',
          bounds,
          surface: bounds,
          blend: 'destination-out',
          contents: [hole],
        });
      scope.blended(true);
      continue;
    }
    leaves.push(leaf);
    (isBox ? sharp : soft).add(box);
    if (leaf.type !== 'rect') {
      if ('src' in leaf || leaf.type === 'paragraph')
        noteImage(context, leaf, matrix, pixelsOf(box, 0), scope);
    } else if (leaf.width * leaf.height >= minArea) {
      const opaque = opaquePart(leaf, matrix, area, reach);
      if (opaque) scope.cover(opaque);
      occluded = scope.hasOccluders;
    }
  }
  endRun();
  return contents.reverse();
}
