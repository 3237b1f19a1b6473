/** Uses the browser to decode one of the many small files that are cut from a large one. */
import { IS_BLINK } from '../../../../platform/engine.js';
import { decodeFrame } from '../../decode-frame.js';
import type { ByteList } from '../../regions/byte-list.js';

/**
 * Decodes `file` and frees it. Chromium 156 keeps each Blob until the worker's next garbage
 * collection, which may not happen for thousands of tiles, so there the bytes go to `ImageDecoder`.
 */
export async function decodePiece(file: ByteList, type: string): Promise<ImageBitmap> {
  if (!IS_BLINK || !('ImageDecoder' in globalThis)) return createImageBitmap(file.intoBlob(type));
  // A complete JPEG would be decoded to YUV planes, whose chroma is upsampled more coarsely than in
  // an <img>. A JPEG from a stream that is still open is decoded to RGB.
  const data = new ReadableStream({ start: (stream): void => stream.enqueue(file.bytes) });
  const frame = await decodeFrame({ data, type }).finally(() => file.free());
  // Drawing the frame directly would leave a copy in Chromium's cache of decoded images.
  return createImageBitmap(frame).finally(() => frame.close());
}
