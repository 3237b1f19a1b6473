/**
 * Instantiates a WebAssembly kernel from the `kernel` folder, and passes tables and scan data to
 * it.
 */
import { demand } from './demand.js';
import type { Scan } from './scan.js';

const PAGE_BYTES = 65536;

/** The exports that the reducer's kernel and the region decoder's kernel have in common. */
export interface SharedLoops {
  readonly memory: WebAssembly.Memory;
  readonly INBOX: { readonly value: number };
  readonly ROW: { readonly value: number };
  startPicture(columns: number, unitWidth: number, unitHeight: number): void;
  addChannel(across: number, down: number, samples: number): void;
  detailBytes(samples: number): number;
  lend(channel: number, levels: number, details: number): void;
  setCode(n: number, leaps: boolean): void;
  useCodes(channel: number, dc: number, ac: number): void;
  setPass(first: number, last: number, lowBit: number, refines: boolean): void;
  startScan(restartInterval: number): void;
  passUnits(mask: number, row: number): void;
  passBlocks(channel: number, row: number, count: number): void;
}

/** The exports of `kernel/reducer.ts`. */
interface ReducerLoops extends SharedLoops {
  endScan(): number;
  readRow(): void;
  placeRow(row: number): void;
}

export class Kernel<Loops extends SharedLoops = ReducerLoops> {
  readonly loops: Loops;
  readonly #ownBytes: number;
  /** The entropy-coded bytes that the kernel will read next. */
  unread: Uint8Array | undefined;

  static async create<Loops extends SharedLoops = ReducerLoops>(
    binary: BufferSource,
  ): Promise<Kernel<Loops>> {
    const host = { more: (to: number, most: number): number => kernel.#more(to, most) };
    const { instance } = await WebAssembly.instantiate(binary, { host });
    const kernel: Kernel<Loops> = new Kernel(instance.exports as unknown as Loops);
    return kernel;
  }

  private constructor(loops: Loops) {
    this.loops = loops;
    this.#ownBytes = this.memory.length;
  }

  get memory(): Uint8Array {
    return new Uint8Array(this.loops.memory.buffer);
  }

  /** Copies data into the kernel's `INBOX` buffer, at offset `at`. */
  send({ buffer, byteOffset, byteLength }: ArrayBufferView, at = 0): void {
    this.memory.set(new Uint8Array(buffer, byteOffset, byteLength), this.loops.INBOX.value + at);
  }

  /**
   * Reserves zeroed memory in the kernel, and returns its address. It is the caller's until the
   * next call. The kernel's memory never shrinks.
   */
  reserve(bytes: number): number {
    const [start, end] = [this.#ownBytes, this.#ownBytes + bytes];
    const { length } = this.memory.fill(0, start, end);
    if (end > length) this.loops.memory.grow(Math.ceil((end - length) / PAGE_BYTES));
    return start;
  }

  /**
   * Loads a scan's Huffman tables and starts it. `leaping` lists the AC tables whose coefficients
   * may be skipped without being decoded.
   */
  startScan(scan: Omit<Scan, 'coded'>, leaping: readonly unknown[]): void {
    const { loops } = this;
    const tables = [...new Set(scan.components.flatMap(({ dc, ac }) => [dc, ac]))];
    tables.forEach((table, n) => {
      if (!table) return;
      this.send(table);
      loops.setCode(n, leaping.includes(table));
    });
    for (const { index, dc, ac } of scan.components)
      loops.useCodes(index, tables.indexOf(dc), tables.indexOf(ac));
    loops.startScan(scan.restartInterval);
  }

  /**
   * Starts a scan and calls `read`, which must consume all of it. Returns the marker that follows.
   */
  readScan(this: Kernel, scan: Scan, leaping: readonly unknown[], read: () => void): number {
    this.startScan(scan, leaping);
    this.unread = scan.coded;
    try {
      read();
      const marker = this.loops.endScan();
      demand(marker);
      return marker;
    } finally {
      this.unread = undefined;
    }
  }

  #more(to: number, most: number): number {
    const part = this.unread!.subarray(0, most);
    this.memory.set(part, to);
    this.unread = this.unread!.subarray(most);
    return part.length;
  }
}
