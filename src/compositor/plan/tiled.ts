/**
 * Plans a picture that is cached in tiles: finds the visible tiles, and paints any that are
 * missing.
 */
import { intersect, isEmpty, overlaps, translate, type Box } from '../../geometry/box.js';
import { invert, withOffset, type Matrix } from '../../geometry/matrix.js';
import { LimitError } from '../../render/plan-cost.js';
import type { Content } from '../../render/plan.js';
import { noWork } from '../protocol.js';
import type { Tile } from '../tiles/tile-cache.js';
import { cells, type TileGrid } from '../tiles/tile-grid.js';
import type { TileSet } from '../tiles/tile-set.js';
import { carryDependencies, moveDependencies, type Planning } from './contents.js';
import type { Destination, PlanContext } from './context.js';
import { clippedTo, Fallback } from './fallback-tiles.js';
import { paintTile } from './paint-tile.js';
import { Scope } from './scope.js';

/** An interactive frame paints this many tiles, and then uses fallback tiles where it has them. */
const TILES_PER_INTERACTIVE_FRAME = 4;

/** An interactive frame may use fallback tiles up to this many times too coarse or too fine. */
const MAX_INTERACTIVE_STRETCH = 8;

/** The fallback for a deferred tile may be any coarser tile, or one up to this many times finer. */
const MAX_FINER = 16;

/**
 * A canvas uses 32-bit floats, so a grid's origin moves in steps of this size to stay near the
 * screen.
 */
const GRID_PERIOD = 2 ** 17;

/** Where a grid's origin is on the screen, in whole pixels. */
function originOf(matrix: Matrix): [x: number, y: number] {
  const near = (offset: number): number =>
    Math.floor(offset) - Math.round(offset / GRID_PERIOD) * GRID_PERIOD;
  return [near(matrix[4]), near(matrix[5])];
}

export interface TiledPicture {
  readonly tiles: TileSet;
  /** The box around the picture, in its own space. */
  readonly bounds: Box;
  /** How many pixels the picture's items extend beyond their own bounds. */
  readonly margin?: number;
  readonly plan: Planning;
}

export class TiledPlanner {
  readonly #context: PlanContext;
  readonly #picture: TiledPicture;

  constructor(context: PlanContext, picture: TiledPicture) {
    this.#context = context;
    this.#picture = picture;
  }

  /**
   * Plans the picture for `area`. If one of its tiles exceeds the limits, the picture is left out.
   */
  plan(matrix: Matrix, area: Box, scope: Scope, destination: Destination): Content[] {
    const { tiles, bounds } = this.#picture;
    const { frame, clock, exact } = this.#context;
    if (isEmpty(bounds) || !invert(matrix)) return [];
    const [x, y] = originOf(matrix);
    const raster = withOffset(matrix, matrix[4] - x, matrix[5] - y);
    const onScreen = destination === 'screen';
    const near = onScreen ? tiles.whileMoving(raster, clock, frame, exact) : undefined;
    try {
      return near
        ? this.#stretched(near, matrix, area, scope)
        : this.#sharp(tiles.grid(raster, frame), matrix, area, scope, onScreen);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#context.refuse(error);
      return [];
    }
  }

