/** Plans a picture that is kept in tiles: finds the ones that show, and paints those that are missing. */
import {
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  snap,
  translate,
  type Box,
} from '../../geometry/box.js';
import {
  invert,
  isUpright,
  multiply,
  transformBox,
  withOffset,
  type Matrix,
} from '../../geometry/matrix.js';
import { projectionOf } from '../../geometry/projection.js';
import type { Content, PlacedTexture } from '../../render/plan.js';
import type { Tile } from '../tiles/tile-cache.js';
import { cells, type TileGrid } from '../tiles/tile-grid.js';
import type { TileSet } from '../tiles/tile-set.js';
import { boundsOfAll, carryDependencies, moveDependencies, type Planning } from './contents.js';
import type { Destination, PlanContext } from './context.js';
import { paintTile } from './paint-tile.js';
import { Scope } from './scope.js';

/** In a hurry, this many tiles are painted in a frame before older ones are asked to stand in. */
const TILES_PER_INTERACTIVE_FRAME = 4;

/** For a moment, a tile this many times too coarse is better than a late frame. */
const MAX_INTERACTIVE_STRETCH = 8;

export interface TiledPicture {
  readonly tiles: TileSet;
  /** In its own space. */
  readonly bounds: Box;
  readonly plan: Planning;
}

export class TiledPlanner {
  readonly #context: PlanContext;
  readonly #picture: TiledPicture;

  constructor(context: PlanContext, picture: TiledPicture) {
    this.#context = context;
    this.#picture = picture;
  }

  plan(matrix: Matrix, area: Box, scope: Scope, destination: Destination): Content[] {
    const { tiles, bounds } = this.#picture;
    const { work, frame, clock, exact, interactive, repainted } = this.#context;
    if (isEmpty(bounds) || !invert(matrix)) return [];
    const [x, y] = [Math.floor(matrix[4]), Math.floor(matrix[5])];
    const raster = withOffset(matrix, matrix[4] - x, matrix[5] - y);
    const onScreen = destination === 'screen';
    const fallback = onScreen ? tiles.whileMoving(raster, clock, frame, exact) : undefined;
    if (fallback) return this.#stretched(fallback, matrix, area, scope, true)!;

    const grid = tiles.grid(raster, frame);
    const wanted = intersect(translate(area, -x, -y), grid.toRaster(bounds));
    const contents: Content[] = [];
    const opaque: Box[] = [];
    const rushed = onScreen && interactive;
    const transient = grid.takeChurn() && rushed;
    for (const cell of cells(wanted)) {
      const shown = translate(intersect(cell, wanted), x, y);
      if (scope.hasOccluders && scope.hidesJointly(shown)) {
        work.tilesCulled++;
        continue;
      }
      if (!rushed && grid.get(cell)?.stamped) grid.discard(cell);
      const missing = grid.get(cell) === undefined;
      const late = rushed && missing && repainted.length >= TILES_PER_INTERACTIVE_FRAME;
      const older = late ? this.#olderTiles(raster, matrix, shown, scope) : undefined;
      if (older) {
        contents.push({ type: 'stack', bounds: shown, clips: [{ box: shown }], contents: older });
        continue;
      }
      const tile = this.#tile(grid, cell, scope, x, y, transient);
      if (!tile) continue;
      this.#context.showsStamps ||= tile.stamped;
      const placed = translate(tile.bounds, x, y);
      if (missing && onScreen) repainted.push(placed);
      if (!overlaps(placed, area)) continue;
      contents.push({
        type: 'texture',
        texture: tile.texture,
        bounds: placed,
        partialRepaint: tile.partialRepaint,
      });
      moveDependencies(tile.dependencies, scope, x, y);
      opaque.push(intersect(area, translate(tile.opaque, x, y)));
    }
    for (const box of opaque) scope.cover(box);
    return contents;
  }

  #tile(
    grid: TileGrid,
    cell: Box,
    scope: Scope,
    x: number,
    y: number,
    transient = false,
  ): Tile | null {
    let tile = grid.get(cell);
    if (tile === undefined) {
      const painted = paintTile(this.#context, this.#picture.plan, grid, cell, transient);
      tile = painted.tile;
      // A cell that draws nothing can still need an image, as under a mask that has not loaded.
      if (!tile) moveDependencies(painted.dependencies, scope, x, y);
      if (tile || painted.dependencies.length === 0) grid.set(cell, tile);
      else grid.discard(cell);
    }
    if (tile) this.#context.cache.touch(tile);
    return tile;
  }

  #olderTiles(raster: Matrix, matrix: Matrix, area: Box, scope: Scope): Content[] | undefined {
    for (const grid of this.#picture.tiles.others(raster, MAX_INTERACTIVE_STRETCH)) {
      const contents = this.#stretched(grid, matrix, area, scope, false);
      if (!contents) continue;
      grid.usedIn = this.#context.frame;
      return contents;
    }
    return undefined;
  }

  /** Another grid's tiles, resampled. Without `paints`, gives `undefined` if it lacks any. */
  #stretched(
    grid: TileGrid,
    matrix: Matrix,
    area: Box,
    scope: Scope,
    paints: boolean,
  ): Content[] | undefined {
    const toScreen = multiply(matrix, invert(grid.raster)!);
    const source = intersect(
      roundOut(transformBox(invert(toScreen)!, area), 1),
      grid.toRaster(this.#picture.bounds),
    );
    const needed = [...cells(source)];
    if (!paints && needed.some((cell) => grid.get(cell) === undefined)) return undefined;
    const dependencies = new Scope();
    const textures = needed.flatMap((cell): PlacedTexture[] => {
      const tile = this.#tile(grid, cell, dependencies, 0, 0);
      if (tile) dependencies.dependencies.push(...tile.dependencies);
      return tile ? [{ type: 'texture', texture: tile.texture, bounds: tile.bounds }] : [];
    });
    carryDependencies(
      dependencies.dependencies.filter(({ bounds }) => overlaps(bounds, source)),
      scope,
      area,
    );
    // Even a blank fallback tile must be drawn again at rest.
    this.#context.work.staleTiles += Math.max(1, textures.length);
    // Neighbours are snapped to the same pixel edge, so they neither part nor overlap.
    if (isUpright(toScreen) && toScreen[0] > 0 && toScreen[3] > 0) {
      return textures.map((placed) => ({
        ...placed,
        bounds: roundOut(snap(transformBox(toScreen, placed.bounds))),
      }));
    }
    const flat = intersect(source, boundsOfAll(textures));
    const bounds = intersect(area, roundOut(transformBox(toScreen, flat)));
    if (isEmpty(bounds)) return [];
    return [
      {
        type: 'warp',
        bounds,
        projection: projectionOf(toScreen),
        source: flat,
        contents: textures,
      },
    ];
  }
}
