/**
 * Decodes the scans (passes) of a progressive file, each of which adds some bits of some
 * coefficients to every block. A sample is a weighted sum of its block's coefficients, so each
 * coefficient is added to the sums as it is read, and is not kept. Later scans need to know only
 * which coefficients are non-zero and which are negative, so a block's "details" are two 64-bit
 * masks followed by its sums.
 *
 * When the file is being rewritten as a sequential one, the coefficients themselves are kept in
 * place of the sums.
 */
import { peek } from './bit-window';
import { place, placeMean } from './blocks';
import { Channel } from './channel';
import { demand } from './demand';
import { ENDS, lengthOf, passesOf, stepAt, valueOf } from './huffman';

/** Byte offsets within a block's details. The mask of non-zero coefficients is at offset 0. */
const NEGATIVE = 8;
export const SUMS = 16;

let first = 0;
let last = 0;
let shift = 0;
let refines: bool = false;
/** The end-of-block run: how many more blocks have no new coefficient in this scan. */
export let ended = 0;
let keeps: bool = false;

/** Makes a block's details hold its 64 coefficients as 16-bit numbers, in the space of 32 sums. */
export function keepCoefficients(): void {
  keeps = true;
}

export function resumePass(blocks: i32): void {
  ended = blocks;
}

export function setPass(from: i32, to: i32, lowBit: i32, later: bool): void {
  first = from;
  last = to;
  shift = lowBit;
  refines = later;
}

export function restartPass(): void {
  ended = 0;
}

/** Returns the size of one block's details, for a channel with this many samples per block. */
export function detailBytes(samples: i32): i32 {
  return samples > 1 ? SUMS + samples * 4 : 0;
}

export function detailsOf(channel: Channel, block: i32): usize {
  return channel.details + usize(block) * detailBytes(channel.samples);
}

function add(channel: Channel, details: usize, index: i32, value: i32): void {
  if (keeps) {
    const at = details + (index << 1);
    store<i16>(at, load<i16>(at, SUMS) + (value << shift), SUMS);
    return;
  }
  const factor = f32x4.splat(f32(value << shift));
  const weights = channel.weights + (index << 6);
  let at = 0;
  do {
    const term = f32x4.mul(factor, v128.load(weights + at));
    v128.store(details + at, f32x4.add(v128.load(details + at, SUMS), term), SUMS);
  } while ((at += 16) < channel.samples << 2);
}

function addNew(channel: Channel, details: usize, index: i32, value: i32): void {
  store<u64>(details, load<u64>(details) | (u64(value !== 0) << index));
  store<u64>(details, load<u64>(details, NEGATIVE) | (u64(value < 0) << index), NEGATIVE);
  add(channel, details, index, value);
}

/** Reads an end-of-block run count, which is an implicit leading one followed by `size` bits. */
function readEnded(size: i32, bit: i32): i32 {
  ended = i32(((peek(bit) >> 1) | (u64(1) << 63)) >> (63 - size));
  return bit + size;
}

function readLevel(channel: Channel, level: usize, bit: i32): i32 {
  const bits = peek(bit);
  if (refines) {
    store<i32>(level, load<i32>(level) | (i32(bits >> 63) << shift));
    return bit + 1;
  }
  const step = stepAt(channel.dc, bits);
  channel.level += valueOf(step, bits);
  store<i32>(level, channel.level << shift);
  return bit + lengthOf(step);
}

function readBand(channel: Channel, details: usize, bit: i32): i32 {
  for (let index = first - 1; index < last && !ended;) {
    const bits = peek(bit);
    const step = stepAt(channel.ac, bits);
    bit += lengthOf(step);
    if (passesOf(step) >= ENDS) {
      bit = readEnded(passesOf(step) - ENDS, bit);
    } else {
      demand((index += passesOf(step)) <= last);
      addNew(channel, details, index, valueOf(step, bits));
    }
  }
  return bit;
}

/**
 * Reads a refinement scan's data for one block. A code's run counts only zero coefficients. Each
 * non-zero coefficient that the run crosses has a correction bit after the code.
 */
function refineBand(channel: Channel, details: usize, bit: i32): i32 {
  const known = load<u64>(details);
  const negative = load<u64>(details, NEGATIVE);
  // `rest` masks the coefficients that remain. If `stop` stays 0, the run crosses all of them.
  for (let rest = (u64(2) << last) - (u64(1) << first); rest;) {
    let stop: u64 = 0;
    if (!ended) {
      const bits = peek(bit);
      const step = stepAt(channel.ac, bits);
      bit += lengthOf(step);
      if (passesOf(step) >= ENDS) {
        bit = readEnded(passesOf(step) - ENDS, bit);
      } else {
        let zeros = rest & ~known;
        for (let count = passesOf(step); count > 1; count--) zeros &= zeros - 1;
        stop = zeros & -zeros;
        demand(stop !== 0 && step >>> 16 <= 1);
        addNew(channel, details, i32(ctz(stop)), valueOf(step, bits));
      }
    }
    for (let passed = rest & known & (stop - 1); passed; passed &= passed - 1) {
      const index = i32(ctz(passed));
      const sign = 1 - (i32((negative >> index) & 1) << 1);
      add(channel, details, index, sign * i32(peek(bit++) >> 63));
    }
    rest &= -(stop << 1);
  }
  return bit;
}

/** Reads the current scan's data for one block, and returns the next bit offset. */
export function readBlock(channel: Channel, block: i32, bit: i32): i32 {
  if (first === 0) return readLevel(channel, channel.levels + (usize(block) << 2), bit);
  const details = detailsOf(channel, block);
  bit = refines ? refineBand(channel, details, bit) : readBand(channel, details, bit);
  if (ended) ended--;
  return bit;
}

/** Writes a block's samples after its last scan. The block is the `nth` of the unit at `to`. */
export function placeBlock(channel: Channel, block: i32, nth: i32, to: usize): void {
  const level = load<i32>(channel.levels + (usize(block) << 2));
  if (channel.samples === 1) return placeMean(channel, level, nth, to);
  const mean = f32x4.splat(f32(level) * load<f32>(channel.weights));
  const details = detailsOf(channel, block);
  const bytes = channel.samples << 2;
  for (let at = 0; at < bytes; at += 16)
    place(f32x4.add(mean, v128.load(details + at, SUMS)), channel.places + nth * bytes + at, to);
}
