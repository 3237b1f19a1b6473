/**
 * The tile grids of one picture, which is a layer's items or a filter's output. There is one grid
 * for each recently used scale and rotation.
 */
import { EMPTY, union, WORLD, type Box } from '../../geometry/box.js';
import { invert, multiply, sameMatrix, scalesOf, type Matrix } from '../../geometry/matrix.js';
import type { TileCache } from './tile-cache.js';
import { TileGrid } from './tile-grid.js';

/** Changes that come within this many milliseconds of each other are one movement. */
export const REST_MS = 150;

/** How many grids are kept, besides those that the last frame drew from. */
const SPARE_GRIDS = 2;

/** During a movement, a grid up to this many times finer or coarser can serve as the fallback. */
const MAX_STRETCH = 2;

export class TileSet {
  /** How long this set's last tile took to paint. */
  tileMs = 0;
  readonly #cache: TileCache;
  /** The most recently used is last. */
  #grids: TileGrid[] = [];
  #shown: Matrix | undefined;
  #changedAt = -Infinity;
  #edited = WORLD;
  /** The value of the cache's `presented` count when `#edited` was last written. */
  #editedAfter: number;

  constructor(cache: TileCache) {
    this.#cache = cache;
    this.#editedAfter = cache.presented;
  }

  /**
   * The box that has changed since the last frame, in the picture's space. A new set is all
   * changed.
   */
  get edited(): Box {
    return this.#editedAfter === this.#cache.presented ? this.#edited : EMPTY;
  }

  /** Replaces this set's tiles with those of another set, which the two then share. */
  inherit(other: TileSet): void {
    this.damage('all');
    this.#grids = other.#grids.map((grid) => grid.copyTo(this.#newGrid(grid.raster)));
  }

  damage(box: Box | 'all'): void {
    this.#noteEdit(box === 'all' ? WORLD : box);
    for (const grid of this.#grids) grid.damage(box);
  }

  /** Returns the grid for `raster`, and creates it if necessary. */
  grid(raster: Matrix, frame: number): TileGrid {
    const grid = this.#find(raster) ?? this.#newGrid(raster);
    this.#use(grid, frame);
    return grid;
  }

  /**
   * Records the matrix that the screen needs now. While that keeps changing, returns a grid of a
   * similar scale as a fallback, since tiles painted for this frame would be of no use in the next.
   */
  whileMoving(raster: Matrix, clock: number, frame: number, exact: boolean): TileGrid | undefined {
    const moving = !exact && clock - this.#changedAt < REST_MS;
    if (this.#shown && !sameMatrix(raster, this.#shown)) this.#changedAt = clock;
    this.#shown = raster;
    const near = moving && !this.#find(raster) ? this.others(raster, MAX_STRETCH) : [];
    const grid = near.find(({ patchy }) => !patchy) ?? near[0];
    if (grid) this.#use(grid, frame);
    return grid;
  }

  /**
   * Returns the other grids that are within the given factors of `raster`, most recently used
   * first.
   */
  others(raster: Matrix, finer: number, coarser = finer): TileGrid[] {
    return this.#grids
      .filter((grid) => {
        const back = grid.size > 0 && !sameMatrix(raster, grid.raster) && invert(grid.raster);
        if (!back) return false;
        const { x, y } = scalesOf(multiply(raster, back));
        return Math.max(x, y) <= coarser && 1 / Math.min(x, y) <= finer;
      })
      .reverse();
  }

  #newGrid(raster: Matrix): TileGrid {
    return new TileGrid(this.#cache, raster, (box) => this.#noteEdit(box));
  }

  #noteEdit(box: Box): void {
    this.#edited = union(this.edited, box);
    this.#editedAfter = this.#cache.presented;
  }

  #find(raster: Matrix): TileGrid | undefined {
    return this.#grids.findLast((grid) => sameMatrix(grid.raster, raster));
  }

  #use(grid: TileGrid, frame: number): void {
    grid.usedIn = frame;
    if (this.#grids.at(-1) === grid) return;
    const rest = this.#grids.filter((other) => other !== grid);
    const old = rest.filter(({ usedIn }) => usedIn < frame - 1).slice(0, -SPARE_GRIDS);
    for (const each of old) each.damage('all');
    this.#grids = [...rest.filter((other) => !old.includes(other)), grid];
  }
}
