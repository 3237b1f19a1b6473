/**
 * Decodes and scales an image with the browser's decoders. This module uses no DOM, so it runs in a
 * decode worker, or on the main thread if no worker can start.
 */
import { area, covers, sameSize, scaleSize, type Size } from '../../geometry/size.js';
import { IS_BLINK, IS_GECKO } from '../../platform/engine.js';
import type { Header } from '../formats/header.js';
import { decodeFrame, decodePng, frameSize } from './decode-frame.js';
import { shrink, shrinkPart } from './shrink.js';
import { turned, uprightContext } from './upright.js';

export interface EncodedImage {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly header: Header;
}

export interface DecodeJob {
  /** A file to decode, or a larger picture to scale down, which the job closes. */
  readonly source: EncodedImage | ImageBitmap;
  /** The upright size of the result. */
  readonly size: Size;
  readonly colorSpace: PredefinedColorSpace;
}

export interface DecodeResult {
  /** The decoded picture. It is absent if the decoders rejected the file. */
  readonly bitmap?: ImageBitmap;
  /**
   * The job's bytes, returned for the buffer pool. They are absent if the worker died with them.
   */
  readonly bytes?: Uint8Array<ArrayBuffer>;
  /** Set by the photo worker when it cannot run the JPEG reducer's WebAssembly. */
  readonly cannotReduce?: boolean;
}

type Reduced = ImageData | VideoFrame;

/**
 * A worker's fast path for decoding a file at a `scale` of a half, a quarter or an eighth. The
 * result may extend past the picture's right and bottom edges. A reducer may instead return the
 * full-size picture, or undefined to leave the file to the usual decoder.
 */
export type Reducer = (
  image: EncodedImage,
  scale: number,
  screen: PredefinedColorSpace,
) => Promise<Reduced | undefined>;

/**
 * Up to this many pixels, a picture is decoded at full size. That is cheap, and a reduced JPEG's
 * partial edge blocks would show.
 */
const LARGE_PIXELS = 250_000;

/** Decodes a JPEG straight to a smaller size, so that its full size never exists. */
async function decodeReduced(
  { bytes, header }: EncodedImage,
  stored: Size,
  scale: number,
  size: Size,
): Promise<ImageBitmap> {
  // Firefox decodes to any size, with the same filter as its <img>. Chromium decodes to a half, a
  // quarter or an eighth in whole blocks, the last of which extends past the picture's edge.
  const blocks = scaleSize(stored, scale, Math.ceil);
  const desired = IS_GECKO ? size : { width: blocks.width + 1, height: blocks.height + 1 };
  const frame = await decodeFrame({
    data: bytes,
    type: header.type,
    desiredWidth: desired.width,
    desiredHeight: desired.height,
  });
  const whole = frameSize(frame);
  const runsOver = !IS_GECKO && sameSize(whole, blocks);
  return shrinkPart(frame, runsOver ? scaleSize(stored, scale) : whole, size);
}

function decodeWhole({ bytes, header }: EncodedImage, small: boolean): Promise<ImageBitmap> {
  const { type, alpha, profiled } = header;
  if (small && type === 'image/png' && !(alpha && profiled)) return decodePng(bytes);
  // <img> converts colours before it premultiplies and scales. The order makes a difference only
  // for a file with an unusual gamma, so we match it only where the extra copy is cheap.
  const file = new Blob([bytes], { type });
  return createImageBitmap(file, { premultiplyAlpha: small ? 'none' : 'default' });
}

const redrawn = new WeakSet<ImageBitmap>();

/** Copies `bitmap` into `colorSpace`, applying the EXIF `orientation`, and closes the original. */
function redraw(
  bitmap: ImageBitmap,
  colorSpace: PredefinedColorSpace,
  orientation = 1,
): ImageBitmap {
  const context = uprightContext(bitmap, colorSpace, orientation);
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  const result = context.canvas.transferToImageBitmap();
  redrawn.add(result);
  return result;
}

async function decodeStored(
  image: EncodedImage,
  stored: Size,
  size: Size,
  colorSpace: PredefinedColorSpace,
  reduce: Reducer | undefined,
): Promise<ImageBitmap> {
  const { header } = image;
  const small = area(stored) <= LARGE_PIXELS;
  const scale = [1 / 8, 1 / 4, 1 / 2].find((part) => covers(scaleSize(stored, part), size));
  if (!small && scale) {
    const reduced = await reduce?.(image, scale, colorSpace);
    const whole = reduced && 'format' in reduced && sameSize(frameSize(reduced), stored);
    if (reduced) return shrinkPart(reduced, whole ? stored : scaleSize(stored, scale), size);
    if (header.type === 'image/jpeg' && 'ImageDecoder' in globalThis)
      return decodeReduced(image, stored, scale, size);
  }
  const bitmap = await decodeWhole(image, small);
  if (sameSize(bitmap, stored)) return shrink(small ? redraw(bitmap, colorSpace) : bitmap, size);
  bitmap.close();
  throw new Error('the decoder and the header disagree on the size');
}

async function decode(
  { source, size, colorSpace }: DecodeJob,
  reduce?: Reducer,
): Promise<ImageBitmap> {
  // Chromium displays the bitmap directly, so it must be in the screen's colour space and in main
  // memory.
  const finish = (bitmap: ImageBitmap): ImageBitmap =>
    IS_BLINK && !redrawn.has(bitmap) ? redraw(bitmap, colorSpace) : bitmap;
  if (!('bytes' in source)) return finish(await shrink(source, size));
  const { bytes, header } = source;
  if (!header.orientation)
    return finish(await decodeStored(source, header, size, colorSpace, reduce));

  // Browsers disagree on whether a decoder's sizes are before or after EXIF rotation. So the file
  // is temporarily marked as upright for the decoder, and the small result is rotated here.
  const { value, offset } = header.orientation;
  bytes[offset] = 1;
  try {
    const bitmap = await decodeStored(
      source,
      turned(header, value),
      turned(size, value),
      colorSpace,
      reduce,
    );
    return redraw(bitmap, colorSpace, value);
  } finally {
    bytes[offset] = value;
  }
}

export async function runDecodeJob(job: DecodeJob, reduce?: Reducer): Promise<DecodeResult> {
  const bitmap = await decode(job, reduce).catch(() => undefined);
  return { bitmap, bytes: 'bytes' in job.source ? job.source.bytes : undefined };
}

export const transferredBy = ({ bitmap, bytes }: DecodeResult): Transferable[] =>
  [bitmap, bytes?.buffer].filter((part) => part !== undefined);
