/** Decodes a file of any format that can be shown, outside any element or budget. */
import type { Size } from '../../geometry/size.js';
import { freeBuffer } from '../../platform/free-buffer.js';
import { readHeader } from '../formats/read-header.js';
import { ImageError } from '../image-error.js';
import { SVG } from '../net/object-url.js';
import { decodeOffThread } from './decode-thread.js';
import { findDecoder, runDecoder } from './run-decoder.js';

/** Returns the size to decode at, given the upright natural size. It may throw. */
type SizeFor = (natural: Size) => Size;

const colorSpace = 'srgb';

/** Draws an SVG at the wanted size, through an `<img>`, since nothing else decodes SVG. */
async function drawSvg(file: Blob, sizeFor: SizeFor): Promise<ImageBitmap | undefined> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  // image.decode() would wait for a frame, which a hidden page never draws.
  const { type } = await new Promise<Event>((end) => (image.onload = image.onerror = end as never));
  URL.revokeObjectURL(image.src);
  if (type === 'error') return undefined;
  const { width, height } = sizeFor({ width: image.width || 300, height: image.height || 150 });
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d', { willReadFrequently: true })!.drawImage(image, 0, 0, width, height);
  return canvas.transferToImageBitmap();
}

/** Decodes the picture at full size, with the browser's decoder or else a registered one. */
async function decodeWhole(file: Blob, signal: AbortSignal): Promise<ImageBitmap | undefined> {
  const bitmap = await createImageBitmap(file).catch(() => undefined);
  const decoder = bitmap ? undefined : await findDecoder(globalThis.document, file);
  return decoder ? runDecoder(decoder, file, signal) : bitmap;
}

async function scaled(whole: ImageBitmap, sizeFor: SizeFor): Promise<ImageBitmap | undefined> {
  try {
    return (await decodeOffThread({ source: whole, size: sizeFor(whole), colorSpace })).bitmap;
  } catch (error) {
    whole.close();
    throw error;
  }
}

/**
 * Decodes the first frame, upright. `bytes` holds the contents of `file`, and its buffer may be
 * transferred, so the caller must not use it again.
 */
export async function decodeFile(
  file: Blob,
  bytes: Uint8Array<ArrayBuffer>,
  sizeFor: SizeFor,
  signal: AbortSignal,
): Promise<ImageBitmap> {
  const read = readHeader(bytes);
  const header = typeof read === 'string' ? undefined : read;
  const size = header && sizeFor(header);
  let bitmap: ImageBitmap | undefined;
  if (header && !header.native) {
    const result = await decodeOffThread({ source: { bytes, header }, size: size!, colorSpace });
    if (result.bytes) freeBuffer(result.bytes.buffer);
    bitmap = result.bitmap;
  } else if (!header && file.type === SVG && 'document' in globalThis) {
    bitmap = await drawSvg(file, sizeFor);
  }
  // Firefox looks for the signature in a Blob's first part alone, so the parts are joined.
  const joined = !bitmap && bytes.length > 0 ? new Blob([bytes], { type: file.type }) : file;
  const whole = bitmap ? undefined : await decodeWhole(joined, signal);
  bitmap ??= whole && (await scaled(whole, sizeFor));
  if (bitmap) return bitmap;
  if (file.size === 0) throw new ImageError('NS_ERROR_NO_CONTENT', 'The file is empty');
  if (header)
    throw new ImageError('NS_IMAGELIB_ERROR_FAILURE', `The ${header.type} data cannot be decoded`);
  throw new ImageError(
    'NS_IMAGELIB_ERROR_NO_DECODER',
    `The file is corrupt, or not in an image format that this browser knows (its type is ${file.type || 'unknown'})`,
  );
}
