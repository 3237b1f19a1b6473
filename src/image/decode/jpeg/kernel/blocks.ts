/**
 * Decodes the blocks of a sequential scan. `readMeans` and `readSamples` both read one channel's
 * blocks of a unit from offset `bit`, write their samples to the unit at `to`, and return the next
 * bit offset. Each table index comes from bits that were already loaded, so that the lookup does
 * not wait for another read of the window.
 */
import { peek } from './bit-window';
import { Channel } from './channel';
import { demand } from './demand';
import {
  ENDS,
  leapLength,
  leapPasses,
  lengthOf,
  passesOf,
  shortStep,
  stepAt,
  valueOf,
} from './huffman';

/**
 * JPEG's level shift of 128, plus a little so that an exact half rounds up as in other decoders.
 */
const MIDDLE: f32 = 128.001;
/** Adding 1.5 × 2²³ rounds a float to a whole number, which is then in its low bits. */
const ROUNDER: f32 = 12582912;

function bytesOf(samples: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  const rounded = i32x4.sub(f32x4.add(f32x4.add(samples, f32x4.splat(MIDDLE)), rounder), rounder);
  const shorts = i16x8.narrow_i32x4_s(rounded, rounded);
  return i8x16.narrow_i16x8_u(shorts, shorts);
}

export function place(samples: v128, places: usize, to: usize): void {
  const bytes = i32x4.extract_lane(bytesOf(samples), 0);
  store<u8>(to + load<u32>(places), bytes);
  store<u8>(to + load<u32>(places, 4), bytes >> 8);
  store<u8>(to + load<u32>(places, 8), bytes >> 16);
  store<u8>(to + load<u32>(places, 12), bytes >> 24);
}

/**
 * Writes the single sample of the `nth` block of the unit at `to`, from its DC coefficient `level`.
 */
export function placeMean(channel: Channel, level: i32, nth: i32, to: usize): void {
  const mean = f32x4.splat(f32(level) * load<f32>(channel.weights));
  v128.store_lane<u8>(to + load<u32>(channel.places + (nth << 2)), bytesOf(mean), 0);
}

/**
 * Skips a block's 63 AC coefficients, several at a time, and returns the next bit offset. `bits`
 * holds the bits from offset `bit` on.
 */
export function skipAc(ac: usize, bit: i32, bits: u64): i32 {
  let index = 1;
  do {
    let length = leapLength(ac, bits);
    let next = index + leapPasses(ac, bits);
    while (next < 64) {
      bits = peek(bit) << length;
      bit += i32(length);
      index = next;
      length = leapLength(ac, bits);
      next += leapPasses(ac, bits);
    }
    const whole = peek(bit);
    // A full block has no end-of-block code, so a leap near its end might run into the next block.
    if (u32(next - ENDS) >= 64) {
      const step = stepAt(ac, whole);
      length = lengthOf(step);
      next = index + passesOf(step);
    }
    bits = whole << length;
    bit += i32(length);
    index = next;
  } while (index < 64);
  demand(index === 64 || index > ENDS);
  return bit;
}

/** Reads one sample per block. A block's mean is its DC coefficient, so the others are skipped. */
export function readMeans(channel: Channel, bit: i32, to: usize): i32 {
  const ac = channel.ac;
  for (let block = 0; block < channel.blocks; block++) {
    const bits = peek(bit);
    const first = stepAt(channel.dc, bits);
    channel.level += valueOf(first, bits);
    placeMean(channel, channel.level, block, to);
    bit = inline.always(skipAc(ac, bit + lengthOf(first), bits << first));
  }
  return bit;
}

export function readSamples(channel: Channel, bit: i32, to: usize): i32 {
  const ac = channel.ac;
  const weights = channel.weights;
  const many = channel.samples > 4;
  let places = channel.places;
  for (let block = 0; block < channel.blocks; block++) {
    let bits = peek(bit);
    let step = stepAt(channel.dc, bits);
    channel.level += valueOf(step, bits);
    let a = f32x4.splat(f32(channel.level) * load<f32>(weights));
    let b = a;
    let c = a;
    let d = a;
    bits <<= step;
    bit += lengthOf(step);

    let index = 0;
    do {
      const whole = peek(bit);
      step = shortStep(ac, bits);
      if (!step) step = stepAt(ac, whole);
      bits = whole << step;
      bit += lengthOf(step);
      index += passesOf(step);
      // An end-of-block code has a value of 0, so it adds nothing.
      const value = f32x4.convert_i32x4_s(i32x4.splat(valueOf(step, whole)));
      const own = weights + ((index & 63) << 6);
      a = f32x4.add(a, f32x4.mul(value, v128.load(own)));
      if (!many) continue;
      b = f32x4.add(b, f32x4.mul(value, v128.load(own, 16)));
      c = f32x4.add(c, f32x4.mul(value, v128.load(own, 32)));
      d = f32x4.add(d, f32x4.mul(value, v128.load(own, 48)));
    } while (index < 63);
    demand(index === 63 || index >= ENDS);

    place(a, places, to);
    places += 16;
    if (!many) continue;
    place(b, places, to);
    place(c, places + 16, to);
    place(d, places + 32, to);
    places += 48;
  }
  return bit;
}
