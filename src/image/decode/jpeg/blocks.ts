/**
 * Both readers take a channel's blocks of one unit from `bit` on, write their samples to the unit at
 * `data[at]`, and give the bit after them. Their loops run millions of times for a photo, so they keep to
 * locals, and `| 0` spares them a check for overflow.
 *
 * They keep the next 32 bits at hand, so that reading more does not wait for a table. A shift takes only
 * the low five bits of a step or leap, which are its length.
 */
import { peek } from './bit-window.js';
import { FRACTION_BITS, SYMMETRIES, type Channel } from './channel.js';
import { demand } from './demand.js';
import { ENDS, INDEX_SHIFT, longStep, type HuffmanCode } from './huffman.js';

/** 128.5: the middle of the range, and a half to round by. As a double, it makes WebKit five times slower. */
const MIDDLE = 257 << (FRACTION_BITS - 1);

const peekAll = (view: DataView, bit: number): number =>
  peek(view, bit) | (peek(view, bit + 16) >>> 16);

const stepAt = (code: HuffmanCode, view: DataView, bit: number): number =>
  code.steps[peek(view, bit) >>> INDEX_SHIFT]! || longStep(code, view, bit);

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
    const first = stepAt(dc, view, bit);
    level = (level + (first >> 16)) | 0;
    data[at + places[block]!] = (Math.imul(level, weights[0]!) + MIDDLE) >> FRACTION_BITS;
    bit = (bit + (first & 31)) | 0;

    for (let index = 1; index < 64;) {
      let bits = peekAll(view, bit);
      let leap = leaps[bits >>> INDEX_SHIFT]!;
      while (index + (leap >> 5) < 64) {
        bits = (bits << leap) | (peek(view, bit + 32) >>> -leap);
        bit = (bit + (leap & 31)) | 0;
        index = (index + (leap >> 5)) | 0;
        leap = leaps[bits >>> INDEX_SHIFT]!;
      }
      // A full block has no code to end it, so near its end a leap might run into the next.
      if (leap >> 5 < ENDS || index + (leap >> 5) >= ENDS + 64)
        leap = stepAt(ac, view, bit) & 0xffff;
      bit = (bit + (leap & 31)) | 0;
      index = (index + (leap >> 5)) | 0;
      demand(index <= 64 || index > ENDS);
    }
  }
  channel.level = level;
  return bit;
}

/** Each cosine is its own mirror image, or the negative of that, so only a quarter of a block is summed. */
export function readSamples(
  channel: Channel,
  view: DataView,
  bit: number,
  data: Uint8ClampedArray,
  at: number,
): number {
  const { dc, ac, corners, weights, sums, places } = channel;
  const { steps } = ac;
  let { level } = channel;
  for (let place = 0; place < places.length;) {
    const first = stepAt(dc, view, bit);
    level = (level + (first >> 16)) | 0;
    bit = (bit + (first & 31)) | 0;
    let bits = peekAll(view, bit);
    for (let index = 0; index < 63;) {
      let step = steps[bits >>> INDEX_SHIFT]!;
      if (step === 0) {
        step = longStep(ac, view, bit);
        bits = peekAll(view, bit + (step & 31));
      } else {
        bits = (bits << step) | (peek(view, bit + 32) >>> -step);
      }
      bit = (bit + (step & 31)) | 0;
      index = (index + ((step & 0xffff) >> 5)) | 0;
      if (index > 63) {
        demand(index >= ENDS);
        break;
      }
      const value = step >> 16;
      const n = index << 2;
      const sum = SYMMETRIES[index]!;
      sums[sum] = (sums[sum]! + Math.imul(value, weights[n]!)) | 0;
      if (corners === 1) continue;
      sums[sum + 4] = (sums[sum + 4]! + Math.imul(value, weights[n + 1]!)) | 0;
      sums[sum + 8] = (sums[sum + 8]! + Math.imul(value, weights[n + 2]!)) | 0;
      sums[sum + 12] = (sums[sum + 12]! + Math.imul(value, weights[n + 3]!)) | 0;
    }
    const mean = (Math.imul(level, weights[0]!) + MIDDLE) | 0;
    for (let n = 0; n < corners * 4; n += 4) {
      const left = (mean + sums[n]! + sums[n + 1]!) | 0;
      const right = (mean + sums[n]! - sums[n + 1]!) | 0;
      const leftSlope = (sums[n + 2]! + sums[n + 3]!) | 0;
      const rightSlope = (sums[n + 2]! - sums[n + 3]!) | 0;
      sums[n] = sums[n + 1] = sums[n + 2] = sums[n + 3] = 0;
      data[at + places[place++]!] = (left + leftSlope) >> FRACTION_BITS;
      data[at + places[place++]!] = (right + rightSlope) >> FRACTION_BITS;
      data[at + places[place++]!] = (left - leftSlope) >> FRACTION_BITS;
      data[at + places[place++]!] = (right - rightSlope) >> FRACTION_BITS;
    }
  }
  channel.level = level;
  return bit;
}
