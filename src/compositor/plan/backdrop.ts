/** Plans a backdrop filter, and works out how far around each pixel it reads. */
import { EMPTY, intersect, WORLD, type Box } from '../../geometry/box.js';
import {
  invert,
  isUpright,
  scalesOf,
  scaling,
  transformBox,
  type Matrix,
} from '../../geometry/matrix.js';
import { filterBounds, svgPrimitivesOf } from '../../display-list/filter-graph.js';
import { pairOf, type SvgPrimitive } from '../../display-list/svg-primitives.js';
import type { Filtered } from '../../render/plan.js';
import { clipArea } from './clips.js';
import type { PlanContext } from './context.js';
import { planFilter } from './filter-plan.js';
import type { Scope } from './scope.js';
import type { CompositeProps } from './stack.js';

/** How many device pixels a primitive reads to each side, beyond what `filterBounds` allows for. */
function pixelReach(primitive: SvgPrimitive): number {
  if (primitive.type === 'tile') return Infinity;
  if (primitive.type !== 'convolve-matrix') return 1;
  return primitive.edgeMode === 'wrap' ? Infinity : Math.max(...pairOf(primitive.order ?? 3));
}

/** Plans a backdrop filter, and records in `scope` which pixels the filter will read. */
export function planBackdrop(
  props: CompositeProps,
  given: Matrix,
  area: Box,
  scope: Scope,
  context: PlanContext,
): Filtered | undefined {
  const { x, y } = scalesOf(given);
  // The backdrop's pixels are not rotated, even if the container is.
  const matrix = isUpright(given) ? given : scaling(x, y);
  const bounds = intersect(clipArea(props.clips, given, WORLD), scope.limit);
  const spread = transformBox(
    matrix,
    filterBounds(props.backdrop!, { minX: 0, minY: 0, maxX: 1e-6, maxY: 1e-6 }, EMPTY),
  );
  const [left, top] = [matrix[4], matrix[5]];
  const reach = Math.max(
    0,
    left - spread.minX,
    top - spread.minY,
    spread.maxX - left,
    spread.maxY - top,
  );
  // A wide blur runs at a lower resolution, which makes it read a little further.
  const margin = reach < 0.01 ? 0 : Math.ceil(reach * 1.5) + 4;
  const inPixels = svgPrimitivesOf({ backdrop: props.backdrop }).map(pixelReach);
  scope.readBackdrop(
    bounds,
    inPixels.reduce((sum, more) => sum + more, margin),
  );
  const contents = transformBox(invert(matrix)!, bounds);
  return planFilter(props.backdrop!, matrix, intersect(area, bounds), contents, {
    images: { context, scope },
    backdrop: bounds,
  });
}
