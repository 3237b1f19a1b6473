import { ascii, type Header } from './header.js';

const type = 'image/webp';
const ANIMATION_FLAG = 0x02;
export const ALPHA_FLAG = 0x10;
const FOURTEEN_BITS = 0x3fff;

/** Whether the lossless bitstream that starts at `at` has alpha. */
export function losslessHasAlpha(data: DataView, at: number): boolean {
  return (data.getUint8(at + 4) & 0x10) !== 0;
}

export function readWebp(data: DataView): Header | undefined {
  if (ascii(data, 8) !== 'WEBP') return undefined;
  switch (ascii(data, 12)) {
    case 'VP8 ':
      return {
        type,
        width: data.getUint16(26, true) & FOURTEEN_BITS,
        height: data.getUint16(28, true) & FOURTEEN_BITS,
      };
    case 'VP8L': {
      const bits = data.getUint32(21, true);
      return {
        type,
        width: (bits & FOURTEEN_BITS) + 1,
        height: ((bits >>> 14) & FOURTEEN_BITS) + 1,
        alpha: losslessHasAlpha(data, 20),
      };
    }
    case 'VP8X':
      return {
        type,
        width: (data.getUint32(23, true) >>> 8) + 1,
        height: (data.getUint32(26, true) >>> 8) + 1,
        animated: (data.getUint8(20) & ANIMATION_FLAG) !== 0,
        alpha: (data.getUint8(20) & ALPHA_FLAG) !== 0,
      };
    default:
      return undefined;
  }
}