  /** Plans tiles at the exact scale, which are copied pixel for pixel. */
  #sharp(grid: TileGrid, matrix: Matrix, area: Box, scope: Scope, onScreen: boolean): Content[] {
    const { work, frame, interactive, repainted } = this.#context;
    const { tiles, bounds, margin = 0 } = this.#picture;
    const [x, y] = originOf(matrix);
    grid.setMargin(margin);
    const wanted = intersect(translate(area, -x, -y), grid.toRaster(bounds));
    const contents: Content[] = [];
    const opaque: Box[] = [];
    const rushed = onScreen && interactive;
    const transient = grid.churned(frame) && rushed;
    grid.patchy = false;
    for (const cell of cells(wanted)) {
      const shown = translate(intersect(cell, wanted), x, y);
      if (scope.hasOccluders && scope.hidesJointly(shown)) {
        work.tilesCulled++;
        continue;
      }
      const known = grid.get(cell);
      const missing = known === undefined || (!rushed && known?.stamped);
      const late = rushed && missing && repainted.length >= TILES_PER_INTERACTIVE_FRAME;
      const older = late ? tiles.others(grid.raster, MAX_INTERACTIVE_STRETCH) : [];
      const covering = older.filter((other) => new Fallback(other, bounds, matrix, shown).complete);
      let tile = known;
      if (missing && covering.length === 0) tile = this.#paint(grid, cell, scope, x, y, transient);
      if (tile === undefined) {
        grid.patchy = true;
        const others = covering.length > 0 ? covering : this.#others(grid);
        contents.push(...this.#fallbackTiles(others, matrix, shown, scope));
      }
      if (!tile) continue;
      this.#use(tile);
      this.#context.showsStamps ||= tile.stamped;
      const placed = translate(tile.bounds, x, y);
      if (tile !== known && onScreen) repainted.push(placed);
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

  /**
   * Plans the resampled tiles of a grid of another scale. Missing tiles are painted if there is
   * time.
   */
  #stretched(grid: TileGrid, matrix: Matrix, area: Box, scope: Scope): Content[] {
    const fallback = new Fallback(grid, this.#picture.bounds, matrix, area);
    const blank = new Scope();
    for (const cell of fallback.cells)
      if (grid.get(cell) === undefined) this.#paint(grid, cell, blank, 0, 0, false);
    carryDependencies(blank.dependencies, scope, area);
    return this.#resample(fallback, () => this.#others(grid), matrix, area, scope);
  }

  /** Covers `area` with the tiles that `grids` already have, and leaves the rest of it blank. */
  #fallbackTiles(grids: readonly TileGrid[], matrix: Matrix, area: Box, scope: Scope): Content[] {
    const all = grids.map((grid) => new Fallback(grid, this.#picture.bounds, matrix, area));
    const useful = all.filter(({ grid, cells }) => cells.some((cell) => grid.get(cell)));
    const best = all.find(({ complete }) => complete) ?? useful[0];
    if (!best) {
      this.#context.work.staleTiles++;
      return [];
    }
    best.grid.usedIn = this.#context.frame;
    const rest = (): TileGrid[] => useful.flatMap((each) => (each === best ? [] : each.grid));
    return clippedTo(area, this.#resample(best, rest, matrix, area, scope));
  }

  /** Plans a fallback's tiles, and fills its holes from the grids that `rest` returns. */
  #resample(
    fallback: Fallback,
    rest: () => readonly TileGrid[],
    matrix: Matrix,
    area: Box,
    scope: Scope,
  ): Content[] {
    const { grid, cells, upright } = fallback;
    const tiles = cells.flatMap((cell) => grid.get(cell) ?? []);
    for (const tile of tiles) this.#use(tile);
    // Even a blank fallback tile must be drawn again at rest.
    this.#context.work.staleTiles += Math.max(1, tiles.length);
    const holes = upright ? cells.filter((cell) => grid.get(cell) === undefined) : [];
    const others = holes.length > 0 ? rest() : [];
    const patches = (others.length > 0 ? holes : [])
      .map((cell) => intersect(area, fallback.onScreen(cell)))
      .flatMap((hole) => (isEmpty(hole) ? [] : this.#fallbackTiles(others, matrix, hole, scope)));
    return [...fallback.plan(tiles, scope), ...patches];
  }

  #others(grid: TileGrid): TileGrid[] {
    return this.#picture.tiles.others(grid.raster, MAX_FINER, Infinity);
  }

  #use(tile: Tile): void {
    this.#context.cache.touch(tile);
    this.#context.budget.use(tile);
  }

  /** Paints a cell. If that is deferred, returns the grid's stamped tile, or else `undefined`. */
  #paint(
    grid: TileGrid,
    cell: Box,
    scope: Scope,
    x: number,
    y: number,
    transient: boolean,
  ): Tile | null | undefined {
    const context = this.#context;
    const { tiles, plan } = this.#picture;
    const paint = (): Tile | null => {
      const [start, outerWork] = [performance.now(), context.work];
      context.work = noWork();
      try {
        const { tile, dependencies } = paintTile(context, plan, grid, cell, transient);
        context.workDone(context.work);
        // A cell that draws nothing can still need an image, as under a mask that has not loaded.
        if (!tile) moveDependencies(dependencies, scope, x, y);
        if (tile || dependencies.length === 0) grid.set(cell, tile);
        else grid.discard(cell);
        if (!tile) return null;
        tiles.tileMs = performance.now() - start;
        this.#use(tile);
        return tile;
      } finally {
        context.work = outerWork;
      }
    };
    const { budget } = context;
    const edited = !isEmpty(tiles.edited) && overlaps(grid.toRaster(tiles.edited), cell);
    if (!budget.mayDefer(edited)) return budget.paint(paint);
    const tile = budget.paintIfTime(tiles.tileMs, paint);
    return tile === undefined ? grid.get(cell) : tile;
  }
}
