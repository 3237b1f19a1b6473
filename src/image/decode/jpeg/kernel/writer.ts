/** Writes the coded blocks of a new sequential JPEG, a few units at a time. */
import { peek } from './bit-window';
import { ROW } from './picture';

/**
 * The Huffman codes for DC and AC symbols, indexed by symbol. Each entry is `code << 8 | length`.
 */
export const DC_CODES = memory.data(256 * 4, 16);
export const AC_CODES = memory.data(256 * 4, 16);
/** For each channel, the first coefficient of the block that was last written. */
const LEVELS = memory.data(3 * 4, 16);
/** The largest DC difference. A valid file has none larger, and the table has no code for one. */
const MOST_CHANGE = 2047;

/** The bit buffer, whose lowest `count` bits have yet to be written. */
let pending: u64 = 0;
let count = 0;
let to: usize = ROW;

export function startWriting(): void {
  count = 0;
  to = ROW;
  memory.fill(LEVELS, 0, 3 * 4);
}

function writeBytes(): void {
  for (; count >= 8; count -= 8) {
    const byte = u32(pending >> (count - 8)) & 0xff;
    // This also stores the zero that has to follow 0xFF.
    store<u16>(to, byte);
    to += 1 + usize(byte === 0xff);
  }
}

/** Writes up to 32 bits. The buffer is flushed four bytes at a time, unless one of them is 0xFF. */
function write(bits: u32, length: i32): void {
  pending = (pending << length) | bits;
  if ((count += length) < 32) return;
  const word = u32(pending >> (count - 32));
  if (word & ~(word + 0x01010101) & 0x80808080) return writeBytes();
  store<u32>(to, bswap<u32>(word));
  to += 4;
  count -= 32;
}

/** Writes the code for a count of zeros and the size of a value, and then that value. */
export function writeValue(codes: usize, zeros: i32, value: i32): void {
  const size = 32 - clz(abs(value));
  const code = load<u32>(codes + (((zeros << 4) | size) << 2));
  const bits = (value + (value >> 31)) & ((1 << size) - 1);
  inline.always(write(((code >> 8) << size) | bits, (code & 0xff) + size));
}

export function writeLevel(channel: i32, level: i32): void {
  const last = load<i32>(LEVELS + (channel << 2));
  const change = max(-MOST_CHANGE, min(MOST_CHANGE, level - last));
  store<i32>(LEVELS + (channel << 2), last + change);
  writeValue(DC_CODES, 0, change);
}

/** Copies bits of the scan that is being read. */
export function copyBits(from: i32, end: i32): void {
  for (; from < end; from += 32) {
    const length = min(32, end - from);
    inline.always(write(u32(peek(from) >> (64 - length)), length));
  }
}

/** Returns the number of bytes written to `ROW`. The caller must copy them before writing more. */
export function takeWritten(): i32 {
  const length = i32(to - ROW);
  to = ROW;
  return length;
}

/** Fills the last byte with ones. */
export function endWriting(): void {
  write((1 << (-count & 7)) - 1, -count & 7);
  writeBytes();
}
