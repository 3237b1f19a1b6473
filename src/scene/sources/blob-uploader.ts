/** Asks a blob layer's function for the tiles in view, and tells one compositor which to show. */
import type { PlacedPixels, VisibleRegion } from '../../compositor/protocol.js';
import {
  boxOf,
  intersect,
  isEmpty,
  overlaps,
  rectOf,
  type Box,
  type Rect,
} from '../../geometry/box.js';
import { rgbaBytes, type Size } from '../../geometry/size.js';
import { copyOf, isTainted } from './frames.js';
import type { Outbox, TextureUploader } from '../model/pixel-source.js';

/** A part of the picture, in the layer's own units. It should be drawn `scale` times that large. */
export interface BlobTile extends Rect {
  /** A power of two. */
  readonly scale: number;
  /** Aborts when the tile is no longer wanted. */
  readonly signal: AbortSignal;
}

export interface BlobSettings extends Size {
  /** Gives a tile's pixels, or null if it has none. A bitmap that it gives is closed after use. */
  readonly drawTile: (
    tile: BlobTile,
  ) => ImageBitmapSource | null | Promise<ImageBitmapSource | null>;
  /** In the tile's own pixels. The default is 256. */
  readonly tileSize: number;
  /** No finer scale is asked for. By default there is no limit. */
  readonly maxScale: number;
  /** The bytes of tiles to keep besides those in view. The default is 32 MB. */
  readonly cacheBytes: number;
}

const MAX_REQUESTS = 8;

/** A view that would need more takes a coarser scale. */
const MAX_TILES_IN_VIEW = 512;

/** How many levels coarser a tile may be and still stand in. */
const MAX_STAND_IN_LEVELS = 8;

interface Cell {
  readonly level: number;
  readonly column: number;
  readonly row: number;
}

interface Tile {
  readonly box: Box;
  /** Absent for a tile that is blank or has failed. */
  readonly key: number | undefined;
  readonly bytes: number;
  dirty: boolean;
}

const nameOf = ({ level, column, row }: Cell): string => `${level},${column},${row}`;

export class BlobUploader implements TextureUploader {
  readonly #settings: BlobSettings;
  readonly #outbox: Outbox;
  readonly #leave: () => void;
  /** The least recently shown is first. */
  readonly #tiles = new Map<string, Tile>();
  readonly #requests = new Map<string, { readonly box: Box; readonly abort: AbortController }>();
  /** The middle of the view first. */
  #wanted = new Map<string, Cell>();
  #lastPlaced = '[]';

  constructor(settings: BlobSettings, outbox: Outbox, leave: () => void) {
    this.#settings = settings;
    this.#outbox = outbox;
    this.#leave = leave;
  }

  get settled(): boolean {
    return this.#requests.size === 0;
  }

  sight(region: VisibleRegion | undefined): void {
    this.#wanted = new Map(
      (region ? this.#cellsFor(region) : []).map((cell) => [nameOf(cell), cell]),
    );
    this.#cancel((name) => !this.#wanted.has(name));
    this.#update();
  }

  /** An outdated tile shows until its replacement comes. */
  invalidate(area: Box): void {
    for (const tile of this.#tiles.values()) tile.dirty ||= overlaps(tile.box, area);
    this.#cancel((_, box) => overlaps(box, area));
    this.#update();
  }

  dispose(): void {
    this.#cancel(() => true);
    this.#leave();
  }

  #boxOf({ level, column, row }: Cell): Box {
    const { width, height, tileSize } = this.#settings;
    const side = tileSize / 2 ** level;
    return intersect(
      boxOf({ x: column * side, y: row * side, width: side, height: side }),
      boxOf({ x: 0, y: 0, width, height }),
    );
  }

