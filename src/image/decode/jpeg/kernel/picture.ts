/**
 * The loops that decode a JPEG, in AssemblyScript. They read one scan at a time, one row of units
 * (MCUs) per call, and trap if the scan is damaged. Their own memory has a fixed size, and the
 * caller provides the extra memory that a progressive file needs.
 */
import { end, open, ready, reopen, restart } from './bit-window';
import { readMeans, readSamples } from './blocks';
import { Channel } from './channel';
import { toRgba } from './color';
import { buildLeaps, buildSteps, CODE_BYTES } from './huffman';
import { placeBlock, readBlock, restartPass } from './passes';

const MOST_CHANNELS = 3;
const MOST_SAMPLES = 16;
const MOST_BLOCKS = 10;
/** Room for a `Channel`, which its weights and places follow. */
const FIELDS_BYTES = 64;
const WEIGHTS_BYTES = 64 * MOST_SAMPLES * 4;
const PLACES_BYTES = MOST_BLOCKS * MOST_SAMPLES * 4;
const CHANNEL_BYTES = FIELDS_BYTES + WEIGHTS_BYTES + PLACES_BYTES;
/** Room for one row of the tallest units of the widest picture, at a quarter of its size. */
const ROW_BYTES = (65536 / 4 + 8) * 8 * 4;

/** The buffer in which the caller passes tables to `setCode` and `addChannel`. */
export const INBOX = memory.data(WEIGHTS_BYTES + PLACES_BYTES, 16);
export const ROW = memory.data(ROW_BYTES, 16);
const CHANNELS = memory.data(MOST_CHANNELS * CHANNEL_BYTES, 64);
const CODES = memory.data(MOST_CHANNELS * 2 * CODE_BYTES, 64);

export let channelCount = 0;
/** The picture's width in units, and the size of a unit in output pixels. */
let columns = 0;
let unitWidth = 0;
let unitHeight = 0;

export let bit = 0;
let restartInterval = 0;
let units = 0;

export function channelAt(n: i32): Channel {
  return changetype<Channel>(CHANNELS + n * CHANNEL_BYTES);
}

export function startPicture(across: i32, width: i32, height: i32): void {
  channelCount = 0;
  columns = across;
  unitWidth = width;
  unitHeight = height;
}

/** Adds a component. `INBOX` must hold its weights, followed by its sample offsets (`places`). */
export function addChannel(across: i32, down: i32, samples: i32): void {
  const channel = channelAt(channelCount++);
  channel.across = across;
  channel.blocks = across * down;
  channel.samples = samples;
  channel.weights = changetype<usize>(channel) + FIELDS_BYTES;
  channel.places = channel.weights + WEIGHTS_BYTES;
  memory.copy(channel.weights, INBOX, WEIGHTS_BYTES + PLACES_BYTES);
}

/** Gives channel `n` the memory for a progressive file's blocks. Both arrays must be zeroed. */
export function lend(n: i32, levels: usize, details: usize): void {
  channelAt(n).levels = levels;
  channelAt(n).details = details;
}

/**
 * Builds Huffman code `n` from the file's table in `INBOX`. `leaps` must be true for the AC code of
 * a channel with one sample per block, if `readRow` will read it.
 */
export function setCode(n: i32, leaps: bool): void {
  buildSteps(CODES + n * CODE_BYTES, INBOX);
  if (leaps) buildLeaps(CODES + n * CODE_BYTES);
}

export function useCodes(n: i32, dc: i32, ac: i32): void {
  channelAt(n).dc = CODES + dc * CODE_BYTES;
  channelAt(n).ac = CODES + ac * CODE_BYTES;
}

function startInterval(): void {
  units = 0;
  for (let n = 0; n < channelCount; n++) channelAt(n).level = 0;
  restartPass();
}

export function startScan(interval: i32): void {
  restartInterval = interval;
  bit = 0;
  open();
  startInterval();
}

/** Resumes in the middle of a scan, after `unit` units and `bits` bits of the next byte. */
export function resumeScan(unit: i32, bits: i32): void {
  const restarts = restartInterval && unit ? (unit - 1) / restartInterval : 0;
  units = unit - restarts * restartInterval;
  reopen(restarts);
  bit = bits;
}

export function moveTo(next: i32): void {
  bit = next;
}

/** Returns the marker after the last unit. */
export function endScan(): i32 {
  return end(bit);
}

export function nextUnit(at: i32): i32 {
  if (restartInterval && units === restartInterval) {
    at = restart(at);
    startInterval();
  }
  units++;
  return ready(at);
}

export function finishRow(): void {
  toRgba(ROW, ROW + columns * unitWidth * unitHeight * 4, channelCount === 1);
}

/** Reads a sequential file's next units into some columns of `ROW`. */
export function readUnits(first: i32, end: i32): void {
  let at = bit;
  for (let column = first; column < end; column++) {
    at = nextUnit(at);
    const to = ROW + column * unitWidth * 4;
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      at = channel.samples === 1 ? readMeans(channel, at, to) : readSamples(channel, at, to);
    }
  }
  bit = at;
}

/** Decodes a sequential file's next row of units into `ROW`, as RGBA. */
export function readRow(): void {
  readUnits(0, columns);
  finishRow();
}

/**
 * Returns the index of a unit's `nth` block. A channel's blocks are numbered row by row across the
 * whole picture.
 */
export function blockAt(channel: Channel, row: i32, column: i32, nth: i32): i32 {
  const across = channel.across;
  return (row * channel.blocks + nth - (nth % across)) * columns + column * across + (nth % across);
}

/** Reads a row of units from a progressive scan that interleaves the channels in `mask`. */
export function passUnits(mask: i32, row: i32): void {
  for (let column = 0; column < columns; column++) {
    bit = nextUnit(bit);
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      for (let nth = 0; mask & (1 << n) && nth < channel.blocks; nth++)
        bit = readBlock(channel, blockAt(channel, row, column, nth), bit);
    }
  }
}

/**
 * Reads the first `count` blocks of a row from a progressive scan of channel `n` alone, in which
 * each block is a unit.
 */
export function passBlocks(n: i32, row: i32, count: i32): void {
  const channel = channelAt(n);
  const start = row * columns * channel.across;
  for (let block = start; block < start + count; block++)
    bit = readBlock(channel, block, nextUnit(bit));
}

/** Writes a row of units to `ROW` as RGBA, after a progressive file's last scan. */
export function placeRow(row: i32): void {
  for (let column = 0; column < columns; column++) {
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      for (let nth = 0; nth < channel.blocks; nth++)
        placeBlock(channel, blockAt(channel, row, column, nth), nth, ROW + column * unitWidth * 4);
    }
  }
  finishRow();
}
