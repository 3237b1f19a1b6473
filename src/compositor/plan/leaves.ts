/**
 * Plans the leaves of a group or a layer: culls the hidden ones, and batches the rest into runs.
 */
import {
  areaOf,
  boxOf,
  encloses,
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
import { coreOf, shapeEncloses, shapeOf, type RoundedRect } from '../../geometry/rounded-box.js';
import { covers, type Size } from '../../geometry/size.js';
import { kindOf } from '../../display-list/item-kind.js';
import { leafKindOf } from '../../render/raster/leaf-kind.js';
import type { Content, Run } from '../../render/plan.js';
import type { Leaf } from '../../display-list/primitives.js';
import { pixelPlans } from '../needs.js';
import { BLEED } from '../tiles/tile-grid.js';
import type { LeafNode } from '../../display-list/tree/item-index.js';
import type { PlanContext } from './context.js';
import type { Scope } from './scope.js';

/**
 * The smallest rectangle that is used as an occluder, in device pixels. Smaller ones hide too
 * little.
 */
const MIN_OCCLUDER_AREA = 64 * 64;

const ALL_PIXELS: Size = { width: Infinity, height: Infinity };

export function noteImage(
  context: PlanContext,
  leaf: Leaf,
  matrix: Matrix,
  bounds: Box,
  scope: Scope,
): void {
  const scale = scalesOf(matrix);
  for (const use of kindOf(leaf).images?.(leaf) ?? []) {
    const { src, size: room } = use;
    const { bitmap, version, mosaic } = context.pictures.get(src) ?? {};
    if (mosaic) pixelPlans.code!.noteTiles(context, leaf, use, matrix, bounds, scope);
    const size = room ? { width: room.width * scale.x, height: room.height * scale.y } : ALL_PIXELS;
    const blurry = !bitmap || !covers(bitmap, size);
    const bitmapWidth = bitmap?.width ?? 0;
    scope.dependencies.push({ ...size, src, bounds, version, blurry, bitmapWidth });
  }
}

/**
 * Returns the whole pixels of `area` that a rectangle makes opaque. `reach` is `area` in the
 * rectangle's space.
 */
function opaquePart(leaf: RoundedRect, matrix: Matrix, area: Box, reach: Box): Box | undefined {
  const shape = shapeOf(leaf);
  if (shapeEncloses(shape, reach)) return area;
  if (!isAxisAligned(matrix)) return undefined;
  const box = leaf.radius
    ? grow(transformBox(matrix, coreOf(shape)), -1)
    : snap(transformBox(matrix, boxOf(leaf)));
  return intersect(area, roundIn(box));
}

/** Converts sizes that are given in the view's CSS pixels to the pixels that are being planned. */
export interface ViewScale {
  readonly pixelRatio: number;
  /** How many pixels such sizes can make the items extend beyond their bounds. */
  readonly margin: number;
}

/**
 * `nodes` and the result are both bottom first. The caller applies the nodes' clips and transform.
 */
export function planLeaves(
  context: PlanContext,
  nodes: readonly LeafNode[],
  matrix: Matrix,
  area: Box,
  scope: Scope,
  view: ViewScale,
): Content[] {
  const { work } = context;
  const { pixelRatio } = view;
  const bleed = BLEED + view.margin;
  const reach = transformBox(invert(matrix)!, roundOut(area, bleed));
  const pixelsOf = (box: Box, margin: number): Box =>
    intersect(area, roundOut(transformBox(matrix, box), margin));
  const minArea = MIN_OCCLUDER_AREA / Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]);
  const contents: Content[] = [];
  let leaves: Leaf[] = [];
  // The leaves' bounds are accumulated in their own space, and transformed once for each run.
  let [sharp, soft] = [new Extent(), new Extent()];
  let pooled = false;
  let occluded = scope.hasOccluders;

  const endRun = (): void => {
    const bounds = union(pixelsOf(sharp, 0), pixelsOf(soft, bleed));
    const run: Run = { type: 'run', bounds, matrix, leaves: leaves.reverse(), pixelRatio };
    // A pooled item's pixels depend on which items are drawn with it. Wrapping the run in a stack
    // stops its tile from being partially repainted.
    if (!isEmpty(bounds)) contents.push(pooled ? { type: 'stack', bounds, contents: [run] } : run);
    [leaves, sharp, soft, pooled] = [[], new Extent(), new Extent(), false];
  };

  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index]!;
    const leaf = node.primitive;
    const kind = leafKindOf(leaf);
    if (!kind.paint || leaf.opacity === 0) continue;
    // Text whose loose bounds lie inside the tile need not be measured.
    const box = node.ownBounds(!encloses(reach, node.ownBounds()));
    if (!overlaps(box, reach)) continue;
    if (occluded && scope.hides(pixelsOf(box, kind.snapped ? 0 : bleed))) {
      work.itemsCulled += kind.pooled?.(leaf) ?? 1;
      continue;
    }
    work.itemsPainted += kind.pooled?.(leaf) ?? 1;
    if (kind.pooled) pooled = true;
    if (kind.erases) {
      endRun();
      const bounds = pixelsOf(box, 0);
      const hole: Run = { type: 'run', bounds, matrix, leaves: [leaf] };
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
    if (kind.images)
      noteImage(context, leaf, matrix, pixelsOf(box, kind.snapped ? 0 : view.margin), scope);
    const { opacity = 1 } = leaf;
    if (opacity < 1 && kind.overpaints?.(leaf)) {
      endRun();
      const bounds = pixelsOf(box, bleed);
      const whole: Run = {
        type: 'run',
        bounds,
        matrix,
        leaves: [{ ...leaf, opacity: 1 }],
        pixelRatio,
      };
      if (!isEmpty(bounds))
        contents.push({ type: 'stack', bounds, surface: bounds, opacity, contents: [whole] });
      continue;
    }
    leaves.push(leaf);
    (kind.snapped ? sharp : soft).add(box);
    const solid = areaOf(box) >= minArea && opacity === 1 && kind.opaqueShape?.(leaf);
    const opaque = solid && opaquePart(solid, matrix, area, reach);
    if (!opaque) continue;
    scope.cover(opaque);
    occluded = scope.hasOccluders;
  }
  endRun();
  return contents.reverse();
}
