import { sameSize } from '../../geometry/size.js';
import { hasDerivedMatrix } from '../formats/avif.js';
import { decodeFrame, frameSize } from './decode-frame.js';
import type { Reducer } from './decode-job.js';
import { reducePlanes } from './planes.js';

/** For a PNG, WebP or AVIF with no alpha, in Chromium. Even a whole frame is quicker to get than a Blob's bitmap. */
export const reduceOpaque: Reducer = async ({ bytes, header }, scale) => {
  if (
    header.type === 'image/avif' &&
    hasDerivedMatrix(new DataView(bytes.buffer, bytes.byteOffset, bytes.length))
  )
    return undefined;
  let frame: VideoFrame | undefined;
  try {
    frame = await decodeFrame({ data: bytes, type: header.type });
    if (!sameSize(frameSize(frame), header)) return undefined;
    return /RGB|BGR/.test(frame.format!) ? frame.clone() : await reducePlanes(frame, scale);
  } catch {
    return undefined; // It is damaged, and should look as it does in an <img>.
  } finally {
    frame?.close();
  }
};
