/**
 * Limits the time and memory that one frame may spend on tiles. A frame stops only between tiles,
 * in one of two ways.
 *
 * - A tile that has merely come into view is deferred when the frame's time is up. Fallback tiles
 *   show until later frames paint it, so the picture follows the pointer however slow it is to
 *   paint.
 * - A tile that an edit has changed cannot be deferred, since a frame's changes must appear
 *   together. So the work is split into time slices, called turns. When a turn is over, planning is
 *   aborted, other views get their turns, and planning starts again. The tiles that were painted
 *   are in the cache, so each turn gets further.
 */
import { rgbaBytes, type Size } from '../geometry/size.js';
import type { Tile } from './tiles/tile-cache.js';

/**
 * The time that a frame may spend on tiles that can be deferred. A view that is still blank gets
 * longer, so that most scenes appear all at once.
 */
const FRAME_MS = 25;
const FIRST_FRAME_MS = 200;

const TURN_MS = 50;

/**
 * A tile slower than this would stall a movement, so it is deferred until the movement stops, or
 * for `MAX_WAIT_MS` at most.
 */
const SLOW_TILE_MS = 100;
const MAX_WAIT_MS = 1000;

/** One frame's tiles may take this many bytes plus `TILE_SCREENS` screenfuls, up to the maximum. */
const TILE_BYTES = 2 ** 29;
const TILE_SCREENS = 32;
const MAX_TILE_BYTES = 2 ** 31;

/** Thrown through the planner to end a turn. */
export class TurnOver extends Error {}

/** Thrown when a frame's tiles exceed the memory limit. None of the frame is drawn. */
export class TileMemoryError extends RangeError {}

export interface FrameKind {
  /** Whether a caller is waiting for this exact frame, so that no tile may be deferred. */
  readonly awaited: boolean;
  /** Whether all movement has stopped. */
  readonly resting: boolean;
  /** Whether the view is still blank, so that even edited tiles can be deferred. */
  readonly first: boolean;
  /** Whether the scene is unchanged, so that this frame continues the last one. */
  readonly continues: boolean;
  readonly viewport: Size;
}

export class FrameBudget {
  /** Whether this frame has deferred any tile. */
  late = false;
  /** Whether this frame has painted any tile. */
  progressed = false;
  /** The memory of the tiles used by this frame, and by the frames that it continues. */
  bytes = 0;
  readonly #used = new Set<Tile>();
  #kind!: FrameKind;
  #leftMs = 0;
  #turnStart = 0;
  #turnEnd = Infinity;
  /**
   * How many tiles are being painted at once. Painting one tile can need others, as for a filter.
   */
  #depth = 0;
  #waitingSince: number | undefined;

  /**
   * Starts a frame. `fixedMs` is what a frame costs with no tile to paint. If that is high, the
   * tiles get as much time.
   */
  startFrame(kind: FrameKind, fixedMs: number): void {
    this.#kind = kind;
    this.#leftMs = Math.max(kind.first ? FIRST_FRAME_MS : FRAME_MS, fixedMs);
    if (!this.late) this.#waitingSince = undefined;
    this.late = this.progressed = false;
    if (kind.continues) return;
    this.#used.clear();
    this.bytes = 0;
  }

  startTurn(): void {
    this.#turnStart = performance.now();
    this.#turnEnd = Infinity;
  }

  /** Whether a missing tile may be deferred. A tile that is needed to paint another never may. */
  mayDefer(edited: boolean): boolean {
    return !this.#kind.awaited && this.#depth === 0 && (!edited || this.#kind.first);
  }

  /** Paints a tile, or throws `TurnOver` if the turn's time is up. */
  paint(paint: () => Tile | null): Tile | null {
    const start = performance.now();
    if (start > this.#turnEnd) throw new TurnOver();
    this.#depth++;
    try {
      const tile = paint();
      this.progressed ||= tile !== null;
      // A turn paints at least one tile, and paints for at least as long as it spent replanning.
      if (tile && this.#turnEnd === Infinity)
        this.#turnEnd = start + Math.max(TURN_MS, start - this.#turnStart);
      return tile;
    } finally {
      this.#depth--;
    }
  }

  /** Paints a tile that should take about `expectedMs`, or defers it and returns `undefined`. */
  paintIfTime(expectedMs: number, paint: () => Tile | null): Tile | null | undefined {
    const start = performance.now();
    const slow = expectedMs > SLOW_TILE_MS && !this.#kind.resting;
    const waits = slow && start - (this.#waitingSince ??= start) < MAX_WAIT_MS;
    try {
      if (this.#leftMs > 0 && !waits) {
        if (slow) this.#waitingSince = undefined;
        const tile = this.paint(paint);
        if (tile) this.#leftMs -= performance.now() - start;
        return tile;
      }
    } catch (error) {
      if (!(error instanceof TurnOver)) throw error;
    }
    this.late = true;
    return undefined;
  }

  use(tile: Tile): void {
    if (this.#used.has(tile)) return;
    this.#used.add(tile);
    this.bytes += rgbaBytes(tile.texture);
    const screens = TILE_SCREENS * rgbaBytes(this.#kind.viewport);
    const limit = Math.min(MAX_TILE_BYTES, TILE_BYTES + screens);
    if (this.bytes > limit) {
      throw new TileMemoryError(
        `The scene's layers and filters need more than ${Math.round(limit / 2 ** 20)} MB of tiles for one frame`,
      );
    }
  }
}

/** Resolves once the tasks that are waiting have run. A timer would idle for 4 ms. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = (): void => resolve(port1.close())));
}
