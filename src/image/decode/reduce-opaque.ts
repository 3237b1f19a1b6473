import { sameSize } from '../../geometry/size.js';
import { hasUnusualPlanes } from '../formats/avif.js';
import { decodeFrame, frameSize } from './decode-frame.js';
import type { Reducer } from './decode-job.js';
import { reducePlanes } from './planes.js';

/**
 * Copies `frame` to RGBA and closes it. Drawing its planes instead would leave a copy in Chromium's
 * cache of decoded images.
 */
async function pixelsOf(
  frame: VideoFrame,
  colorSpace: PredefinedColorSpace,
): Promise<ImageData | undefined> {
  const pixels = new ImageData(frame.displayWidth, frame.displayHeight, { colorSpace });
  const planes = await frame
    .copyTo(pixels.data, { format: 'RGBA', colorSpace })
    .finally(() => frame.close());
  return planes.length === 1 ? pixels : undefined; // An older Chromium ignores the format.
}

/**
 * Chromium's reducer for a PNG, WebP or AVIF with no alpha. Even a full-size frame from
 * `ImageDecoder` is quicker to get than a bitmap from a Blob.
 */
export const reduceOpaque: Reducer = async ({ bytes, header }, scale, screen) => {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (header.type === 'image/avif' && hasUnusualPlanes(data)) return undefined;
  let frame: VideoFrame | undefined;
  try {
    frame = await decodeFrame({ data, type: header.type });
    if (!sameSize(frameSize(frame), header)) return undefined;
    if (/RGB|BGR/.test(frame.format!)) return frame.clone();
    const reduced = await reducePlanes(frame, scale);
    return reduced && (await pixelsOf(reduced, screen));
  } catch {
    // The file is damaged. The usual decoder takes it, so that it looks as in an <img>.
    return undefined;
  } finally {
    frame?.close();
  }
};
