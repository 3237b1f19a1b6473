import { sameSize, type Size } from '../../geometry/size.js';
import { screenColorSpace } from '../../platform/paint-canvas.js';
import { decodePng } from '../decode/decode-frame.js';
import { decodeOffThread } from '../decode/decode-thread.js';

/**
 * Decodes a stored PNG rendition at `size`, or returns undefined if it is damaged. At its own size
 * it needs no scaling or colour conversion, and so no worker.
 */
export async function decodeRendition(
  data: ArrayBuffer,
  { width, height }: Size,
  size: Size,
): Promise<ImageBitmap | undefined> {
  const header = { type: 'image/png', width, height, alpha: true };
  if (sameSize(header, size)) return decodePng(data).catch(() => undefined);
  const source = { bytes: new Uint8Array(data), header };
  return (await decodeOffThread({ source, size, colorSpace: screenColorSpace() })).bitmap;
}
