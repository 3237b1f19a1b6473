/**
 * What one frame may spend on tiles. A frame stops only between tiles, in one of two ways.
 *
 * - A tile that has only come into view is put off when the frame's time is up. Older tiles stand in,
 *   and later frames fill in, so the picture follows the pointer however slow it is to paint.
 * - A tile that an edit has changed cannot be put off, since the changes of a frame are shown together.
 *   When the turn is over, planning is abandoned, other views have their turns, and it starts again.
 *   The tiles that were painted are in the cache, so each turn gets further.
 */
import { rgbaBytes, type Size } from '../geometry/size.js';
import type { Tile } from './tiles/tile-cache.js';

/** For the tiles that can be put off. An empty view waits longer, so that most scenes appear whole. */
const FRAME_MS = 25;
const FIRST_FRAME_MS = 200;

const TURN_MS = 50;

/** A tile that takes this long would stall a movement, so it waits for a rest, though not for ever. */
const SLOW_TILE_MS = 100;
const MAX_WAIT_MS = 1000;

/** The tiles of one picture may have this many bytes, and more for each screenful, up to a ceiling. */
const TILE_BYTES = 2 ** 29;
const TILE_SCREENS = 32;
const MAX_TILE_BYTES = 2 ** 31;

/** Thrown through the planner to end a turn. */
export class TurnOver extends Error {}

/** The picture's tiles do not fit in memory, so none of it is drawn. */
export class TileMemoryError extends RangeError {}

export interface FrameKind {
  /** Someone waits for this very frame, so nothing is put off. */
  readonly awaited: boolean;
  /** Nothing is moving. */
  readonly resting: boolean;
  /** The view shows nothing so far, so even edits can be put off. */
  readonly first: boolean;
  /** It goes on with the picture of the last frame. */
  readonly continues: boolean;
  readonly viewport: Size;
}

export class FrameBudget {
  /** Whether this frame has put off any tile, and whether it has painted any. */
  late = false;
  progressed = false;
  /** The memory of the tiles that the picture has used. */
  bytes = 0;
  readonly #used = new Set<Tile>();
  #kind!: FrameKind;
  #leftMs = 0;
  #turnStart = 0;
  #turnEnd = Infinity;
  /** How many tiles are being painted, one for another. */
  #depth = 0;
  #waitingSince: number | undefined;

  /** `fixedMs` is what a frame costs with no tile to paint. A costly frame is worth more tiles. */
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

  /** Whether a missing tile may be put off. One that goes into another tile never may. */
  mayPutOff(edited: boolean): boolean {
    return !this.#kind.awaited && this.#depth === 0 && (!edited || this.#kind.first);
  }

  /** Paints a tile, unless the turn is over. */
  paint(paint: () => Tile | null): Tile | null {
    const start = performance.now();
    if (start > this.#turnEnd) throw new TurnOver();
    this.#depth++;
    try {
      const tile = paint();
      this.progressed ||= tile !== null;
      // A turn has at least one tile, and spends no longer on finding its place again than on painting.
      if (tile && this.#turnEnd === Infinity)
        this.#turnEnd = start + Math.max(TURN_MS, start - this.#turnStart);
      return tile;
    } finally {
      this.#depth--;
    }
  }

  /** The same for a tile that is likely to take `expectedMs`, but gives `undefined` if it is put off. */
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
