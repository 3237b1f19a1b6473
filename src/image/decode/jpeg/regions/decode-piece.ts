/** Has the browser decode one of the many small files that are made from a large one. */
import { IS_BLINK } from '../../../../platform/engine.js';
import { decodeFrame } from '../../decode-frame.js';
import type { ByteList } from '../../regions/byte-list.js';

/**
 * Takes the file over. Chromium 156 keeps each Blob until the worker collects its garbage, which it may not do in
 * thousands of tiles, so it gets the bytes as they are.
 */
export async function decodePiece(file: ByteList, type: string): Promise<ImageBitmap> {
  if (!IS_BLINK || !('ImageDecoder' in globalThis)) return createImageBitmap(file.intoBlob(type));
  // A complete JPEG would come as planes, whose colours are spread more coarsely than in an <img>. One from a stream
  // that is still open comes as pixels.
  const data = new ReadableStream({ start: (stream): void => stream.enqueue(file.bytes) });
  const frame = await decodeFrame({ data, type }).finally(() => file.free());
  // To draw the frame itself would leave a copy in Chromium's cache of decoded images.
  return createImageBitmap(frame).finally(() => frame.close());
}
