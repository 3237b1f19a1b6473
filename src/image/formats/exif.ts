import { ascii, type Orientation } from './header.js';

const ORIENTATION = 0x0112;
const SHORT = 3;
const ENTRY_BYTES = 12;

/** Finds a turn or flip in the TIFF block from `start` to `end`. A damaged block has none. */
export function readOrientation(
  data: DataView,
  start: number,
  end: number,
): Orientation | undefined {
  if (start + 8 > end) return undefined;
  const order = ascii(data, start);
  const little = order === 'II*\0';
  if (!little && order !== 'MM\0*') return undefined;
  const directory = start + data.getUint32(start + 4, little);
  if (directory + 2 > end) return undefined;
  const last = Math.min(end, directory + 2 + data.getUint16(directory, little) * ENTRY_BYTES);
  for (let at = directory + 2; at + ENTRY_BYTES <= last; at += ENTRY_BYTES) {
    if (data.getUint16(at, little) !== ORIENTATION) continue;
    const value = data.getUint16(at + 8, little);
    const single = data.getUint16(at + 2, little) === SHORT && data.getUint32(at + 4, little) === 1;
    return single && value >= 2 && value <= 8
      ? { value, offset: little ? at + 8 : at + 9 }
      : undefined;
  }
  return undefined;
}
