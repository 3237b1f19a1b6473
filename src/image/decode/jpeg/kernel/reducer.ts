/**
 * The loops of the JPEG reducer, in AssemblyScript. It reads one scan at a time, a row of units at each call,
 * in memory of a fixed size, and traps if the scan is damaged.
 */
import { end, open, ready, restart } from './bit-window';
import { readMeans, readSamples } from './blocks';
import { Channel } from './channel';
import { toRgba } from './color';
import { buildLeaps, buildSteps, CODE_BYTES } from './huffman';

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

let channelCount = 0;
let bit = 0;
let restartInterval = 0;
let units = 0;

function channelAt(n: i32): Channel {
  return changetype<Channel>(CHANNELS + n * CHANNEL_BYTES);
}

export function start(interval: i32): void {
  restartInterval = interval;
  channelCount = bit = units = 0;
  open();
}

/** The inbox has the table as stored. */
export function setCode(n: i32): void {
  buildSteps(CODES + n * CODE_BYTES, INBOX);
}

/** The inbox has its weights, and then its places. */
export function addChannel(dc: i32, ac: i32, blocks: i32, samples: i32): void {
  const channel = channelAt(channelCount++);
  channel.level = 0;
  channel.dc = CODES + dc * CODE_BYTES;
  channel.ac = CODES + ac * CODE_BYTES;
  channel.blocks = blocks;
  channel.samples = samples;
  channel.weights = changetype<usize>(channel) + FIELDS_BYTES;
  channel.places = channel.weights + WEIGHTS_BYTES;
  memory.copy(channel.weights, INBOX, WEIGHTS_BYTES + PLACES_BYTES);
  if (samples === 1) buildLeaps(channel.ac);
}

/** Leaves a row of units in `ROW`, as RGBA. */
export function readRow(columns: i32, unitWidth: i32, unitHeight: i32): void {
  let at = bit;
  for (let column = 0; column < columns; column++, units++) {
    if (restartInterval && units === restartInterval) {
      at = restart(at);
      units = 0;
      for (let n = 0; n < channelCount; n++) channelAt(n).level = 0;
    }
    at = ready(at);
    const to = ROW + column * unitWidth * 4;
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      at = channel.samples === 1 ? readMeans(channel, at, to) : readSamples(channel, at, to);
    }
  }
  bit = at;
  toRgba(ROW, ROW + columns * unitWidth * unitHeight * 4, channelCount === 1);
}

/** Gives the marker after the last unit. */
export function finish(): i32 {
  return end(bit);
}
