/**
 * Resumes reading a scan from a saved position, which is called a mark. Huffman codes have no
 * boundaries that can be found without decoding, and each block's DC coefficient is a difference
 * from the previous one. So a mark holds both a bit position and the DC coefficients.
 */
import { Kernel, type SharedLoops } from '../kernel-host.js';
import binary from '../kernel/regions.wasm';

type Address = { readonly value: number };

/** The exports of `kernel/regions.ts` and `kernel/writer.ts`. */
interface RegionLoops extends SharedLoops {
  readonly STATE: Address;
  readonly DC_CODES: Address;
  readonly AC_CODES: Address;
  resume(unit: number): void;
  saveState(): number;
  readUnits(first: number, end: number): void;
  finishRow(): void;
  walkUnits(count: number, copies: boolean): void;
  keepCoefficients(): void;
  writeUnits(first: number, end: number): void;
  startWriting(): void;
  takeWritten(): number;
  endWriting(): void;
}

export type RegionKernel = Kernel<RegionLoops>;

/** Creates the kernel. Rejects if WebAssembly or its SIMD is missing, or a policy forbids it. */
export const createRegionKernel = (): Promise<RegionKernel> => Kernel.create(binary);

/**
 * A position between two units: a byte offset in the file, followed by the kernel's `STATE` there.
 */
export type Mark = Uint32Array;
export const MARK_LENGTH = 4;

/** The mark of a scan's first unit. */
export const markAt = (offset: number): Mark => Uint32Array.of(offset, 0, 0, 0);

/**
 * Skips `count` data bytes, along with any stuffed zeros and restart markers among them. Returns
 * the start and end of the last byte in the file.
 */
function passData(file: Uint8Array, at: number, count: number): [start: number, end: number] {
  let start = at;
  while (count > 0) {
    start = at;
    if (file[at++] === 0xff) {
      while (file[at] === 0xff) at++;
      if (file[at++] !== 0) continue;
    }
    count--;
  }
  return [start, at];
}

/**
 * Makes the kernel resume from `mark`, which is just before the scan's unit number `unit`. `file`
 * must end in a marker. Returns a function that saves the kernel's current position into a mark,
 * and that throws if the kernel has run past the data.
 */
export function resume(
  kernel: RegionKernel,
  file: Uint8Array,
  mark: Mark,
  unit: number,
): (into: Mark) => void {
  const { loops } = kernel;
  const state = new Uint32Array(loops.memory.buffer, loops.STATE.value, MARK_LENGTH - 1);
  let [offset, passed] = [mark[0]!, 0];
  state.set(mark.subarray(1, MARK_LENGTH));
  kernel.unread = file.subarray(offset);
  loops.resume(unit);
  return (into) => {
    const bytes = loops.saveState();
    offset = passData(file, offset, bytes - passed)[1];
    passed = bytes;
    // If the next byte is partly read, the mark points at it, past any restart marker. Otherwise
    // the mark stays before the marker, which the kernel has yet to read.
    into[0] = state[0]! & 7 ? passData(file, offset, 1)[0] : offset;
    into.set(state, 1);
  };
}
