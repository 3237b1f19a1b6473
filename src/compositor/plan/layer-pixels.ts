/** Plans the pixels of an image, surface or blob layer. They are drawn as they are, with no tiles. */
import {
  boxOf,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  snap,
  type Box,
  type Rect,
} from '../../geometry/box.js';
import { invert, isUpright, scalesOf, transformBox, type Matrix } from '../../geometry/matrix.js';
import { projectionOf } from '../../geometry/projection.js';
import type { Content } from '../../render/plan.js';
import type { LayerContent } from '../../display-list/tree/layer-tree.js';
import type { PlanContext } from './context.js';
import type { Scope } from './scope.js';
import { warped } from './warped.js';

export function planPixels(
  context: PlanContext,
  sheet: LayerContent,
  matrix: Matrix,
  area: Box,
  scope: Scope,
): Content[] {
  const { layer, extent } = sheet;
  const bounds = intersect(area, roundOut(transformBox(matrix, extent)));
  if (isEmpty(bounds) || scope.hidesJointly(bounds)) return [];
  if (!isUpright(matrix) || matrix[0] < 0 || matrix[3] < 0) {
    return warped(projectionOf(matrix), extent, bounds, scope, (...flat) =>
      planPixels(context, sheet, ...flat),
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

  const { placed, pixelated } = context.pixels.shownBy(layer.id);
  // Neighbours are snapped to the same pixel edge, so they neither part nor overlap.
  const pixelsOf = (rect: Rect): Box => roundOut(snap(transformBox(matrix, boxOf(rect))));
  return placed.flatMap(({ key, rect, crop }): Content[] => {
    const shown = pixelsOf(crop ?? rect);
    if (!overlaps(shown, area)) return [];
    const texture = context.pixels.texture(layer.id, key);
    const whole: Content = { type: 'texture', texture, bounds: pixelsOf(rect), pixelated };
    return [
      crop ? { type: 'stack', bounds: shown, clips: [{ box: shown }], contents: [whole] } : whole,
    ];
  });
}
