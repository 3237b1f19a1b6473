import type { Header } from './header.js';

const type = 'image/bmp';
const CORE_HEADER_BYTES = 12;
const LONGEST_HEADER_BYTES = 124;

export function readBmp(data: DataView): Header | undefined {
  const headerBytes = data.getUint32(14, true);
  if (headerBytes < CORE_HEADER_BYTES || headerBytes > LONGEST_HEADER_BYTES) return undefined;
  if (headerBytes === CORE_HEADER_BYTES) {
    return { type, width: data.getUint16(18, true), height: data.getUint16(20, true) };
  }
  // A negative height means that rows run from the top down.
  return { type, width: data.getInt32(18, true), height: Math.abs(data.getInt32(22, true)) };
}
