/**
 * One layer's tiles. They are rasterized with the layer's scale and rotation already applied, so they
 * reach the screen pixel for pixel: no seams, no blur, and any move reuses all of them. Another
 * scale or rotation needs another grid.
 */
import { intersect, isEmpty, overlaps, roundOut, type Box } from '../geometry/box.js';
import { IDENTITY, sameMatrix, transformBox, type Matrix } from '../geometry/matrix.js';
import type { ItemList } from './item-index.js';
import type { Tile, TileCache } from './tile-cache.js';
import { BLEED, tileContents, type TileContents } from './tile-contents.js';

const TILE_SIZE = 256;

/** Far beyond where a canvas can place anything, and well short of where counting tiles would stall. */
const REACH = 2 ** 40;
const WORLD: Box = { minX: -REACH, minY: -REACH, maxX: REACH, maxY: REACH };

export type TilePainter = (contents: TileContents) => Pick<Tile, 'texture' | 'images'>;

function* cells(box: Box): Generator<[key: string, cell: Box]> {
  if (isEmpty(box)) return;
  const first = (edge: number): number => Math.floor(edge / TILE_SIZE) * TILE_SIZE;
  for (let minY = first(box.minY); minY < box.maxY; minY += TILE_SIZE) {
    for (let minX = first(box.minX); minX < box.maxX; minX += TILE_SIZE) {
      yield [`${minX},${minY}`, { minX, minY, maxX: minX + TILE_SIZE, maxY: minY + TILE_SIZE }];
    }
  }
}

export class TileGrid {
  readonly #cache: TileCache;
  readonly #tiles = new Map<string, Tile>();
  #raster = IDENTITY;

  constructor(cache: TileCache) {
    this.#cache = cache;
  }

  get size(): number {
    return this.#tiles.size;
  }

  /** The tiles that show in `area` of raster space. The missing ones are painted. */
  cover(items: ItemList, raster: Matrix, area: Box, paint: TilePainter): Tile[] {
    if (!sameMatrix(raster, this.#raster)) this.clear();
    this.#raster = raster;
    const tiles: Tile[] = [];
    for (const [key, cell] of cells(intersect(area, this.#toRaster(items.bounds)))) {
      let tile = this.#tiles.get(key);
      if (!tile) {
        const contents = tileContents(items, raster, cell);
        const { bounds } = contents;
        if (!overlaps(bounds, area)) continue;
        tile = { cell, bounds, ...paint(contents), unlink: () => this.#tiles.delete(key) };
        this.#tiles.set(key, tile);
      }
      this.#cache.touch(tile);
      if (overlaps(tile.bounds, area)) tiles.push(tile);
    }
    return tiles;
  }

  /** Drops the tiles that touch a box of the layer's own space. */
  damage(box: Box): void {
    const area = this.#toRaster(box);
    const cellCount =
      ((area.maxX - area.minX) / TILE_SIZE + 1) * ((area.maxY - area.minY) / TILE_SIZE + 1);
    const candidates =
      cellCount > this.#tiles.size
        ? this.#tiles.values()
        : Array.from(cells(area), ([key]) => this.#tiles.get(key));
    for (const tile of candidates) if (tile && overlaps(tile.cell, area)) this.#cache.drop(tile);
  }

  clear(): void {
    for (const tile of this.#tiles.values()) this.#cache.drop(tile);
  }

  #toRaster(box: Box): Box {
    return intersect(WORLD, roundOut(transformBox(this.#raster, box), BLEED));
  }
}