  #cellsFor({ area, scale }: VisibleRegion): Cell[] {
    const { width, height, tileSize, maxScale } = this.#settings;
    const coarsest = Math.floor(Math.log2(Math.min(1, tileSize / Math.max(width, height))));
    let level = Math.min(
      Math.max(coarsest, Math.ceil(Math.log2(scale * 0.95))),
      Math.floor(Math.log2(maxScale)),
    );
    for (; !isEmpty(area); level--) {
      const per = 2 ** level / tileSize;
      const [left, top] = [Math.floor(area.minX * per), Math.floor(area.minY * per)];
      const [across, down] = [Math.ceil(area.maxX * per) - left, Math.ceil(area.maxY * per) - top];
      if (across * down > MAX_TILES_IN_VIEW) continue;
      const distance = ({ column, row }: Cell): number =>
        Math.hypot(column + 0.5 - left - across / 2, row + 0.5 - top - down / 2);
      const cellAt = (index: number): Cell => ({
        level,
        column: left + (index % across),
        row: top + Math.floor(index / across),
      });
      return Array.from({ length: across * down }, (_, index) => cellAt(index)).sort(
        (a, b) => distance(a) - distance(b),
      );
    }
    return [];
  }

  #cancel(which: (name: string, box: Box) => boolean): void {
    for (const [name, { box, abort }] of this.#requests) {
      if (!which(name, box)) continue;
      this.#requests.delete(name);
      abort.abort();
    }
  }

  #update(arrived = false): void {
    const shown = new Set<string>();
    const placed = [...this.#wanted.values()].flatMap((cell) => this.#place(cell, shown));
    const evicted = this.#evict(shown);
    // With nothing in view, what was placed stays, so that it is there at once on the way back.
    const text = this.#wanted.size > 0 || evicted ? JSON.stringify(placed) : this.#lastPlaced;
    if (arrived || evicted || text !== this.#lastPlaced) this.#outbox.show(placed);
    this.#lastPlaced = text;
    for (const [name, cell] of this.#wanted) {
      if (this.#requests.size >= MAX_REQUESTS) break;
      if (this.#tiles.get(name)?.dirty !== false && !this.#requests.has(name))
        void this.#request(name, cell);
    }
  }

  /** The cell's own tile, or else a part of a coarser one, or else those one level finer. */
  #place(cell: Cell, shown: Set<string>): PlacedPixels[] {
    const use = (from: Cell, crop?: Rect): PlacedPixels[] | undefined => {
      const tile = this.#tiles.get(nameOf(from));
      if (!tile) return undefined;
      shown.add(nameOf(from));
      return tile.key === undefined ? [] : [{ key: tile.key, rect: rectOf(tile.box), crop }];
    };
    const { level, column, row } = cell;
    for (let up = 0; up <= MAX_STAND_IN_LEVELS; up++) {
      const coarser = {
        level: level - up,
        column: Math.floor(column / 2 ** up),
        row: Math.floor(row / 2 ** up),
      };
      const placed = use(coarser, up > 0 ? rectOf(this.#boxOf(cell)) : undefined);
      if (placed) return placed;
    }
    return [0, 1, 2, 3].flatMap(
      (part) =>
        use({ level: level + 1, column: column * 2 + (part % 2), row: row * 2 + (part >> 1) }) ??
        [],
    );
  }

  #evict(shown: ReadonlySet<string>): boolean {
    for (const name of shown) {
      const tile = this.#tiles.get(name)!;
      this.#tiles.delete(name);
      this.#tiles.set(name, tile);
    }
    const spare = [...this.#tiles].filter(([name]) => !shown.has(name));
    let excess = spare.reduce((sum, [, { bytes }]) => sum + bytes, -this.#settings.cacheBytes);
    const evicts = excess > 0;
    for (const [name, { bytes }] of spare) {
      if (excess <= 0) break;
      excess -= bytes;
      this.#forget(name);
    }
    return evicts;
  }

  #forget(name: string): void {
    const key = this.#tiles.get(name)?.key;
    if (key !== undefined) this.#outbox.remove(key);
    this.#tiles.delete(name);
  }

  async #request(name: string, cell: Cell): Promise<void> {
    const [box, abort] = [this.#boxOf(cell), new AbortController()];
    const { signal } = abort;
    this.#requests.set(name, { box, abort });
    let bitmap: ImageBitmap | undefined;
    try {
      // Not at once: the function may well call back into the layer.
      await Promise.resolve();
      if (!signal.aborted)
        bitmap = await bitmapOf(
          await this.#settings.drawTile({ ...rectOf(box), scale: 2 ** cell.level, signal }),
        );
    } catch (error) {
      if (!signal.aborted) this.#outbox.host.failed(error);
    }
    if (signal.aborted) return bitmap?.close();
    this.#requests.delete(name);
    this.#forget(name);
    // A blank tile is given some weight, so that the cache's limit bounds their number too.
    this.#tiles.set(name, {
      box,
      key: bitmap && this.#outbox.add(bitmap),
      bytes: bitmap ? rgbaBytes(bitmap) : 1024,
      dirty: false,
    });
    this.#update(true);
  }
}

async function bitmapOf(source: ImageBitmapSource | null): Promise<ImageBitmap | undefined> {
  if (source === null) return undefined;
  const bitmap = await copyOf(source).finally(
    () => source instanceof ImageBitmap && source.close(),
  );
  if (!isTainted(bitmap)) return bitmap;
  bitmap.close();
  throw new DOMException("A blob layer's tile from another origin needs CORS", 'SecurityError');
}
