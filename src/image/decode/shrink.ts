/** Scales a picture down as the browser's own `<img>` would. */
import { sameSize, type Size } from '../../geometry/size.js';
import { IS_GECKO, IS_WEBKIT } from '../../platform/engine.js';
import { freeBuffer } from '../../platform/free-buffer.js';

/**
 * The largest ratio by which one step scales down, chosen to match the browser's own `<img>`.
 * Firefox uses Lanczos for any ratio. The others interpolate, and WebKit's `<img>` starts smoothing
 * at a lower ratio than Chromium's.
 */
const LONGEST_STEP = IS_GECKO ? Infinity : IS_WEBKIT ? 1.8 : 2;

/** One step towards `size`. */
function step(source: ImageBitmapSource, crop: Size, size: Size): Promise<ImageBitmap> {
  // With several steps, the last is an exact halving, which smooths out the step before it.
  const next = (from: number, to: number): number =>
    from > to * LONGEST_STEP && from !== to * 2 ? Math.max(to * 2, Math.ceil(from / 2)) : to;
  return createImageBitmap(source, 0, 0, crop.width, crop.height, {
    resizeWidth: next(crop.width, size.width),
    resizeHeight: next(crop.height, size.height),
    // Chromium's 'high' is softer than its <img>.
    resizeQuality: IS_GECKO ? 'high' : 'low',
  });
}

/** Scales `bitmap` down to `size`. Closes `bitmap`, unless it is returned unchanged. */
export async function shrink(bitmap: ImageBitmap, size: Size): Promise<ImageBitmap> {
  if (sameSize(bitmap, size)) return bitmap;
  return shrink(await step(bitmap, bitmap, size).finally(() => bitmap.close()), size);
}

/** Scales the top left `crop` of `picture` down to `size`, and frees `picture`. */
export async function shrinkPart(
  picture: ImageData | VideoFrame,
  crop: Size,
  size: Size,
): Promise<ImageBitmap> {
  const free = (): void => ('data' in picture ? freeBuffer(picture.data.buffer) : picture.close());
  return shrink(await step(picture, crop, size).finally(free), size);
}
