/**
 * Reads a scan from any place that has been marked. Huffman codes have no boundaries that can be found from
 * outside, and each block's level is a change from the one before, so a mark holds both a bit and the levels.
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

/** Rejects where WebAssembly or its SIMD is missing, or a policy forbids it. */
export const createRegionKernel = (): Promise<RegionKernel> => Kernel.create(binary);

/** A place between two units: a byte of the file, and then the kernel's state there. */
export type Mark = Uint32Array;
export const MARK_LENGTH = 4;

/** The mark of a scan's first unit. */
export const markAt = (offset: number): Mark => Uint32Array.of(offset, 0, 0, 0);

/** Passes `count` bytes of data, with the zeros and restart markers among them. Gives the start and end of the last. */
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
 * Has the kernel go on from `mark`, before the scan's `unit`th unit. `file` must end in a marker. Gives a
 * function that marks the place that the kernel has come to, and throws if it has run past the data.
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
    // A byte that is partly read lies after any restart marker here. Otherwise that marker is still to be met.
    into[0] = state[0]! & 7 ? passData(file, offset, 1)[0] : offset;
    into.set(state, 1);
  };
}
