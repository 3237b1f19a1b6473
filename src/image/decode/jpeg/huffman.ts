/**
 * Huffman codes as look-up tables. A symbol's high half is how many zero coefficients to pass, and its low
 * half how many bits of value follow the code.
 *
 * A step is what one code and its value come to: the value << 16 | the coefficients passed << 5 | the bits.
 */
import { peek } from './bit-window.js';
import { demand } from './demand.js';

const INDEX_BITS = 12;
/** Turns the bits that `peek` gives into an index. */
export const INDEX_SHIFT = 32 - INDEX_BITS;
const LONGEST_CODE = 16;
/** Of an 8-bit picture's coefficients, but for the first. It keeps a leap within one `peek`. */
const LONGEST_VALUE = 10;
const SIXTEEN_ZEROS = 0xf0;

/** The coefficients that the end of a block counts as. */
export const ENDS = 128;

export interface HuffmanCode {
  /** By index: a code's length << 8 | its symbol, or 0 for a longer code. */
  readonly short: Uint16Array;
  /** The longer codes, which are the highest, by how far their 16 bits are below 0xFFFF. */
  readonly long: Uint16Array;
  /** By index, or 0 where the value runs past it. */
  readonly steps: Int32Array;
}

/** `bits` are those after the code. A value that starts with a zero is negative. */
function stepOf(entry: number, bits: number): number {
  const size = entry & 15;
  const value = ((bits >>> 1) >> (31 - size)) + (~(bits >> 31) & (1 - (1 << size)));
  const ends = size === 0 && (entry & 0xff) !== SIXTEEN_ZEROS;
  return (value << 16) | ((ends ? ENDS : ((entry >> 4) & 15) + 1) << 5) | ((entry >> 8) + size);
}

export function huffmanCode(table: Uint8Array): HuffmanCode {
  const short = new Uint16Array(1 << INDEX_BITS);
  const spare = LONGEST_CODE - INDEX_BITS;
  let long: Uint16Array | undefined;
  let code = 0; // At the top of 16 bits.
  let at = LONGEST_CODE;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    if (length > INDEX_BITS) long ??= new Uint16Array(0x10000 - code);
    for (const symbol of table.subarray(at, (at += table[length - 1]!))) {
      const [entry, next] = [(length << 8) | symbol, code + (0x10000 >> length)];
      demand(next < 0x10000); // No code is all ones.
      if (long) long.fill(entry, 0x10000 - next, 0x10000 - code);
      else short.fill(entry, code >> spare, next >> spare);
      code = next;
    }
  }
  const steps = new Int32Array(short.length);
  short.forEach((entry, index) => {
    const step = stepOf(entry, (index << INDEX_SHIFT) << (entry >> 8));
    if (entry && (step & 31) <= INDEX_BITS) steps[index] = step;
  });
  return { short, long: long!, steps };
}

/** For a step that `steps` does not have. */
export function longStep({ short, long }: HuffmanCode, view: DataView, bit: number): number {
  const bits = peek(view, bit);
  const entry = short[bits >>> INDEX_SHIFT]! || long[~bits >>> 16];
  demand(entry);
  return stepOf(entry, peek(view, bit + (entry >> 8)));
}

/**
 * A leap passes all the codes of an index at once: it is the sum of their steps, without the values. Where
 * not even the first can be passed it is 64 coefficients, which no block has room for.
 */
export function leapsOf({ short }: HuffmanCode): Uint16Array {
  return short.map((_, index) => {
    let leap = 0;
    while ((leap & 31) < INDEX_BITS && (leap >> 5) + 16 < 64) {
      const entry = short[(index << leap) & (short.length - 1)]!;
      if (!entry || (leap & 31) + (entry >> 8) > INDEX_BITS || (entry & 15) > LONGEST_VALUE) break;
      leap += stepOf(entry, 0) & 0xffff;
    }
    return leap || 64 << 5;
  });
}
