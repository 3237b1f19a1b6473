import { readAvif } from './avif.js';
import { readBmp } from './bmp.js';
import { readGif } from './gif.js';
import { ascii, type Header, type HeaderReader } from './header.js';
import { readJpeg } from './jpeg.js';
import { readJxl } from './jxl.js';
import { readPng } from './png.js';
import { readWebp } from './webp.js';

const FORMATS: readonly (readonly [offset: number, signature: string, read: HeaderReader])[] = [
  [0, '\xff\xd8\xff', readJpeg],
  [0, '\x89PNG\r\n\x1a\n', readPng],
  [0, 'GIF8', readGif],
  [0, 'RIFF', readWebp],
  [0, 'BM', readBmp],
  [4, 'ftyp', readAvif],
  [0, '\xff\x0a', readJxl],
  [4, 'JXL ', readJxl],
];

/**
 * A file whose header is longer than this is left to the browser, so that garbage is not parsed
 * again as each chunk arrives.
 */
const MAX_HEADER_BYTES = 2 * 1024 * 1024;

/**
 * Reads a header from the start of a file. As in browsers, the bytes decide the format, whatever
 * type the server sent. `'incomplete'` means that more bytes are needed, and `'unknown'` is final.
 */
export function readHeader(bytes: Uint8Array): Header | 'incomplete' | 'unknown' {
  const data = new DataView(
    bytes.buffer,
    bytes.byteOffset,
    Math.min(bytes.length, MAX_HEADER_BYTES),
  );
  try {
    const format = FORMATS.find(([at, magic]) => ascii(data, at, magic.length) === magic);
    const header = format?.[2](data);
    return header && header.width > 0 && header.height > 0 ? header : 'unknown';
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return bytes.length < MAX_HEADER_BYTES ? 'incomplete' : 'unknown';
  }
}
