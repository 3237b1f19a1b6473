/** A still through `ImageDecoder`, which takes bytes as they are. `createImageBitmap` needs a Blob of them. */
import type { Size } from '../../geometry/size.js';
import { IS_BLINK } from '../../platform/engine.js';

export async function decodeFrame(init: ImageDecoderInit): Promise<VideoFrame> {
  const decoder = new ImageDecoder(init);
  return (await decoder.decode().finally(() => decoder.close())).image;
}

/**
 * Gives premultiplied pixels. In Chromium a Blob goes to another process and back, which costs more than decoding
 * a small file. A lossy file cannot do without, since the colours of its planes would be spread too coarsely.
 */
export async function decodePng(data: BufferSource): Promise<ImageBitmap> {
  const type = 'image/png';
  if (!IS_BLINK || !('ImageDecoder' in globalThis))
    return createImageBitmap(new Blob([data], { type }));
  const frame = await decodeFrame({ data, type });
  return createImageBitmap(frame).finally(() => frame.close());
}

export const frameSize = (frame: VideoFrame): Size => ({
  width: frame.displayWidth,
  height: frame.displayHeight,
});
