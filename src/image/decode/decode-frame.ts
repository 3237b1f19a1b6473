/** A still through `ImageDecoder`, which takes bytes as they are. `createImageBitmap` needs a Blob of them. */
import type { Size } from '../../geometry/size.js';

export async function decodeFrame(init: ImageDecoderInit): Promise<VideoFrame> {
  const decoder = new ImageDecoder(init);
  return (await decoder.decode().finally(() => decoder.close())).image;
}

export const frameSize = (frame: VideoFrame): Size => ({
  width: frame.displayWidth,
  height: frame.displayHeight,
});
