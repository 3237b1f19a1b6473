/**
 * Plans the pixels of an image, surface or blob layer. A bitmap is drawn directly. A mosaic takes
 * more work to draw, so it is cached in the compositor's tiles, as items are.
 */
import {
  boxOf,
  intersect,
  isEmpty,
  overlaps,
  rectOf,
  roundOut,
  snap,
  type Box,
} from '../../geometry/box.js';
import {
  invert,
  isUpright,
  multiply,
  scalesOf,
  scaling,
  transformBox,
  type Matrix,
} from '../../geometry/matrix.js';
import { projectionOf } from '../../geometry/projection.js';
import type { MosaicLeaf } from '../../items/painters/paint-image.js';
import { overviewServes, type Mosaic } from '../../render/mosaic.js';
import type { Content } from '../../render/plan.js';
import { LayerContent } from '../../display-list/tree/layer-tree.js';
import type { Planning } from './contents.js';
import type { Destination, PlanContext } from './context.js';
import { dependencyOn, inPixels, rangeFor } from './mosaic-needs.js';
import type { Scope } from './scope.js';
import { TiledPlanner } from './tiled.js';
import { warped } from './warped.js';

export { noteTiles } from './mosaic-needs.js';

/**
 * Gives each mosaic a second `LayerContent`, as a key for tiles separate from those of the items.
 */
const mosaicSheets = new WeakMap<LayerContent, LayerContent>();

/** Plans a layer's mosaic, in the mosaic's own units. */
function mosaicPlanning(
  { pixels }: PlanContext,
  layer: number,
  mosaic: Mosaic,
  overview: ImageBitmap | undefined,
): Planning {
  const rect = { x: 0, y: 0, ...mosaic.size };
  const rendering = pixels.shownBy(layer).pixelated ? 'pixelated' : 'auto';
  const leaf: MosaicLeaf = { type: 'image', src: '', ...rect, rendering, mosaic, overview };
  return (matrix, cell, scope) => {
    const bounds = intersect(cell, roundOut(transformBox(matrix, boxOf(rect)), 1));
    const range = rangeFor(mosaic, boxOf(rect), transformBox(invert(matrix)!, cell), matrix);
    // A cell may extend beyond the screen, so it requests no tiles. `planPixels` does that.
    scope.dependencies.push({ ...dependencyOn(pixels, layer, range, bounds), range: undefined });
    return [{ type: 'run', bounds, matrix, leaves: [leaf] }];
  };
}

export function planPixels(
  context: PlanContext,
  layerContent: LayerContent,
  matrix: Matrix,
  area: Box,
  scope: Scope,
  destination: Destination,
): Content[] {
  const { layer, extent } = layerContent;
  const bounds = intersect(area, roundOut(transformBox(matrix, extent)));
  if (isEmpty(bounds) || scope.hidesJointly(bounds)) return [];
  const { placed, pixelated, mosaic } = context.pixels.shownBy(layer.id);
  const overview = placed[0] && context.pixels.bitmap(layer.id, placed[0].key);
  const tiled = mosaic && !overviewServes(overview, mosaic, inPixels(rectOf(extent), matrix));
  if (!tiled && (!isUpright(matrix) || matrix[0] < 0 || matrix[3] < 0)) {
    return warped(projectionOf(matrix), extent, bounds, scope, (...flat) =>
      planPixels(context, layerContent, ...flat, 'surface'),
    );
  }
  const scale = scalesOf(matrix);
  const seen = intersect(extent, transformBox(invert(matrix)!, area));
  scope.dependencies.push({
    layer: layer.id,
    bounds,
    area: seen,
    scale: Math.max(scale.x, scale.y),
  });

  if (tiled) {
    const range = rangeFor(mosaic, extent, seen, matrix);
    scope.dependencies.push({ picture: layer.id, bounds, range });
    const { width, height } = mosaic.size;
    if (!mosaicSheets.has(layerContent)) mosaicSheets.set(layerContent, new LayerContent(layer));
    return new TiledPlanner(context, {
      tiles: context.tilesOf(mosaicSheets.get(layerContent)!),
      bounds: boxOf({ x: 0, y: 0, width, height }),
      plan: mosaicPlanning(context, layer.id, mosaic, overview),
    }).plan(
      multiply(matrix, scaling(extent.maxX / width, extent.maxY / height)),
      area,
      scope,
      destination,
    );
  }
  return placed.flatMap(({ key, rect }): Content[] => {
    const bounds = roundOut(snap(transformBox(matrix, boxOf(rect))));
    if (!overlaps(bounds, area)) return [];
    return [{ type: 'texture', texture: context.pixels.texture(layer.id, key), bounds, pixelated }];
  });
}
