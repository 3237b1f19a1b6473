/**
 * The bit reader. It holds a window of the scan with the stuffed zero after each 0xFF removed, so
 * that a position is just a bit offset. The caller keeps that offset, and passes it through `ready`
 * or `restart` between units (MCUs).
 *
 * The bytes are stored backwards, because a scan is big-endian and WebAssembly has no instruction
 * to swap bytes.
 */
import { demand } from './demand';
import { more } from './host';

/** The window is small enough to stay in the CPU cache, beside the tables. */
const WINDOW_BYTES = 8 * 1024;
const CODED_BYTES = 32 * 1024;
/** The most that a unit can take: ten blocks of 64 coefficients, each under four bytes. */
const MOST_UNIT_BYTES = 10 * 64 * 4;
const ROOM = WINDOW_BYTES + MOST_UNIT_BYTES + 32;
const FIRST_RESTART = 0xd0;

/** The address just above the window's first byte. Later bytes are at lower addresses. */
const TOP = memory.data(ROOM, 16) + ROOM;
const CODED = memory.data(CODED_BYTES, 16);

let from: usize = 0;
let codedEnd: usize = 0;
let filled = 0;
/** The marker that stopped the last fill, or 0. */
let marker = 0;
let restarts = 0;
/** The number of bytes that have been put in the window since `reopen`. */
let taken = 0;

/** Returns at least 57 bits, starting at offset `bit`, in the top of the result. */
export function peek(bit: i32): u64 {
  return load<u64>(TOP - 8 - (bit >> 3)) << (bit & 7);
}

export function open(): void {
  from = codedEnd = 0;
  filled = marker = restarts = 0;
}

/** Opens the window in the middle of a scan, after `passed` restart markers. */
export function reopen(passed: i32): void {
  open();
  restarts = passed;
  taken = 0;
  fill(0);
}

/**
 * Returns the number of whole bytes read between `reopen` and `bit`. Traps if `bit` is past the end
 * of the data.
 */
export function bytesBefore(bit: i32): i32 {
  demand(bit <= filled * 8);
  return taken - filled + (bit >> 3);
}

/** Refills the window if it might not hold a whole unit, and returns the new offset of `bit`. */
export function ready(bit: i32): i32 {
  demand(bit <= filled * 8);
  const left = filled - (bit >> 3);
  if (marker || left >= MOST_UNIT_BYTES) return bit;
  memory.copy(TOP - left, TOP - filled, left);
  fill(left);
  return bit & 7;
}

/** Returns the marker that follows `bit`. Traps if any data comes before that marker. */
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
