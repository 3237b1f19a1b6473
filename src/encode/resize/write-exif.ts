/**
 * Updates a photo's EXIF data to describe its resized copy, and inserts the data into that copy.
 */
import type { Size } from '../../geometry/size.js';
import {
  ENTRY_BYTES,
  ORIENTATION,
  PIXEL_X_DIMENSION,
  Tiff,
  type Field,
} from '../../image/formats/exif.js';
import { ascii } from '../../image/formats/header.js';
import { APP1 } from '../../image/formats/jpeg.js';
import { ALPHA_FLAG, readWebp } from '../../image/formats/webp.js';
import { chunk, type Bytes } from '../png-chunks.js';

const IMAGE_WIDTH = 0x0100;
const IMAGE_LENGTH = 0x0101;
const THUMBNAIL_START = 0x0201;
const THUMBNAIL_LENGTH = 0x0202;
const COLOR_SPACE = 0xa001;
const PIXEL_Y_DIMENSION = 0xa003;
const UPRIGHT = 1;
const SRGB = 1;

const MAX_SEGMENT = 0xffff;
const AFTER_PNG_HEADER = 33;
const WEBP_EXIF_FLAG = 0x08;

const text = (string: string): Bytes => new TextEncoder().encode(string);

/**
 * Returns a copy of `exif` with the resized picture's orientation, size and colour space. The
 * thumbnail is removed, since it would no longer match the orientation.
 */
function describing(exif: Bytes, { width, height }: Size): Bytes {
  const block = exif.slice();
  const data = new DataView(block.buffer);
  const tiff = new Tiff(data, 0, block.length);
  const write = ({ offset, short, value: old }: Field, value: number): void => {
    if (!Number.isNaN(old)) data[short ? 'setUint16' : 'setUint32'](offset, value, tiff.little);
  };
  for (const [tag, value] of [
    [ORIENTATION, UPRIGHT],
    [COLOR_SPACE, SRGB],
    [IMAGE_WIDTH, width],
    [IMAGE_LENGTH, height],
    [PIXEL_X_DIMENSION, width],
    [PIXEL_Y_DIMENSION, height],
  ] as const) {
    for (const field of [...tiff.fields(tag), ...tiff.exifFields(tag)]) write(field, value);
  }
  const first = tiff.number(4, 4);
  const link = first + 2 + tiff.number(first, 2) * ENTRY_BYTES;
  const next = tiff.number(link, 4);
  if (!next) return block;
  const [start, length] = [THUMBNAIL_START, THUMBNAIL_LENGTH].map(
    (tag) => tiff.fields(tag, next)[0]?.value,
  );
  data.setUint32(link, 0);
  if (!start || !length || start <= link) return block;
  // The thumbnail is usually last, apart from padding, and can be cut off. Anywhere else it is only
  // zeroed, so that later offsets stay valid.
  block.fill(0, start, start + length);
  return block.subarray(start).some(Boolean) ? block : block.subarray(0, start);
}

/** Inserts the EXIF segment first. It replaces any JFIF segment, since a file may not have both. */
function intoJpeg(file: Bytes, block: Bytes): ArrayLike<number>[] {
  const length = block.length + 8;
  if (length > MAX_SEGMENT) throw new Error(`${block.length} bytes of EXIF do not fit in a JPEG`);
  const rest = file[3] === 0xe0 ? 4 + (file[4]! << 8) + file[5]! : 2;
  const start = [0xff, 0xd8, 0xff, APP1, length >> 8, length & 255];
  return [start, text('Exif\0\0'), block, file.subarray(rest)];
}

const littleEndian = (value: number, bytes = 4): number[] =>
  Array.from({ length: bytes }, (_, at) => (value >>> (at * 8)) & 255);

/**
 * Appends the EXIF chunk. Only extended WebP can have one, so a simple file gains a `VP8X` chunk.
 */
function intoWebp(file: Bytes, block: Bytes): ArrayLike<number>[] {
  const data = new DataView(file.buffer, file.byteOffset, file.length);
  const { width, height, alpha } = readWebp(data)!;
  const extended = ascii(data, 12) === 'VP8X';
  const flags = WEBP_EXIF_FLAG | (extended ? file[20]! : alpha ? ALPHA_FLAG : 0);
  const sizes = [...littleEndian(width - 1, 3), ...littleEndian(height - 1, 3)];
  const parts = [
    [...text('WEBPVP8X'), ...littleEndian(10), ...littleEndian(flags), ...sizes],
    file.subarray(extended ? 30 : 12),
    [...text('EXIF'), ...littleEndian(block.length)],
    block,
    block.length % 2 ? [0] : [],
  ];
  return [text('RIFF'), littleEndian(lengthOf(parts)), ...parts];
}

function intoPng(file: Bytes, block: Bytes): ArrayLike<number>[] {
  const [header, rest] = [file.subarray(0, AFTER_PNG_HEADER), file.subarray(AFTER_PNG_HEADER)];
  return [header, chunk('eXIf', [], block), rest];
}

const lengthOf = (parts: ArrayLike<number>[]): number =>
  parts.reduce((sum, { length }) => sum + length, 0);

const WRITERS = { 'image/jpeg': intoJpeg, 'image/png': intoPng, 'image/webp': intoWebp };

export function withExif(file: Bytes, type: keyof typeof WRITERS, exif: Bytes, size: Size): Bytes {
  const parts = WRITERS[type](file, describing(exif, size));
  const joined = new Uint8Array(lengthOf(parts));
  parts.reduce<number>((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}
