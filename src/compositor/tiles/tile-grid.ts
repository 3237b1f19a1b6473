/**
 * The tiles of one picture at one scale and rotation. The scale and rotation are applied as the
 * tiles are rasterized, so tiles reach the screen pixel for pixel. There are no seams and no blur,
 * and a pan reuses all of them.
 */
import {
  areaOf,
  EMPTY,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  union,
  WORLD,
  type Box,
} from '../../geometry/box.js';
import { invert, transformBox, type Matrix } from '../../geometry/matrix.js';
import { TILE_SIZE } from '../../render/plan.js';
import type { Tile, TileCache } from './tile-cache.js';

/** How far antialiasing and snapping may reach past an item's bounds, in device pixels. */
export const BLEED = 1;

const MAX_BLANK_CELLS = 4096;

/**
 * Damage is rounded out to a multiple of this, so an opaque box over it can count as an occluder.
 */
const DAMAGE_GRAIN = 32;

type Key = number | string;

/** Returns a cell's key. Near the origin it is a small integer, which makes the Map faster. */
function keyAt(x: number, y: number): Key {
  const column = x / TILE_SIZE;
  const row = y / TILE_SIZE;
  return Math.abs(column) + Math.abs(row) < 0x4000 ? (column << 15) + row : `${column},${row}`;
}

const keyOf = (cell: Box): Key => keyAt(cell.minX, cell.minY);

const first = (edge: number, step = TILE_SIZE): number => Math.floor(edge / step) * step;

function coarsened({ minX, minY, maxX, maxY }: Box): Box {
  return {
    minX: first(minX, DAMAGE_GRAIN),
    minY: first(minY, DAMAGE_GRAIN),
    maxX: -first(-maxX, DAMAGE_GRAIN),
    maxY: -first(-maxY, DAMAGE_GRAIN),
  };
}

/** A tile that is valid except in the box `damage`. */
export interface DamagedTile {
  readonly tile: Tile;
  readonly damage: Box;
}

export function* cells(box: Box): Generator<Box> {
  if (isEmpty(box)) return;
  for (let minY = first(box.minY); minY < box.maxY; minY += TILE_SIZE) {
    for (let minX = first(box.minX); minX < box.maxX; minX += TILE_SIZE) {
      yield { minX, minY, maxX: minX + TILE_SIZE, maxY: minY + TILE_SIZE };
    }
  }
}

export class TileGrid {
  /** The matrix from the picture's own space to the grid's pixels. */
  readonly raster: Matrix;
  /** The number of the last frame that drew from this grid. */
  usedIn = 0;
  /** Whether that frame left some of this grid's tiles unpainted. */
  patchy = false;
  /**
   * How many pixels the items extend beyond their bounds, due to sizes given in the view's pixels.
   */
  #margin = 0;
  readonly #cache: TileCache;
  readonly #outdated: (box: Box) => void;
  readonly #tiles = new Map<Key, Tile>();
  /** The tiles that are kept to be repainted in part. */
  readonly #damaged = new Map<Key, DamagedTile>();
  /** Cells that are known to hold nothing. */
  readonly #blank = new Set<Key>();
  /** The frame in which edits last discarded a whole tile, or `next` for the coming frame. */
  #churnedIn: number | 'next' | undefined;

  /**
   * When the cache invalidates a tile, `outdated` is called with its box in the picture's space.
   */
  constructor(cache: TileCache, raster: Matrix, outdated: (box: Box) => void) {
    this.#cache = cache;
    this.#outdated = outdated;
    this.raster = raster;
  }

  get size(): number {
    return this.#tiles.size + this.#blank.size;
  }

  /** Returns a cell's tile: null if the cell is blank, and `undefined` if it needs painting. */
  get(cell: Box): Tile | null | undefined {
    const key = keyOf(cell);
    if (this.#damaged.has(key)) return undefined;
    return this.#tiles.get(key) ?? (this.#blank.has(key) ? null : undefined);
  }

  damaged(cell: Box): DamagedTile | undefined {
    return this.#damaged.get(keyOf(cell));
  }

  set(cell: Box, tile: Tile | null): void {
    this.discard(cell);
    if (tile) {
      this.#tiles.set(keyOf(cell), tile);
      tile.holders.add(this);
      return;
    }
    if (this.#blank.size >= MAX_BLANK_CELLS) this.#blank.clear();
    this.#blank.add(keyOf(cell));
  }

  forget(tile: Tile, outdated = false): void {
    if (outdated) this.#outdated(transformBox(invert(this.raster)!, tile.bounds));
    this.#tiles.delete(keyOf(tile.cell));
    this.#damaged.delete(keyOf(tile.cell));
  }

  discard(cell: Box): void {
    const tile = this.#tiles.get(keyOf(cell));
    if (!tile) return;
    this.forget(tile);
    tile.holders.delete(this);
    if (tile.holders.size === 0) this.#cache.drop(tile);
  }

  /**
   * Changing the margin invalidates every tile, since the tiles may have missed an edit or have
   * another pixel ratio.
   */
  setMargin(margin: number): void {
    if (margin !== this.#margin) this.damage('all');
    this.#margin = margin;
  }

  /** Shares these tiles with an empty grid, until either is damaged. */
  copyTo(copy: TileGrid): TileGrid {
    copy.#margin = this.#margin;
    for (const [key, tile] of this.#tiles) if (!this.#damaged.has(key)) copy.set(tile.cell, tile);
    return copy;
  }

  /** Invalidates the tiles that touch a box in the picture's own space. */
  damage(box: Box | 'all'): void {
    if (this.#blank.size > 0) this.#blank.clear();
    if (this.#tiles.size === 0) return;
    const area = box === 'all' ? WORLD : this.toRaster(box);
    if (isEmpty(area)) return;
    const cellCount =
      ((area.maxX - area.minX) / TILE_SIZE + 1) * ((area.maxY - area.minY) / TILE_SIZE + 1);
    if (cellCount > this.#tiles.size) {
      for (const tile of this.#tiles.values()) this.#damageTile(tile, area);
      return;
    }
    for (let y = first(area.minY); y < area.maxY; y += TILE_SIZE) {
      for (let x = first(area.minX); x < area.maxX; x += TILE_SIZE)
        this.#damageTile(this.#tiles.get(keyAt(x, y)), area);
    }
  }

  /** Whether edits have invalidated a whole tile since the last frame that called this. */
  churned(frame: number): boolean {
    if (this.#churnedIn === 'next') this.#churnedIn = frame;
    return this.#churnedIn === frame;
  }

  toRaster(box: Box): Box {
    return intersect(WORLD, roundOut(transformBox(this.raster, box), BLEED + this.#margin));
  }

  #damageTile(tile: Tile | undefined, area: Box): void {
    if (!tile || !overlaps(tile.cell, area)) return;
    const { cell, repaintsInPart } = tile;
    const damage = union(this.damaged(cell)?.damage ?? EMPTY, intersect(cell, coarsened(area)));
    if (repaintsInPart && areaOf(damage) * 2 <= areaOf(cell))
      return void this.#damaged.set(keyOf(cell), { tile, damage });
    this.#churnedIn = 'next';
    this.discard(cell);
  }
}
