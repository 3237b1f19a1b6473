import { readOrientations } from './exif.js';
import { ascii, isHdrCurve, type Header } from './header.js';

/** The bytes of a chunk's length, name and checksum. */
const CHUNK_OVERHEAD = 12;
const COLOR_TYPE = 25;
const COLOR_CHUNKS = ['gAMA', 'cHRM', 'iCCP', 'cICP'];

export function hasAlphaChannel(data: DataView): boolean {
  return (data.getUint8(COLOR_TYPE) & 4) !== 0;
}

export function readPng(data: DataView): Header | undefined {
  if (ascii(data, 12) !== 'IHDR') return undefined;
  let [native, animated, hdr, profiled] = [false, false, false, false];
  let alpha = hasAlphaChannel(data);
  for (let at = 8, name = ''; name !== 'IDAT' && name !== 'IEND';) {
    const length = data.getUint32(at);
    name = ascii(data, at + 4);
    animated ||= name === 'acTL';
    alpha ||= name === 'tRNS';
    profiled ||= COLOR_CHUNKS.includes(name);
    hdr ||= name === 'cICP' && isHdrCurve(data.getUint8(at + 9));
    if (name === 'eXIf')
      native ||= readOrientations(data, at + 8, at + 8 + length).some(({ value }) => value > 1);
    at += length + CHUNK_OVERHEAD;
  }
  const [width, height] = [data.getUint32(16), data.getUint32(20)];
  return { type: 'image/png', width, height, native, animated, alpha, profiled, hdr };
}
