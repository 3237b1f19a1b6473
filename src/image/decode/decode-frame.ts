/**
 * Decodes a still with `ImageDecoder`, which takes bytes directly. `createImageBitmap` needs a
 * Blob.
 */
import type { Size } from '../../geometry/size.js';
import { IS_BLINK } from '../../platform/engine.js';

export async function decodeFrame(init: ImageDecoderInit): Promise<VideoFrame> {
  const decoder = new ImageDecoder(init);
  return (await decoder.decode().finally(() => decoder.close())).image;
}

/**
 * Decodes a PNG to premultiplied pixels. In Chromium it avoids a Blob, which goes to another
 * process and back, and costs more than decoding a small file. Lossy formats still need the Blob,
 * because `ImageDecoder` returns them as YUV planes whose chroma would be upsampled too coarsely.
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
