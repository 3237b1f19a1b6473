/**
 * Builds and reads Huffman lookup tables. A symbol's high nibble is the number of zero coefficients
 * to skip, and its low nibble is the number of value bits that follow the code.
 *
 * A "step" is the table entry for one code and its value. It packs the value's mask, the number of
 * coefficients to advance by, and the total length in bits, as
 * `mask << 16 | coefficients << 8 | length`. A shift uses only the low six bits of its count, so a
 * step can be used directly as a shift by its length.
 */
import { demand } from './demand';

const STEP_BITS = 10;
const LEAP_BITS = 12;
const LONGEST_CODE = 16;
const SIXTEEN_ZEROS = 0xf0;

/**
 * The number of coefficients that an end-of-block code advances by. In a progressive scan, the bit
 * length of the end-of-block run count is added to it.
 */
export const ENDS = 128;

/**
 * The byte offsets of a Huffman code's tables. The steps for short codes come first, then the two
 * leap tables, and then the steps for long codes.
 */
const LEAP_LENGTHS = 4 << STEP_BITS;
const LEAP_PASSES = LEAP_LENGTHS + (1 << LEAP_BITS);
const LONG = LEAP_PASSES + (1 << LEAP_BITS);
export const CODE_BYTES = LONG + (4 << LONGEST_CODE);

/** Looks up the step for `bits`. Returns 0 if the code is longer than `STEP_BITS`. */
export function shortStep(code: usize, bits: u64): i32 {
  return load<i32>(code + (usize(bits >> (64 - STEP_BITS)) << 2));
}

/** Looks up the step for a code of any length. Returns 0 if `bits` starts with no valid code. */
function stepOrNone(code: usize, bits: u64): i32 {
  return shortStep(code, bits) || load<i32>(code + (usize(bits >> (64 - LONGEST_CODE)) << 2), LONG);
}

export function stepAt(code: usize, bits: u64): i32 {
  const step = stepOrNone(code, bits);
  demand(step !== 0);
  return step;
}

/**
 * Returns a leap's length in bits. Its length and its coefficient count are in separate tables of
 * bytes, which take the fewest instructions to index.
 */
export function leapLength(code: usize, bits: u64): u64 {
  return u64(load<u8>(code + usize(bits >> (64 - LEAP_BITS)), LEAP_LENGTHS));
}

export function leapPasses(code: usize, bits: u64): i32 {
  return load<u8>(code + usize(bits >> (64 - LEAP_BITS)), LEAP_PASSES);
}

export function passesOf(step: i32): i32 {
  return (step >> 8) & 0xff;
}

export function lengthOf(step: i32): i32 {
  return step & 0xff;
}

/**
 * Decodes a step's value from `bits`, which starts at its code. A value whose first bit is zero is
 * negative.
 */
export function valueOf(step: i32, bits: u64): i32 {
  const mask = step >>> 16;
  const value = i32(rotl<u64>(bits, step)) & mask;
  return value - (mask & ((value + value - mask) >> 31));
}

function fill(table: usize, start: i32, end: i32, step: i32): void {
  for (let index = start; index < end; index++) store<i32>(table + (index << 2), step);
}

/**
 * Builds the step tables at `code`. `table` is in the file's format: 16 counts, then the symbols.
 */
export function buildSteps(code: usize, table: usize): void {
  const spare = LONGEST_CODE - STEP_BITS;
  let symbols = table + LONGEST_CODE;
  let start = 0; // The next code, left-aligned in 16 bits.
  for (let length = 1; length <= LONGEST_CODE; length++) {
    if (length === STEP_BITS + 1) fill(code, start >> spare, 1 << STEP_BITS, 0);
    for (let count = i32(load<u8>(table + length - 1)); count > 0; count--) {
      const symbol = i32(load<u8>(symbols++));
      const size = symbol & 15;
      const passed = size || symbol === SIXTEEN_ZEROS ? (symbol >> 4) + 1 : ENDS + (symbol >> 4);
      const step = (((1 << size) - 1) << 16) | (passed << 8) | (length + size);
      const end = start + (0x10000 >> length);
      demand(end < 0x10000); // No code is all ones.
      if (length > STEP_BITS) fill(code + LONG, start, end, step);
      else fill(code, start >> spare, end >> spare, step);
      start = end;
    }
  }
  fill(code + LONG, start, 0x10000, 0);
}

/**
 * Builds the leap tables. A "leap" skips all the codes that fit in `LEAP_BITS` bits at once, and is
 * the sum of their steps without the masks. If not even the first code fits, the leap counts as 64
 * coefficients, which no block has room for.
 */
export function buildLeaps(code: usize): void {
  for (let index = 0; index < 1 << LEAP_BITS; index++) {
    let leap = 0;
    while (lengthOf(leap) < LEAP_BITS && passesOf(leap) + 16 < 64) {
      const step = stepOrNone(code, (u64(index) << (64 - LEAP_BITS)) << leap);
      const size = popcnt(step >>> 16);
      if (!step || lengthOf(leap + step) - size > LEAP_BITS) break;
      leap += step & 0xffff;
    }
    store<u8>(code + index, lengthOf(leap), LEAP_LENGTHS);
    store<u8>(code + index, passesOf(leap) || 64, LEAP_PASSES);
  }
}
