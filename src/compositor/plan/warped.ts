import type { Box } from '../../geometry/box.js';
import { scaling } from '../../geometry/matrix.js';
import { chain, projectionOf, type Projection } from '../../geometry/projection.js';
import type { Content } from '../../render/plan.js';
import { carryDependencies, standalone, type Planning } from './contents.js';
import type { Scope } from './scope.js';
import { warpPieces } from './warp-pieces.js';

/**
 * Plans flat content that lies within the box `contents`, and resamples it through `projection`.
 */
export function warped(
  projection: Projection,
  contents: Box,
  area: Box,
  scope: Scope,
  plan: Planning,
): Content[] {
  return warpPieces(projection, contents, area).flatMap(({ bounds, scale, source }): Content[] => {
    if (scope.hides(bounds)) return [];
    const flat = standalone(source, (within, inner) =>
      plan(scaling(scale.x, scale.y), within, inner),
    );
    carryDependencies(flat.scope.dependencies, scope, bounds);
    if (flat.contents.length === 0) return [];
    const fromFlat = chain(projection, projectionOf(scaling(1 / scale.x, 1 / scale.y)));
    return [{ type: 'warp', bounds, projection: fromFlat, source, contents: flat.contents }];
  });
}
