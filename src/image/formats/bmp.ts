import type { Header } from './header.js';

const type = 'image/bmp';
const CORE_HEADER_BYTES = 12;
const LONGEST_HEADER_BYTES = 124;

/** Run-length encoding can skip pixels, and 16-bit or 32-bit pixels can have an alpha channel. */
function mayHaveAlpha(data: DataView): boolean {
  return data.getUint16(28, true) === 32 || data.getUint8(30) !== 0;
}

export function readBmp(data: DataView): Header | undefined {
  const headerBytes = data.getUint32(14, true);
  if (headerBytes < CORE_HEADER_BYTES || headerBytes > LONGEST_HEADER_BYTES) return undefined;
  if (headerBytes === CORE_HEADER_BYTES) {
    return { type, width: data.getUint16(18, true), height: data.getUint16(20, true) };
  }
  // A negative height means that rows run from the top down.
  const [width, height] = [data.getInt32(18, true), Math.abs(data.getInt32(22, true))];
  return { type, width, height, alpha: mayHaveAlpha(data) };
}
