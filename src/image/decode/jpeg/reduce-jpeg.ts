/**
 * The JPEG reducer, which decodes a photo at an eighth or a quarter of its size without the
 * browser's decoder. For a reduced size, Chromium's decoder still reads every coefficient and
 * Firefox's computes every pixel. A browser without `ImageDecoder` also keeps all the pixels.
 */
import type { Reducer } from '../decode-job.js';
import { colorSpaceOf } from './color-space.js';
import { readJpegFile } from './file.js';
import { imageDataOf } from './image-data.js';
import { createPixelReader } from './read-pixels.js';

/** Creates the reducer. Rejects if WebAssembly or its SIMD is missing, or a policy forbids it. */
export async function createReducer(): Promise<Reducer> {
  const readPixels = await createPixelReader();
  return async ({ bytes }, scale, screen) => {
    try {
      const file = readJpegFile(bytes);
      const colorSpace = await colorSpaceOf(file, screen);
      return colorSpace && imageDataOf(readPixels(file, scale * 8), colorSpace);
    } catch {
      // The browser decodes an unsupported or damaged file, so that it looks as in an <img>.
      return undefined;
    }
  };
}
