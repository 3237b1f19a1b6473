/**
 * The kernel of the region decoder. It can stop and resume in the middle of a scan, and write what
 * it reads as the scan of another file.
 */
import { bytesBefore, peek } from './bit-window';
import { skipAc } from './blocks';
import { demand } from './demand';
import { lengthOf, stepAt, valueOf } from './huffman';
import { detailsOf, ended, resumePass, SUMS } from './passes';
import { bit, blockAt, channelAt, channelCount, moveTo, nextUnit, resumeScan } from './picture';
import { AC_CODES, copyBits, writeLevel, writeValue } from './writer';

export { detailBytes, keepCoefficients, setPass } from './passes';
export {
  addChannel,
  finishRow,
  INBOX,
  lend,
  passBlocks,
  passUnits,
  readUnits,
  ROW,
  setCode,
  startPicture,
  startScan,
  useCodes,
} from './picture';
export { AC_CODES, DC_CODES, endWriting, startWriting, takeWritten } from './writer';

/**
 * The decoder's state between two units, apart from its byte offset in the file. It holds the
 * number of bits read from the current byte, each channel's DC coefficient, and the blocks left in
 * an end-of-block run. A run is under 2¹⁵, so each field has 16 bits.
 */
export const STATE = memory.data(12, 16);
const LEVELS = STATE + 2;
const ENDED = STATE + 8;

const MOST_COEFFICIENT = 1023;

/** Resumes from `STATE`, after `unit` units of the scan. */
export function resume(unit: i32): void {
  resumeScan(unit, load<u16>(STATE));
  for (let n = 0; n < channelCount; n++) channelAt(n).level = load<i16>(LEVELS + n * 2);
  resumePass(load<u16>(ENDED));
}

/** Saves the state to `STATE`, and returns the number of whole data bytes read since `resume`. */
export function saveState(): i32 {
  store<u16>(STATE, bit & 7);
  for (let n = 0; n < channelCount; n++) store<i16>(LEVELS + n * 2, channelAt(n).level);
  store<u16>(ENDED, ended);
  return bytesBefore(bit);
}

/**
 * Skips a sequential file's next `count` units, and writes them to the new scan if `copies` is set.
 * Only the DC coefficient depends on earlier blocks, so the AC bits are copied unchanged.
 */
export function walkUnits(count: i32, copies: bool): void {
  let at = bit;
  while (count--) {
    at = nextUnit(at);
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      const ac = channel.ac;
      for (let block = 0; block < channel.blocks; block++) {
        const bits = peek(at);
        const first = stepAt(channel.dc, bits);
        channel.level += valueOf(first, bits);
        const detail = at + lengthOf(first);
        at = inline.always(skipAc(ac, detail, bits << first));
        if (!copies) continue;
        writeLevel(n, channel.level);
        copyBits(detail, at);
      }
    }
  }
  moveTo(at);
}

function writeDetail(details: usize): void {
  let last = 0;
  for (let rest = load<u64>(details); rest; rest &= rest - 1) {
    const index = i32(ctz(rest));
    const value = i32(load<i16>(details + (index << 1), SUMS));
    demand(value !== 0 && abs(value) <= MOST_COEFFICIENT);
    for (; index - last > 16; last += 16) writeValue(AC_CODES, 15, 0);
    inline.always(writeValue(AC_CODES, index - last - 1, value));
    last = index;
  }
  if (last < 63) writeValue(AC_CODES, 0, 0);
}

/**
 * Writes some columns of a progressive file's row of units, after all of that row's scans are read.
 */
export function writeUnits(first: i32, end: i32): void {
  for (let column = first; column < end; column++) {
    for (let n = 0; n < channelCount; n++) {
      const channel = channelAt(n);
      for (let nth = 0; nth < channel.blocks; nth++) {
        const block = blockAt(channel, 0, column, nth);
        writeLevel(n, load<i32>(channel.levels + (usize(block) << 2)));
        writeDetail(detailsOf(channel, block));
      }
    }
  }
}
