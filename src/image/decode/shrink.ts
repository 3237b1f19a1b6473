/** Scales a picture down as the engine's own `<img>` would. */
import { sameSize, type Size } from '../../geometry/size.js';
import { IS_GECKO, IS_WEBKIT } from '../../platform/engine.js';
import { freeBuffer } from '../../platform/free-buffer.js';

/**
 * The most that one step scales down by, as in the engine's own `<img>`. Firefox has Lanczos for any
 * ratio. The others interpolate, and WebKit's `<img>` smooths sooner than Chromium's.
 */
const LONGEST_STEP = IS_GECKO ? Infinity : IS_WEBKIT ? 1.8 : 2;

/** One step towards `size`. */
function step(source: ImageBitmapSource, crop: Size, size: Size): Promise<ImageBitmap> {
  // Where there are several steps the last is an exact half, which evens out the one before it.
  const next = (from: number, to: number): number =>
    from > to * LONGEST_STEP && from !== to * 2 ? Math.max(to * 2, Math.ceil(from / 2)) : to;
  return createImageBitmap(source, 0, 0, crop.width, crop.height, {
    resizeWidth: next(crop.width, size.width),
    resizeHeight: next(crop.height, size.height),
    // Chromium's 'high' is softer than its <img>.
    resizeQuality: IS_GECKO ? 'high' : 'low',
  });
}

/** Closes `bitmap`, unless it is the result. */
export async function shrink(bitmap: ImageBitmap, size: Size): Promise<ImageBitmap> {
  if (sameSize(bitmap, size)) return bitmap;
  return shrink(await step(bitmap, bitmap, size).finally(() => bitmap.close()), size);
}

/** The same for the `crop` at the top left of a picture, which it frees. */
export async function shrinkPart(
  picture: ImageData | VideoFrame,
  crop: Size,
  size: Size,
): Promise<ImageBitmap> {
  const free = (): void => ('data' in picture ? freeBuffer(picture.data.buffer) : picture.close());
  return shrink(await step(picture, crop, size).finally(free), size);
}
