/** Paints one tile: all of it, or after a small edit only the part that was damaged. */
import { encloses, intersect, isEmpty, overlaps, translate, type Box } from '../../geometry/box.js';
import { isAxisAligned } from '../../geometry/matrix.js';
import { checkCost } from '../../render/plan-cost.js';
import type { Content } from '../../render/plan.js';
import type { TileDependency, Tile } from '../tiles/tile-cache.js';
import type { DamagedTile, TileGrid } from '../tiles/tile-grid.js';
import { boundsOfAll, standalone, type Isolated, type Planning } from './contents.js';
import type { PlanContext } from './context.js';

/**
 * A canvas dithers gradients in a pattern of this size, aligned to the canvas's top left corner.
 */
const DITHER = 8;

const EDGES = ['minX', 'minY', 'maxX', 'maxY'] as const;

function hasGradient(content: Content): boolean {
  if (content.type === 'stack') return content.contents.some(hasGradient);
  return content.type === 'run' && content.leaves.some((leaf) => 'stops' in leaf);
}

/**
 * Returns the painted part of the cell. If there is a gradient, the corner is aligned to the dither
 * pattern, so that the gradient's pixels do not depend on the other items in the tile.
 */
function textureBounds(cell: Box, contents: readonly Content[]): Box {
  const bounds = intersect(cell, boundsOfAll(contents));
  if (isEmpty(bounds) || !contents.some(hasGradient)) return bounds;
  const inStep = (edge: number): number => Math.floor(edge / DITHER) * DITHER;
  return { ...bounds, minX: inStep(bounds.minX), minY: inStep(bounds.minY) };
}

/**
 * Whether a plan allows a partial repaint. Surfaces, clips and rotated items do not, since their
 * rounding depends on what else is in the tile. Nor do images, which have dependencies.
 */
function canRepaintInPart({ contents, scope }: Isolated): boolean {
  return (
    scope.dependencies.length === 0 &&
    contents.every((each) => each.type === 'run' && isAxisAligned(each.matrix))
  );
}

/**
 * Whether the old tile's bounds and opaque box are still right for the new contents of its damaged
 * part. A canvas's rounding depends on its origin, so the bounds must equal those of a full
 * repaint.
 */
function fits(
  { tile: { bounds, opaque }, damage }: DamagedTile,
  { contents, scope }: Isolated,
): boolean {
  const [was, now] = [intersect(bounds, damage), textureBounds(damage, contents)];
  if (
    !encloses(bounds, now) ||
    EDGES.some((edge) => was[edge] === bounds[edge] && now[edge] !== was[edge])
  )
    return false;
  const inStep = bounds.minX % DITHER === 0 && bounds.minY % DITHER === 0;
  if (!inStep && contents.some(hasGradient)) return false;
  return !overlaps(opaque, damage) || encloses(scope.largestOccluder, intersect(opaque, damage));
}

/**
 * Paints a cell. The tile is null if nothing is drawn there. `transient` means that the tile will
 * probably last for only one frame, so it may be stamped.
 */
export function paintTile(
  context: PlanContext,
  plan: Planning,
  grid: TileGrid,
  cell: Box,
  transient: boolean,
): { tile: Tile | null; dependencies: readonly TileDependency[] } {
  const planFor = (box: Box): Isolated =>
    standalone(box, (...place) => plan(grid.raster, ...place));
  const old = grid.damaged(cell);
  const part = old && planFor(old.damage);
  const partial = part && canRepaintInPart(part) && fits(old, part);
  const planned = partial ? part : planFor(cell);
  const { contents, scope } = planned;
  const { dependencies } = scope;
  const bounds = partial ? old.tile.bounds : textureBounds(cell, contents);
  if (isEmpty(bounds)) return { tile: null, dependencies };
  checkCost(contents, cell);
  context.work.tilesRasterized++;
  const stamped = transient && !partial ? context.stamp(bounds, contents) : undefined;
  const tile: Tile = {
    cell,
    bounds,
    opaque: partial ? old.tile.opaque : intersect(scope.largestOccluder, cell),
    texture: stamped ?? context.rasterize(bounds, contents, partial ? old : undefined),
    partialRepaint: partial
      ? { of: old.tile.texture, damage: translate(old.damage, -bounds.minX, -bounds.minY) }
      : undefined,
    dependencies,
    repaintsInPart: !stamped && context.partialRepaints && canRepaintInPart(planned),
    stamped: stamped !== undefined,
    holders: new Set(),
  };
  return { tile, dependencies };
}
