/**
 * The loops that read a JPEG, in AssemblyScript. They read one scan at a time, a row of units at each call,
 * and trap if the scan is damaged. Their own memory is of a fixed size, and the caller lends them what a
 * progressive file needs beyond that.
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
/** The widest picture at a quarter, in the tallest units. */
const ROW_BYTES = (65536 / 4 + 8) * 8 * 4;

/** Where the caller writes what `setCode` and `addChannel` read. */
export const INBOX = memory.data(WEIGHTS_BYTES + PLACES_BYTES, 16);
export const ROW = memory.data(ROW_BYTES, 16);
const CHANNELS = memory.data(MOST_CHANNELS * CHANNEL_BYTES, 64);
const CODES = memory.data(MOST_CHANNELS * 2 * CODE_BYTES, 64);

export let channelCount = 0;
/** The picture's width in units, and the size of a unit in the pixels that are made. */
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

/** The inbox has its weights, and then its places. */
export function addChannel(across: i32, down: i32, samples: i32): void {
  const channel = channelAt(channelCount++);
  channel.across = across;
  channel.blocks = across * down;
  channel.samples = samples;
  channel.weights = changetype<usize>(channel) + FIELDS_BYTES;
  channel.places = channel.weights + WEIGHTS_BYTES;
  memory.copy(channel.weights, INBOX, WEIGHTS_BYTES + PLACES_BYTES);
}

/** Both must hold zeros. */
export function lend(n: i32, levels: usize, details: usize): void {
  channelAt(n).levels = levels;
  channelAt(n).details = details;
}

/** The inbox has the table as stored. `readRow` needs `leaps` in the AC code of a channel with one sample. */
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

/** Goes on from the middle of the scan: `unit` units are behind, and so are some bits of the next byte. */
export function resumeScan(unit: i32, bits: i32): void {
  const restarts = restartInterval && unit ? (unit - 1) / restartInterval : 0;
  units = unit - restarts * restartInterval;
  reopen(restarts);
  bit = bits;
}

export function moveTo(next: i32): void {
  bit = next;
}

/** Gives the marker after the last unit. */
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

/** Leaves a sequential file's next row of units in `ROW`, as RGBA. */
export function readRow(): void {
  readUnits(0, columns);
  finishRow();
}

/** A channel's blocks are counted along the rows of the whole picture. */
export function blockAt(channel: Channel, row: i32, column: i32, nth: i32): i32 {
  const across = channel.across;
  return (row * channel.blocks + nth - (nth % across)) * columns + column * across + (nth % across);
}

/** Reads a row of units, in a pass over the channels whose bits are in `mask`. */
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

/** In a pass over one channel, each block is a unit. Reads the first `count` of a row. */
export function passBlocks(n: i32, row: i32, count: i32): void {
  const channel = channelAt(n);
  const start = row * columns * channel.across;
  for (let block = start; block < start + count; block++)
    bit = readBlock(channel, block, nextUnit(bit));
}

/** After the last pass, leaves a row of units in `ROW`, as RGBA. */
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
