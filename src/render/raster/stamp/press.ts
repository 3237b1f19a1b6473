/** Copies stamps onto pixels, which are laid out as in an ImageData and are not premultiplied. */
import type { Stamp } from './stamp-cache.js';

/** For fewer pixels than this, a loop is faster than a call to `fill()`. */
const MIN_FILL = 40;

/** Blends the colour `rgb`, at an alpha under 255, over one pixel. */
function blend(pixels: Int32Array, at: number, rgb: number, alpha: number): void {
  const below = pixels[at]!;
  if (below >>> 24 === 0) return void (pixels[at] = (rgb & 0xffffff) | (alpha << 24));
  const total = alpha + ((below >>> 24) * (255 - alpha)) / 255;
  const share = alpha / total;
  let mixed = (total + 0.5) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const old = (below >> shift) & 255;
    mixed |= (old + (((rgb >> shift) & 255) - old) * share + 0.5) << shift;
  }
  pixels[at] = mixed;
}

export function pressLabel(target: Stamp, stamp: Stamp, left: number, top: number): void {
  const { pixels } = target;
  const right = Math.min(stamp.width, target.width - left);
  const bottom = Math.min(stamp.height, target.height - top);
  for (let y = Math.max(0, -top); y < bottom; y++) {
    const start = (top + y) * target.width + left;
    for (let x = Math.max(0, -left); x < right; x++) {
      const pixel = stamp.pixels[y * stamp.width + x]!;
      if (pixel >>> 24 === 255) pixels[start + x] = pixel;
      else if (pixel >>> 24 !== 0) blend(pixels, start + x, pixel, pixel >>> 24);
    }
  }
}

/** Which of a stamp's rows or columns is at `at`, once its middle one is repeated `extra` times more. */
function stretched(at: number, middle: number, extra: number): number {
  return at < middle ? at : Math.max(middle, at - extra);
}

/** Fills a rectangle with an opaque colour, through the alpha of `corners`. */
export function pressRect(
  target: Stamp,
  corners: Stamp,
  color: number,
  left: number,
  top: number,
  width: number,
  height: number,
): void {
  const { pixels } = target;
  const mask = corners.pixels;
  const middle = corners.width >> 1;
  const extra = width - corners.width;
  const bottom = Math.min(height, target.height - top);
  for (let y = Math.max(0, -top); y < bottom; y++) {
    const row = stretched(y, corners.height >> 1, height - corners.height) * corners.width;
    const start = (top + y) * target.width + left;
    let from = Math.max(0, -left);
    let to = Math.min(width, target.width - left);
    for (; from < to; from++) {
      const alpha = mask[row + stretched(from, middle, extra)]! >>> 24;
      if (alpha === 255) break;
      if (alpha > 0) blend(pixels, start + from, color, alpha);
    }
    for (; to > from; to--) {
      const alpha = mask[row + stretched(to - 1, middle, extra)]! >>> 24;
      if (alpha === 255) break;
      if (alpha > 0) blend(pixels, start + to - 1, color, alpha);
    }
    if (to - from >= MIN_FILL) pixels.fill(color, start + from, start + to);
    else for (; from < to; from++) pixels[start + from] = color;
  }
}
