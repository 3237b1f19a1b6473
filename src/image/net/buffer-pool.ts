/**
 * A pool of the buffers that compressed files are read into. A photo's file is ten times as large
 * as its decoded thumbnail, and buffers left to the garbage collector pile up faster than it runs.
 * So they are counted and reused.
 */
import { freeBuffer } from '../../platform/free-buffer.js';

/** Smaller buffers cost little to make, and would only crowd out the large ones. */
const MIN_POOLED_BYTES = 128 * 1024;
const MAX_IDLE_BUFFERS = 8;

/**
 * A buffer on loan from the pool. Reading into it or sending it to a worker detaches it, and yields
 * a new object over the same memory. The borrower must store that object in `bytes`.
 */
export interface PooledBytes {
  /** The part of the buffer that is filled. */
  bytes: Uint8Array<ArrayBuffer>;
  readonly capacity: number;
}

export class BufferPool {
  /** The memory of all buffers, in use or idle. */
  totalBytes = 0;
  /** The idle buffers, smallest first. */
  readonly #idle: ArrayBuffer[] = [];

  get loanedBytes(): number {
    return this.#idle.reduce((bytes, buffer) => bytes - buffer.byteLength, this.totalBytes);
  }

  take(size: number): PooledBytes {
    const index = this.#idle.findIndex(
      ({ byteLength }) => byteLength >= size && byteLength <= size * 2,
    );
    let buffer = index < 0 ? undefined : this.#idle.splice(index, 1)[0];
    if (!buffer) {
      // Rounding up lets files of nearly the same size reuse one buffer.
      const step = size < MIN_POOLED_BYTES ? 1 : MIN_POOLED_BYTES;
      buffer = new ArrayBuffer(Math.ceil(size / step) * step);
      this.totalBytes += buffer.byteLength;
    }
    return { bytes: new Uint8Array(buffer, 0, 0), capacity: buffer.byteLength };
  }

  give({ bytes: { buffer }, capacity }: PooledBytes): void {
    // Small buffers are not pooled. Nor is one that a cancelled read has left detached, and so
    // empty.
    if (buffer.byteLength < MIN_POOLED_BYTES) {
      this.totalBytes -= capacity;
      return;
    }
    this.#idle.push(buffer);
    this.#idle.sort((a, b) => a.byteLength - b.byteLength);
    if (this.#idle.length > MAX_IDLE_BUFFERS) this.#freeSmallest();
  }

  freeIdle(): void {
    while (this.#idle.length > 0) this.#freeSmallest();
  }

  #freeSmallest(): void {
    const buffer = this.#idle.shift()!;
    this.totalBytes -= buffer.byteLength;
    freeBuffer(buffer);
  }
}
