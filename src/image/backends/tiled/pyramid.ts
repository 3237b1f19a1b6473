/**
 * Keeps one compositor supplied with the tiles of one picture, from any `TileSource`. The
 * compositor reports which areas of which levels it needs. The pyramid loads those tiles, a few at
 * a time, and hands their bitmaps over. It keeps only a record of each tile, which the memory
 * budget counts.
 *
 * - A tile is locked while it is wanted, or while it is the fallback for one that has not arrived.
 * - A tile that fails is reported once, and the next coarser level is loaded in its place.
 * - A level that would take too much memory is skipped, and the host is told through `blurry`.
 */
import { overlaps, type Box } from '../../../geometry/box.js';
import { rgbaBytes, type Size } from '../../../geometry/size.js';
import { imageCache, type ImageCache } from '../../core/image-cache.js';
import type { Decoded } from '../../core/memory-budget.js';
import { ImageError, isTransient } from '../../image-error.js';
import { backoff, FIRST_RETRY_MS, MAX_RETRIES } from '../../net/backoff.js';
import {
  cellAt,
  columnsOf,
  LevelRefused,
  rowsOf,
  type Cell,
  type Tile,
  type TileSource,
} from './tile-source.js';
import { areaAt, cellsIn, MAX_CELLS, nameOf, wantedCells, type Range } from './wanted-cells.js';

/** The description of a tile that is sent to the compositor. */
interface PlacedTile {
  readonly key: number;
  readonly level: number;
  readonly box: Box;
  readonly bounds: Box;
  readonly stale: boolean;
}

/** The interface through which a pyramid sends tiles to the compositor. */
export interface TileSink {
  /** Takes ownership of the bitmap, and returns its key. */
  add(bitmap: ImageBitmap | undefined): number;
  remove(key: number): void;
  showMosaic(
    mosaic: { size: Size; levels: Size[]; tiles: PlacedTile[]; version: number } | undefined,
  ): void;
}

export interface PyramidHost {
  readonly document: Document;
  readonly sink: TileSink;
  /**
   * Called when `settled` or `empty` may have become true, even if the compositor got nothing new.
   */
  changed(): void;
  failed(error: unknown): void;
  /** Called when the visible area cannot be shown at the resolution that it needs. */
  blurry(reason: string): void;
  /** The most bytes of tiles to keep besides those that are locked. */
  readonly cacheBytes?: number;
  /** Whether to load only the visible tiles at the current scale, and no overview. */
  readonly onlyInView?: boolean;
}

interface Held extends Decoded {
  readonly cell: Cell;
  readonly key: number;
  readonly bounds: Box;
  stale: boolean;
  locked: boolean;
}

interface Failure {
  retries: number;
  /** Whether a retry is `due` now, the tile is `waiting` for one, or the failure is `final`. */
  state: 'due' | 'waiting' | 'final';
  timer?: ReturnType<typeof setTimeout>;
}

const MAX_REQUESTS = 8;

/** A blank tile counts as this many bytes, so that a byte limit also bounds the number of tiles. */
const BLANK_BYTES = 1024;

/** Past this many failures, those that are out of view are forgotten. */
const MAX_FAILURES = 4 * MAX_CELLS;

/**
 * Versions are unique across all pyramids, so that one pyramid can replace another in a compositor.
 */
let versions = 0;

export class Pyramid {
  readonly #source: TileSource;
  readonly #host: PyramidHost;
  readonly #cache: ImageCache;
  /** The loaded tiles, with the least recently locked first. */
  readonly #tiles = new Map<string, Held>();
  readonly #requests = new Map<string, { readonly cell: Cell; readonly abort: AbortController }>();
  readonly #failures = new Map<string, Failure>();
  readonly #listening = new AbortController();
  #ranges: readonly Range[] = [];
  #version = ++versions;
  /**
   * The finest level that the source allows, after a refusal. It lasts until the budget changes.
   */
  #limit: { readonly level: number; readonly budget: number; readonly reason: string } | undefined;
  #blurry = false;

