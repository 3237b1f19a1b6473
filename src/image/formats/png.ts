import { readOrientation } from './exif.js';
import { ascii, type Header } from './header.js';

/** Length, name and checksum. */
const CHUNK_OVERHEAD = 12;

export function readPng(data: DataView): Header | undefined {
  if (ascii(data, 12) !== 'IHDR') return undefined;
  let native = false;
  for (let at = 8, name = ''; name !== 'IDAT' && name !== 'IEND';) {
    const length = data.getUint32(at);
    name = ascii(data, at + 4);
    native ||=
      name === 'acTL' ||
      (name === 'eXIf' && readOrientation(data, at + 8, at + 8 + length) !== undefined);
    at += length + CHUNK_OVERHEAD;
  }
  return { type: 'image/png', width: data.getUint32(16), height: data.getUint32(20), native };
}
