/**
 * A photo at an eighth or a quarter of its size, without the browser's decoder. Chromium's reads every
 * coefficient on the way there, and Firefox's computes every pixel. With no `ImageDecoder`, they are all kept.
 */
import type { Reducer } from '../decode-job.js';
import { colorSpaceOf } from './color-space.js';
import { readJpegFile } from './file.js';
import { imageDataOf } from './image-data.js';
import { createPixelReader } from './read-pixels.js';

/** Rejects where WebAssembly or its SIMD is missing, or a policy forbids it. */
export async function createReducer(): Promise<Reducer> {
  const readPixels = await createPixelReader();
  return async ({ bytes }, scale, screen) => {
    try {
      const file = readJpegFile(bytes);
      const colorSpace = await colorSpaceOf(file, screen);
      return colorSpace && imageDataOf(readPixels(file, scale * 8), colorSpace);
    } catch {
      return undefined; // It is of another kind, or damaged, and should look as it does in an <img>.
    }
  };
}
