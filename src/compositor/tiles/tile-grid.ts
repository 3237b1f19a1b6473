/**
 * Tiles of one picture at one scale and rotation. Those are applied as they are rasterized, so tiles
 * reach the screen pixel for pixel: no seams, no blur, and any move reuses all of them.
 */
import { intersect, isEmpty, overlaps, roundOut, WORLD, type Box } from '../../geometry/box.js';
import { transformBox, type Matrix } from '../../geometry/matrix.js';
import type { Tile, TileCache } from './tile-cache.js';

const TILE_SIZE = 256;

/** How far antialiasing and snapping may reach past an item's bounds, in device pixels. */
export const BLEED = 1;

const MAX_BLANK_CELLS = 4096;

const keyOf = (cell: Box): string => `${cell.minX},${cell.minY}`;

export function* cells(box: Box): Generator<Box> {
  if (isEmpty(box)) return;
  const first = (edge: number): number => Math.floor(edge / TILE_SIZE) * TILE_SIZE;
  for (let minY = first(box.minY); minY < box.maxY; minY += TILE_SIZE) {
    for (let minX = first(box.minX); minX < box.maxX; minX += TILE_SIZE) {
      yield { minX, minY, maxX: minX + TILE_SIZE, maxY: minY + TILE_SIZE };
    }
  }
}

export class TileGrid {
  /** From the picture's own space to the grid's pixels. */
  readonly raster: Matrix;
  /** The number of the frame that last drew from it. */
  usedIn = 0;
  readonly #cache: TileCache;
  readonly #tiles = new Map<string, Tile>();
  /** Cells that are known to hold nothing. */
  readonly #blank = new Set<string>();

  constructor(cache: TileCache, raster: Matrix) {
    this.#cache = cache;
    this.raster = raster;
  }

  get size(): number {
    return this.#tiles.size + this.#blank.size;
  }

  /** Null for a cell that holds nothing, and `undefined` for one that has not been painted. */
  get(cell: Box): Tile | null | undefined {
    const key = keyOf(cell);
    return this.#tiles.get(key) ?? (this.#blank.has(key) ? null : undefined);
  }

  set(cell: Box, tile: Tile | null): void {
    if (tile) {
      this.#tiles.set(keyOf(cell), tile);
      tile.holders.add(this);
      return;
    }
    if (this.#blank.size >= MAX_BLANK_CELLS) this.#blank.clear();
    this.#blank.add(keyOf(cell));
  }

  forget(tile: Tile): void {
    this.#tiles.delete(keyOf(tile.cell));
  }

  /** A grid that shares these tiles until either is damaged. */
  copy(): TileGrid {
    const copy = new TileGrid(this.#cache, this.raster);
    for (const tile of this.#tiles.values()) copy.set(tile.cell, tile);
    return copy;
  }

  /** Lets go of the tiles that touch a box of the picture's own space. */
  damage(box: Box | 'all'): void {
    this.#blank.clear();
    const area = box === 'all' ? WORLD : this.toRaster(box);
    const cellCount =
      ((area.maxX - area.minX) / TILE_SIZE + 1) * ((area.maxY - area.minY) / TILE_SIZE + 1);
    const candidates =
      cellCount > this.#tiles.size
        ? this.#tiles.values()
        : Array.from(cells(area), (cell) => this.get(cell));
    for (const tile of candidates) {
      if (!tile || !overlaps(tile.cell, area)) continue;
      this.forget(tile);
      tile.holders.delete(this);
      if (tile.holders.size === 0) this.#cache.drop(tile);
    }
  }

  toRaster(box: Box): Box {
    return intersect(WORLD, roundOut(transformBox(this.raster, box), BLEED));
  }
}
