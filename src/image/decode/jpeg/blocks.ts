/**
 * Both readers take a channel's blocks of one unit from `bit` on, write their samples to the unit at
 * `data[at]`, and give the bit after them. Their loops run millions of times for a photo, so they keep to
 * locals, and `| 0` spares them a check for overflow.
 */
import { peek } from './bit-window.js';
import { FRACTION_BITS, type Channel } from './channel.js';
import { demand } from './demand.js';
import { bitsOf, ENDS, endsBlock, entryOf, INDEX_SHIFT, zerosOf } from './huffman.js';

/** 128.5: the middle of the range, and a half to round by. As a double, it makes WebKit five times slower. */
const MIDDLE = 257 << (FRACTION_BITS - 1);

/** The number that follows the code of `entry` at `bit`. One that starts with a zero is negative. */
function valueAfter(view: DataView, bit: number, entry: number): number {
  const bits = peek(view, bit + (entry >> 8));
  const size = entry & 15;
  return ((bits >>> 1) >> (31 - size)) + (~(bits >> 31) & (1 - (1 << size)));
}

/** A block's mean is its first coefficient, so the other 63 are only passed, several at a time. */
export function readMeans(
  channel: Channel,
  view: DataView,
  bit: number,
  data: Uint8ClampedArray,
  at: number,
): number {
  const { dc, ac, weights, places } = channel;
  const leaps = channel.leaps!;
  let { level } = channel;
  for (let block = 0; block < places.length; block++) {
    const first = entryOf(dc, peek(view, bit));
    level = (level + valueAfter(view, bit, first)) | 0;
    data[at + places[block]!] = (Math.imul(level, weights[0]!) + MIDDLE) >> FRACTION_BITS;
    bit = (bit + bitsOf(first)) | 0;

    for (let index = 1; index !== 64;) {
      let bits = peek(view, bit) | (peek(view, bit + 16) >>> 16);
      let leap = leaps[bits >>> INDEX_SHIFT]!;
      while (index + (leap >> 5) < 64) {
        // A shift takes only a leap's low five bits. What comes in does not wait for the table.
        bits = (bits << leap) | (peek(view, bit + 32) >>> -leap);
        bit = (bit + (leap & 31)) | 0;
        index = (index + (leap >> 5)) | 0;
        leap = leaps[bits >>> INDEX_SHIFT]!;
      }
      if (leap >> 5 >= ENDS && index + (leap >> 5) < ENDS + 64) {
        bit = (bit + (leap & 31)) | 0;
        break;
      }
      // A full block has no code to end it, so near its end a leap might run into the next.
      const entry = entryOf(ac, bits);
      bit = (bit + bitsOf(entry)) | 0;
      index = endsBlock(entry) ? 64 : index + zerosOf(entry) + 1;
      demand(index <= 64);
    }
  }
  channel.level = level;
  return bit;
}

/** Reads a block once for each four samples, which is faster than summing them in an array. */
export function readSamples(
  channel: Channel,
  view: DataView,
  bit: number,
  data: Uint8ClampedArray,
  at: number,
): number {
  const { dc, ac, weights, places } = channel;
  let { level } = channel;
  for (let place = 0; place < places.length;) {
    const first = entryOf(dc, peek(view, bit));
    level = (level + valueAfter(view, bit, first)) | 0;
    const start = (bit + bitsOf(first)) | 0;
    for (let four = 0; four < weights.length; four += 64 * 4) {
      let a = (Math.imul(level, weights[0]!) + MIDDLE) | 0;
      let b = a;
      let c = a;
      let d = a;
      bit = start;
      for (let index = 1; index < 64; index++) {
        const entry = entryOf(ac, peek(view, bit));
        const value = valueAfter(view, bit, entry);
        bit = (bit + bitsOf(entry)) | 0;
        if (endsBlock(entry)) break;
        index += zerosOf(entry);
        demand(index < 64);
        const n = four + index * 4;
        a = (a + Math.imul(value, weights[n]!)) | 0;
        b = (b + Math.imul(value, weights[n + 1]!)) | 0;
        c = (c + Math.imul(value, weights[n + 2]!)) | 0;
        d = (d + Math.imul(value, weights[n + 3]!)) | 0;
      }
      data[at + places[place++]!] = a >> FRACTION_BITS;
      data[at + places[place++]!] = b >> FRACTION_BITS;
      data[at + places[place++]!] = c >> FRACTION_BITS;
      data[at + places[place++]!] = d >> FRACTION_BITS;
    }
  }
  channel.level = level;
  return bit;
}
