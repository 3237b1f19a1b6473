/**
 * A stretch of the scan without the zero that follows each 0xFF, so that a place in it is one number. The
 * reader keeps that number, in bits, and passes it through the functions here between units.
 *
 * The bytes are stored backwards. A scan is big-endian, and WebAssembly has no instruction to swap bytes.
 */
import { demand } from './demand';
import { more } from './host';

/** Small enough to stay in the processor's cache, beside the tables. */
const WINDOW_BYTES = 8 * 1024;
const CODED_BYTES = 32 * 1024;
/** Ten blocks of 64 coefficients, each under four bytes. */
const MOST_UNIT_BYTES = 10 * 64 * 4;
const ROOM = WINDOW_BYTES + MOST_UNIT_BYTES + 32;
const FIRST_RESTART = 0xd0;

/** Just past the window's first byte. */
const TOP = memory.data(ROOM, 16) + ROOM;
const CODED = memory.data(CODED_BYTES, 16);

let from: usize = 0;
let codedEnd: usize = 0;
let filled = 0;
/** What stopped the last fill, or 0. */
let marker = 0;
let restarts = 0;
/** All the bytes that have been put in the window since `reopen`. */
let taken = 0;

/** The 57 or more bits from `bit` on, at the top of the result. */
export function peek(bit: i32): u64 {
  return load<u64>(TOP - 8 - (bit >> 3)) << (bit & 7);
}

export function open(): void {
  from = codedEnd = 0;
  filled = marker = restarts = 0;
}

/** Opens it in the middle of a scan, after so many restart markers. */
export function reopen(passed: i32): void {
  open();
  restarts = passed;
  taken = 0;
  fill(0);
}

/** The whole bytes from the place of `reopen` up to `bit`. Traps if that is past the end of the data. */
export function bytesBefore(bit: i32): i32 {
  demand(bit <= filled * 8);
  return taken - filled + (bit >> 3);
}

/** Sees that a whole unit can be read. */
export function ready(bit: i32): i32 {
  demand(bit <= filled * 8);
  const left = filled - (bit >> 3);
  if (marker || left >= MOST_UNIT_BYTES) return bit;
  memory.copy(TOP - left, TOP - filled, left);
  fill(left);
  return bit & 7;
}

/** Gives the marker that has to come next. */
export function end(bit: i32): i32 {
  const last = ready(bit);
  demand((last + 7) >> 3 === filled);
  return marker;
}

export function restart(bit: i32): i32 {
  demand(end(bit) === FIRST_RESTART + (restarts++ & 7));
  return (marker = filled = 0);
}

function nextByte(): i32 {
  if (from === codedEnd) {
    codedEnd = (from = CODED) + more(CODED, CODED_BYTES);
    demand(from < codedEnd);
  }
  return load<u8>(from++);
}

function fill(to: i32): void {
  taken -= to;
  while (to < WINDOW_BYTES && !marker) {
    let at = from;
    while (to < WINDOW_BYTES && at + 16 <= codedEnd) {
      const bytes = v128.load(at);
      const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
      v128.store(TOP - 16 - to, i8x16.swizzle(bytes, backwards));
      const marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(-1)));
      if (marks) {
        at += ctz(marks);
        to += ctz(marks);
        break;
      }
      at += 16;
      to += 16;
    }
    from = at;
    const byte = nextByte();
    // Any number of 0xFF may come before a marker.
    if (byte === 0xff) while ((marker = nextByte()) === 0xff);
    if (!marker) store<u8>(TOP - ++to, byte);
  }
  taken += to;
  filled = to;
}
