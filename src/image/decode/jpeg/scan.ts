/** Parses a JPEG scan's header, and checks that a file's scans add up to a whole picture. */
import { demand } from './demand.js';

/** The limit on scans. Chromium gives up on a file with a hundred, and encoders write about ten. */
export const MOST_SCANS = 64;

const LAST_COEFFICIENT = 63;

export interface ScannedComponent {
  /** The component's index in the frame. */
  readonly index: number;
  /**
   * The Huffman tables in the file's format: 16 counts, then the symbols. Each is undefined if the
   * scan does not need it.
   */
  readonly dc: Uint8Array | undefined;
  readonly ac: Uint8Array | undefined;
}

export interface Scan {
  readonly components: readonly ScannedComponent[];
  /** The range of coefficients that the scan holds, in zigzag order. */
  readonly first: number;
  readonly last: number;
  /**
   * `lowBit` is the lowest bit of those coefficients that the scan holds. `earlierBit` is the
   * lowest that earlier scans held, or 0 if this scan is the first.
   */
  readonly lowBit: number;
  readonly earlierBit: number;
  /** The number of units between restart markers, or 0 for none. */
  readonly restartInterval: number;
  /** The coded blocks, and whatever follows them. */
  readonly coded: Uint8Array;
}

type ScanHeader = Omit<Scan, 'restartInterval' | 'coded'>;

/**
 * `ids` lists the frame's component ids. `huffman` is indexed by each table's class-and-id byte.
 */
export function readScanHeader(
  body: Uint8Array,
  ids: readonly number[],
  huffman: readonly Uint8Array[],
): ScanHeader {
  const count = body[0]!;
  demand(count > 0 && body.length === 4 + count * 2);
  const [first, last, bits] = [...body.subarray(-3)] as [number, number, number];
  const [earlierBit, lowBit] = [bits >> 4, bits & 15];
  const [hasDc, hasAc] = [first === 0 && earlierBit === 0, last > 0];
  let index = -1;
  const components = Array.from({ length: count }, (_, n): ScannedComponent => {
    const tables = body[2 + n * 2]!;
    const dc = hasDc ? huffman[tables >> 4] : undefined;
    const ac = hasAc ? huffman[16 + (tables & 15)] : undefined;
    index = ids.indexOf(body[1 + n * 2]!, index + 1);
    demand(index >= 0 && tables < 0x40 && (ac ?? !hasAc));
    demand(dc?.subarray(16).every((size) => size < 16) ?? !hasDc);
    return { index, dc, ac };
  });
  return { components, first, last, lowBit, earlierBit };
}

/** Returns the offset of the first marker from `at` onwards that is not a restart marker. */
export function endOfScan(bytes: Uint8Array, at: number): number {
  for (; ; at++) {
    at = bytes.indexOf(0xff, at);
    demand(at >= 0);
    const next = bytes[at + 1]!;
    if (next !== 0 && next !== 0xff && (next & 0xf8) !== 0xd0) return at;
  }
}

/**
 * Throws unless the scans supply each bit of each coefficient exactly once, and in order. An
 * incomplete file is left to the browser, which estimates the missing bits.
 */
export function checkScans(
  scans: readonly ScanHeader[],
  count: number,
  progressive: boolean,
): void {
  const lowest = new Int8Array(count * 64).fill(-1);
  for (const { components, first, last, lowBit, earlierBit } of scans) {
    demand(first <= last && last <= LAST_COEFFICIENT && lowBit <= 13);
    demand(earlierBit === 0 || earlierBit === lowBit + 1);
    if (progressive) demand(first === 0 ? last === 0 : components.length === 1);
    for (const { index } of components) {
      const band = lowest.subarray(index * 64 + first, index * 64 + last + 1);
      demand(band.every((bit) => bit === (earlierBit || -1)));
      band.fill(lowBit);
    }
  }
  demand(lowest.every((bit) => bit === 0));
}
