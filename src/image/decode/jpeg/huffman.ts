/**
 * Huffman codes as look-up tables. An entry is a code's length << 8 | its symbol. A symbol's high half
 * is how many zero coefficients to pass, and its low half how many bits of value follow the code.
 */
import { demand } from './demand.js';

const INDEX_BITS = 12;
/** Turns the bits that `peek` gives into an index. */
export const INDEX_SHIFT = 32 - INDEX_BITS;
const LONGEST_CODE = 16;
/** Of an 8-bit picture's coefficients, but for the first. It keeps a leap within one `peek`. */
const LONGEST_VALUE = 10;
const SIXTEEN_ZEROS = 0xf0;

/** Added to the coefficients of a leap that ends the block. */
export const ENDS = 128;

export interface HuffmanCode {
  /** By index. It is 0 for a longer code. */
  readonly short: Uint16Array;
  /** The longer codes, which are the highest, by how far their 16 bits are below 0xFFFF. */
  readonly long: Uint16Array;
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
  return { short, long: long! };
}

/** The entry of the code that `bits` start with. */
export function entryOf({ short, long }: HuffmanCode, bits: number): number {
  const entry = short[bits >>> INDEX_SHIFT]! || long[~bits >>> 16];
  demand(entry);
  return entry;
}

/** Of the code and its value. */
export const bitsOf = (entry: number): number => (entry >> 8) + (entry & 15);

export const zerosOf = (entry: number): number => (entry >> 4) & 15;

export const endsBlock = (entry: number): boolean =>
  (entry & 15) === 0 && (entry & 0xff) !== SIXTEEN_ZEROS;

/**
 * A leap passes all the codes of an index at once: it is the coefficients passed << 5 | their bits. Where
 * not even the first can be passed it is 64 coefficients, which no block has room for.
 */
export function leapsOf({ short }: HuffmanCode): Uint16Array {
  return short.map((_, index) => {
    let bits = 0;
    let passed = 0;
    while (bits < INDEX_BITS && passed + 16 < 64) {
      const entry = short[(index << bits) & (short.length - 1)]!;
      if (!entry || bits + (entry >> 8) > INDEX_BITS || (entry & 15) > LONGEST_VALUE) break;
      bits += bitsOf(entry);
      passed += endsBlock(entry) ? ENDS : zerosOf(entry) + 1;
    }
    return ((passed || 64) << 5) | bits;
  });
}
