/**
 * A photo at an eighth or a quarter of its size, without the browser's decoder. Firefox's computes every
 * pixel on the way there, and so does any browser with no `ImageDecoder`, which also keeps them all.
 */
import type { JpegReducer } from '../decode-job.js';
import { colorSpaceOf } from './color-space.js';
import { readPixels } from './read-pixels.js';
import { readScan } from './scan.js';

/** A block gives 16 samples at the most, which halved colour components need at this scale. */
const LARGEST_SCALE = 1 / 4;

export const reduceJpeg: JpegReducer = async (bytes, scale, screen) => {
  if (scale > LARGEST_SCALE) return undefined;
  try {
    const scan = readScan(bytes);
    const colorSpace = await colorSpaceOf(scan, screen);
    if (!colorSpace) return undefined;
    const { data, width, height } = readPixels(scan, scale * 8);
    return new ImageData(data, width, height, { colorSpace });
  } catch {
    return undefined; // It is of another kind, or damaged, and should look as it does in an <img>.
  }
};