  constructor(source: TileSource, host: PyramidHost) {
    this.#source = source;
    this.#host = host;
    this.#cache = imageCache(host.document);
    const { signal } = this.#listening;
    host.document.defaultView?.addEventListener('online', () => this.#retryNow(), { signal });
    this.#publish();
  }

  /** Whether every wanted tile has been handed over or has failed. */
  get settled(): boolean {
    return this.#requests.size === 0;
  }

  get size(): Size {
    return this.#source.size;
  }

  get empty(): boolean {
    return this.#tiles.size === 0;
  }

  see(ranges: readonly Range[]): void {
    // A report may have been sent before the picture changed, and then names levels that no longer
    // exist.
    this.#ranges = ranges.filter(({ level }) => level < this.#source.levels.length);
    this.#update();
  }

  /**
   * Marks the tiles in `area`, which is in the picture's own units, as stale. A stale tile shows
   * until its replacement arrives.
   */
  invalidate(area: Box): void {
    const { size, levels } = this.#source;
    const touches = ({ level, box }: Cell): boolean => {
      const scale = levels[level]!.width / size.width;
      const { minX, minY, maxX, maxY } = area;
      return overlaps(box, {
        minX: minX * scale,
        minY: minY * scale,
        maxX: maxX * scale,
        maxY: maxY * scale,
      });
    };
    for (const tile of this.#tiles.values()) tile.stale ||= touches(tile.cell);
    this.#cancel(touches);
    this.#version = ++versions;
    this.#publish();
    this.#update();
  }

  close(): void {
    this.#listening.abort();
    this.#cancel(() => true);
    for (const { timer } of this.#failures.values()) clearTimeout(timer);
    for (const name of this.#tiles.keys()) this.#forget(name);
    this.#host.sink.showMosaic(undefined);
    this.#source.close?.();
  }

  /** Returns the visible cells, at the finest levels that are available. */
  #cellsInView(): Cell[] {
    const { levels } = this.#source;
    if (this.#limit?.budget !== this.#cache.memory.limit) this.#limit = undefined;
    const asked = this.#ranges.reduce((most, { level }) => Math.max(most, level), 0);
    let finest = Math.min(asked, this.#limit?.level ?? asked);
    let reason = finest < asked ? this.#limit!.reason : undefined;
    let cells: Cell[] | undefined;
    while (finest >= 0 && !(cells = wantedCells(levels, this.#ranges, finest--)))
      reason = 'the part in view has too many tiles';
    if (reason && !this.#blurry) this.#host.blurry(reason);
    this.#blurry = reason !== undefined;
    return cells ?? [];
  }

  /**
   * Returns the cells to load, in order: the visible cells, the overview, and coarser cells in
   * place of any that failed.
   */
  #wanted(): Map<string, Cell> {
    const { levels } = this.#source;
    const cells = this.#cellsInView();
    const [first] = cells;
    if (first && !this.#host.onlyInView) {
      const whole = levels.findLastIndex(
        (level, index) => index <= first.level && columnsOf(level) * rowsOf(level) === 1,
      );
      // The overview goes second, since a file that is decoded whole keeps the level that was
      // requested first, and only the coarser ones with it.
      if (whole >= 0) cells.splice(1, 0, cellAt(levels, whole, 0, 0));
    }
    const wanted = new Map(cells.map((cell) => [nameOf(cell), cell]));
    for (const [name, { level, box }] of wanted) {
      if (!this.#failures.has(name) || level === 0) continue;
      const area = areaAt(levels, { level, area: box }, level - 1);
      for (const cell of cellsIn(levels, { level: level - 1, area }))
        wanted.set(nameOf(cell), cell);
    }
    return wanted;
  }

  #update(): void {
    const wanted = this.#wanted();
    this.#source.see?.(wanted.size > 0);
    this.#cancel((cell) => !wanted.has(nameOf(cell)));
    const missing = [...wanted].filter(([name]) => this.#tiles.get(name)?.stale !== false);
    this.#lock(
      wanted,
      missing.map(([, cell]) => cell),
    );
    for (const [name, cell] of missing) {
      if (this.#requests.size >= MAX_REQUESTS) break;
      const due = (this.#failures.get(name)?.state ?? 'due') === 'due';
      if (due && !this.#requests.has(name)) void this.#load(name, cell);
    }
    if (this.#failures.size <= MAX_FAILURES) return;
    for (const [name, { timer }] of this.#failures) {
      if (wanted.has(name)) continue;
      clearTimeout(timer);
      this.#failures.delete(name);
    }
  }

  #lock(wanted: ReadonlyMap<string, Cell>, missing: readonly Cell[]): void {
    const { levels } = this.#source;
    const isFallback = ({ level, box }: Cell): boolean =>
      missing.some((cell) => overlaps(cell.box, areaAt(levels, { level, area: box }, cell.level)));
    let spare = 0;
    let unlocked = false;
    for (const [name, tile] of [...this.#tiles]) {
      const locked = wanted.has(name) || isFallback(tile.cell);
      if (!locked) spare += tile.bytes;
      if (locked === tile.locked) continue;
      unlocked ||= !locked;
      tile.locked = locked;
      this.#tiles.delete(name);
      this.#tiles.set(name, tile);
      this.#cache.memory.touch(tile);
    }
    for (const tile of this.#tiles.values()) {
      if (spare <= (this.#host.cacheBytes ?? Infinity)) break;
      if (tile.locked) continue;
      spare -= tile.bytes;
      tile.discard();
    }
    if (unlocked) this.#cache.settleSoon();
  }

  #cancel(which: (cell: Cell) => boolean): void {
    for (const [name, { cell, abort }] of this.#requests) {
      if (!which(cell)) continue;
      this.#requests.delete(name);
      abort.abort();
    }
  }

  async #load(name: string, cell: Cell): Promise<void> {
    const abort = new AbortController();
    const { signal } = abort;
    this.#requests.set(name, { cell, abort });
    const take = (tile: Tile, stale: boolean): void =>
      signal.aborted ? tile.bitmap?.close() : this.#hold(name, cell, tile, stale);
    try {
      // Yield first, since a `BlobLayer`'s callback may call back into the layer.
      await Promise.resolve();
      signal.throwIfAborted();
      take(
        await this.#source.loadTile(cell, { signal, preview: (tile) => take(tile, true) }),
        false,
      );
      if (!signal.aborted) this.#failures.delete(name);
    } catch (error) {
      if (!signal.aborted) this.#fail(name, cell, error);
    }
    if (signal.aborted) return;
    this.#requests.delete(name);
    this.#update();
    this.#host.changed();
  }

  #hold(name: string, cell: Cell, { bitmap, bounds = cell.box }: Tile, stale: boolean): void {
    this.#forget(name);
    const tile: Held = {
      ...{ cell, bounds, stale, locked: true, near: false },
      bytes: bitmap ? rgbaBytes(bitmap) : BLANK_BYTES,
      key: this.#host.sink.add(bitmap),
      get held(): boolean {
        return this.locked;
      },
      discard: (): void => {
        this.#forget(name);
        this.#publish();
        this.#host.changed();
      },
    };
    this.#tiles.set(name, tile);
    this.#cache.memory.touch(tile);
    this.#cache.settleSoon();
    this.#publish();
  }

  #forget(name: string): void {
    const tile = this.#tiles.get(name);
    if (!tile) return;
    this.#tiles.delete(name);
    this.#cache.memory.forget(tile);
    this.#host.sink.remove(tile.key);
  }

  #fail(name: string, { level }: Cell, error: unknown): void {
    if (error instanceof LevelRefused) {
      this.#limit = { level: level - 1, budget: this.#cache.memory.limit, reason: error.message };
      return;
    }
    const known = error instanceof ImageError ? error : undefined;
    const told = this.#source.oneFile ? this.#failures.size > 0 : this.#failures.has(name);
    if (!told) this.#host.failed(error);
    const failure = this.#failures.get(name) ?? { retries: 0, state: 'due' };
    this.#failures.set(name, failure);
    failure.state = known && isTransient(known) ? 'waiting' : 'final';
    if (failure.state === 'final' || failure.retries >= MAX_RETRIES) return;
    const again = (): void => {
      failure.state = 'due';
      this.#update();
    };
    failure.timer = setTimeout(again, backoff(FIRST_RETRY_MS, failure.retries++, known));
  }

  #retryNow(): void {
    for (const failure of this.#failures.values()) {
      if (failure.state !== 'waiting') continue;
      clearTimeout(failure.timer);
      Object.assign(failure, { state: 'due', retries: 0 });
    }
    this.#update();
  }

  #publish(): void {
    const { size, levels } = this.#source;
    this.#host.sink.showMosaic({
      size,
      levels: levels.map(({ width, height }) => ({ width, height })),
      version: this.#version,
      tiles: Array.from(this.#tiles.values(), ({ cell: { level, box }, key, bounds, stale }) => ({
        ...{ level, box },
        ...{ key, bounds, stale },
      })),
    });
  }
}
