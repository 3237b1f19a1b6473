/**
 * Applies a JPEG's ICC profile to pixels that we decoded ourselves. `ImageData` can only be sRGB or
 * Display P3. For any other profile, the pixels are wrapped in a PNG with that profile, which the
 * browser decodes.
 */
import { crc32 } from '../../../formats/crc.js';
import { bytesOf, littleEndian } from '../../../formats/frame-table.js';
import { ByteList } from '../../regions/byte-list.js';
import { colorSpaceOf } from '../color-space.js';
import type { Frame } from '../file.js';
import { imageDataOf } from '../image-data.js';
import type { Pixels } from '../read-pixels.js';
import { decodePiece } from './decode-piece.js';

/**
 * Offsets in an ICC profile segment. It has a marker, a length, a name, its own number and the
 * number of segments, and then the data.
 */
const NUMBER_AT = 16;
const DATA_AT = 18;
/** The offset in a profile of the name of its colour space. */
const SPACE_AT = 16;

const GREY_ALPHA = 4;
const RGBA = 6;
const MOST_BLOCK_BYTES = 0xffff;
const ADLER_MODULUS = 65521;

const u32 = (value: number): number[] => littleEndian(value, 4).reverse();

/**
 * Appends `bytes` as an uncompressed zlib stream. `CompressionStream` has no such level, and takes
 * many times as long.
 */
function appendStored(to: ByteList, bytes: Uint8Array): void {
  let [low, high] = [1, 0];
  to.append([0x78, 0x01]);
  for (let at = 0; at < bytes.length; at += MOST_BLOCK_BYTES) {
    const block = bytes.subarray(at, at + MOST_BLOCK_BYTES);
    const last = at + block.length === bytes.length;
    to.append([+last, ...littleEndian(block.length, 2), ...littleEndian(~block.length, 2)]);
    to.append(block);
    for (let n = 0; n < block.length; n++) high += low += block[n]!;
    [low, high] = [low % ADLER_MODULUS, high % ADLER_MODULUS];
  }
  to.append(u32(high * 65536 + low));
}

/** Returns the pixels as PNG rows, each of which starts with filter type 0 (none). */
function rowsOf({ data, width, height }: Pixels, grey: boolean): Uint8Array {
  // A grey pixel's blue and alpha are its last two bytes.
  const samples = grey ? data.filter((_, at) => at & 2) : data;
  const rowBytes = width * (grey ? 2 : 4);
  const rows = new Uint8Array((rowBytes + 1) * height);
  for (let y = 0; y < height; y++)
    rows.set(samples.subarray(y * rowBytes, (y + 1) * rowBytes), y * (rowBytes + 1) + 1);
  return rows;
}

/** Joins the profile's segments. */
function profileOf({ profile }: Frame): Uint8Array {
  const icc = new ByteList(profile.reduce((sum, { length }) => sum + length, 0));
  for (const segment of profile.toSorted((a, b) => a[NUMBER_AT]! - b[NUMBER_AT]!))
    icc.append(segment.subarray(DATA_AT));
  return icc.bytes;
}

function pngOf(pixels: Pixels, icc: Uint8Array, grey: boolean): ByteList {
  const png = new ByteList((pixels.data.length + icc.length) * 2 + 256);
  function chunk(start: Uint8Array, deflated?: Uint8Array): void {
    const at = png.length + 4;
    png.append([0, 0, 0, 0, ...start]);
    if (deflated) appendStored(png, deflated);
    png.bytes.set(u32(png.length - at - 4), at - 4);
    png.append(u32(crc32(png.bytes.subarray(at))));
  }
  png.append(bytesOf('\x89PNG\r\n\x1a\n'));
  chunk(
    bytesOf(
      'IHDR',
      ...u32(pixels.width),
      ...u32(pixels.height),
      8,
      grey ? GREY_ALPHA : RGBA,
      0,
      0,
      0,
    ),
  );
  chunk(bytesOf('iCCP', 'ICC', 0, 0), icc);
  chunk(bytesOf('IDAT'), rowsOf(pixels, grey));
  chunk(bytesOf('IEND'));
  return png;
}

export async function profiledBitmap(
  pixels: Pixels,
  frame: Frame,
  screen: PredefinedColorSpace,
): Promise<ImageBitmap> {
  const colorSpace = await colorSpaceOf(frame, screen);
  if (colorSpace) return createImageBitmap(imageDataOf(pixels, colorSpace));
  const icc = profileOf(frame);
  const forGrey = String.fromCharCode(...icc.subarray(SPACE_AT, SPACE_AT + 4)) === 'GRAY';
  // A greyscale JPEG may have an RGB profile, which browsers apply. A greyscale PNG may not have
  // one, so such a picture is written as RGBA.
  const png = pngOf(pixels, icc, forGrey && frame.components.length === 1);
  return decodePiece(png, 'image/png');
}
