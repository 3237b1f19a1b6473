import { sameSize, type Size } from '../../geometry/size.js';
import { IS_BLINK } from '../../platform/engine.js';
import { screenColorSpace } from '../../platform/paint-canvas.js';
import { decodeFrame } from '../decode/decode-frame.js';
import { decodeOffThread } from '../decode/decode-thread.js';

const type = 'image/png';

/** In Chromium a Blob goes to another process and back, and the page waits for the first half of that. */
async function decodeAsItIs(data: ArrayBuffer): Promise<ImageBitmap> {
  if (!IS_BLINK || !('ImageDecoder' in globalThis))
    return createImageBitmap(new Blob([data], { type }));
  const frame = await decodeFrame({ data, type });
  return createImageBitmap(frame).finally(() => frame.close());
}

/** At its own size it needs no scaling or converting, and so no worker. Gives nothing for a bad file. */
export async function decodeRendition(
  data: ArrayBuffer,
  { width, height }: Size,
  size: Size,
): Promise<ImageBitmap | undefined> {
  const header = { type, width, height, alpha: true };
  if (sameSize(header, size)) return decodeAsItIs(data).catch(() => undefined);
  const source = { bytes: new Uint8Array(data), header };
  return (await decodeOffThread({ source, size, colorSpace: screenColorSpace() })).bitmap;
}
