/**
 * Counts a document's decoded surfaces and compressed bytes, and discards what was used longest ago.
 *
 * Compressed bytes go first, and never keep more than a quarter of the budget: they can be read
 * again from the HTTP cache in a fraction of the time that a decode takes. Locked surfaces are never
 * discarded, so what is visible may exceed the budget.
 */
import { BufferPool } from '../net/buffer-pool.js';

const COMPRESSED_SHARE = 1 / 4;
const SMALL_PAGE_SHARE = 1 / 4;

/** Decoded pixels: a surface, or an animation's frames. */
export interface Decoded {
  readonly bytes: number;
  readonly locked: boolean;
  /** Whether it is close enough to the viewport that it will soon be seen. */
  readonly near: boolean;
  /** Whether anything is using these pixels. */
  readonly held: boolean;
  discard(): void;
}

export interface CompressedHolder {
  /** Gives the bytes back to the pool, unless a decode is waiting for them. */
  dropBytesIfIdle(): void;
}

export class MemoryBudget {
  readonly pool = new BufferPool();
  limit: number;
  decodedBytes = 0;
  discards = 0;
  /**
   * Both maps are ordered from least to most recently used. A surface's `bytes` is its size when it
   * was last touched.
   */
  readonly #surfaces = new Map<Decoded, { readonly bytes: number; readonly usedAt: number }>();
  readonly #compressed = new Map<CompressedHolder, number>();

  constructor(limit: number) {
    this.limit = limit;
  }

  get totalBytes(): number {
    return this.decodedBytes + this.pool.totalBytes;
  }

  get surfaces(): Decoded[] {
    return [...this.#surfaces.keys()];
  }

  /** Whether a surface of this many bytes fits with nothing discarded for it. */
  hasRoomFor(bytes: number): boolean {
    return this.decodedBytes + bytes <= this.limit * (1 - COMPRESSED_SHARE);
  }

  /** Adds a surface, or marks it as just used and counts it again. */
  touch(surface: Decoded): void {
    this.forget(surface);
    this.#surfaces.set(surface, { bytes: surface.bytes, usedAt: performance.now() });
    this.decodedBytes += surface.bytes;
  }

  forget(surface: Decoded): void {
    this.decodedBytes -= this.#surfaces.get(surface)?.bytes ?? 0;
    this.#surfaces.delete(surface);
  }

  touchCompressed(holder: CompressedHolder): void {
    this.#compressed.delete(holder);
    this.#compressed.set(holder, performance.now());
  }

  forgetCompressed(holder: CompressedHolder): void {
    this.#compressed.delete(holder);
  }

  /** While `busy`, the pool keeps its idle buffers for the next downloads. */
  trim(busy: boolean, limit = this.limit): void {
    const { pool } = this;
    const share = limit * COMPRESSED_SHARE;
    const room = Math.min(share, limit - this.decodedBytes);
    for (const holder of this.#compressed.keys()) {
      if (pool.loanedBytes <= room) break;
      holder.dropBytesIfIdle();
    }
    if (!busy) pool.freeIdle();
    // Work under way can take the pool past its share for a moment. No surface is discarded for
    // that excess.
    const over = (): boolean => this.decodedBytes + Math.min(share, pool.totalBytes) > limit;
    for (const surface of this.#surfaces.keys()) {
      if (!over()) break;
      if (!surface.locked) this.discard(surface);
    }
  }

  /**
   * Releases what has not been used since `time`. A surface that is in use stays if it is locked or
   * near the viewport, or if the page's surfaces take only a small share of the budget.
   */
  expire(time: number): void {
    for (const [holder, usedAt] of this.#compressed) if (usedAt <= time) holder.dropBytesIfIdle();
    for (const [surface, { usedAt }] of this.#surfaces) {
      if (usedAt > time) break;
      const small = this.decodedBytes <= this.limit * SMALL_PAGE_SHARE;
      if (!surface.held || !(small || surface.locked || surface.near)) this.discard(surface);
    }
  }

  discard(surface: Decoded): void {
    surface.discard();
    this.discards++;
  }
}
