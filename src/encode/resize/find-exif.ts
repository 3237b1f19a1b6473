/**
 * Finds the EXIF data of a JPEG, PNG, WebP, AVIF, HEIC or JPEG XL file. The data is always a TIFF
 * block, but each format keeps it in a different place.
 */
import { boxes, find, FULL_BOX, type Box } from '../../image/formats/boxes.js';
import { ascii } from '../../image/formats/header.js';
import { segmentsOf } from '../../image/formats/jpeg-segments.js';
import { APP1 } from '../../image/formats/jpeg.js';
import type { Bytes } from '../png-chunks.js';

type Range = readonly [start: number, end: number];

function inJpeg(data: DataView): Range | undefined {
  for (const [marker, at, end] of segmentsOf(data))
    if (marker === APP1 && ascii(data, at, 5) === 'Exif\0') return [at + 6, end];
  return undefined;
}

function inPng(data: DataView): Range {
  let at = 8;
  while (ascii(data, at + 4) !== 'eXIf') at += data.getUint32(at) + 12;
  return [at + 8, at + 8 + data.getUint32(at)];
}

function inWebp(data: DataView): Range {
  let at = 12;
  const length = (): number => data.getUint32(at + 4, true);
  while (ascii(data, at) !== 'EXIF') at += 8 + length() + (length() % 2);
  // Some writers start the chunk with the `Exif` prefix that the block has in a JPEG.
  return [at + (ascii(data, at + 8) === 'Exif' ? 14 : 8), at + 8 + length()];
}

/**
 * Skips to the TIFF block. In a box or an item, EXIF data starts with the number of bytes to skip.
 */
const afterOffset = (data: DataView, [start, end]: Range): Range => [
  start + 4 + data.getUint32(start),
  end,
];

/** Reads big-endian numbers of any number of bytes, one after another. */
function readerAt(data: DataView, at: number): (bytes: number) => number {
  return (bytes) => {
    let value = 0;
    while (bytes-- > 0) value = value * 256 + data.getUint8(at++);
    return value;
  };
}

function exifItem(data: DataView, iinf: Box): number | undefined {
  const first = iinf.start + FULL_BOX + (data.getUint8(iinf.start) > 0 ? 4 : 2);
  for (const { start } of boxes(data, first, iinf.end)) {
    const idBytes = data.getUint8(start) > 2 ? 4 : 2;
    if (ascii(data, start + FULL_BOX + idBytes + 2) === 'Exif')
      return readerAt(data, start + FULL_BOX)(idBytes);
  }
  return undefined;
}

/**
 * Looks up an item's first extent in `iloc`. Its offset is relative to the file or to the `idat`
 * box.
 */
function placeOf(
  data: DataView,
  item: number,
  iloc: Box,
  idat: Box | undefined,
): Range | undefined {
  const read = readerAt(data, iloc.start);
  const version = read(FULL_BOX) >>> 24;
  const sizes = read(2);
  const [offsetBytes, lengthBytes, baseBytes] = [sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15];
  const extentBytes = (version > 0 ? sizes & 15 : 0) + offsetBytes + lengthBytes;
  const idBytes = version > 1 ? 4 : 2;
  for (let count = read(idBytes); count > 0; count--) {
    const [id, method] = [read(idBytes), version > 0 ? read(2) & 15 : 0];
    read(2);
    const [base, extents] = [read(baseBytes), read(2)];
    if (id !== item) {
      read(extents * extentBytes);
      continue;
    }
    read(extentBytes - offsetBytes - lengthBytes);
    const start = (method === 1 ? (idat?.start ?? 0) : 0) + base + read(offsetBytes);
    return [start, start + read(lengthBytes)];
  }
  return undefined;
}

function inHeif(data: DataView): Range | undefined {
  const meta = find(data, 'meta', 0, data.byteLength);
  const [iinf, iloc, idat] = ['iinf', 'iloc', 'idat'].map(
    (name) => meta && find(data, name, meta.start + FULL_BOX, meta.end),
  );
  const item = iinf && exifItem(data, iinf);
  const place = iloc && item !== undefined ? placeOf(data, item, iloc, idat) : undefined;
  return place && afterOffset(data, place);
}

function inJxl(data: DataView): Range | undefined {
  const box = find(data, 'Exif', 0, data.byteLength);
  return box && afterOffset(data, [box.start, box.end]);
}

const FINDERS = [
  [0, '\xff\xd8', inJpeg],
  [1, 'PNG', inPng],
  [8, 'WEBP', inWebp],
  [4, 'ftyp', inHeif],
  [4, 'JXL ', inJxl],
] as const;

/** Returns a copy of the file's EXIF block, if it has one that starts with a TIFF header. */
export function findExif(file: Bytes): Bytes | undefined {
  const data = new DataView(file.buffer, file.byteOffset, file.length);
  try {
    const range = FINDERS.find(([at, mark]) => ascii(data, at, mark.length) === mark)?.[2](data);
    const isTiff = range && ['II*\0', 'MM\0*'].includes(ascii(data, range[0]));
    return isTiff && range[1] - range[0] >= 8 ? file.slice(...range) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined; // The search ran past the file's end.
    throw error;
  }
}
