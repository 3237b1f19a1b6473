/**
 * Wraps decoded pixels in an `ImageData`. Phones take photos in Display P3, but Firefox's
 * `ImageData` is always sRGB, so there the pixels are converted by script.
 */
import { srgbToLinear, linearToSrgb } from '../../../platform/srgb-curve.js';
import type { Pixels } from './read-pixels.js';

/**
 * The number of steps of linear light in the lookup table, enough to tell the darkest levels apart.
 */
const STEPS = 8192;

let tables: [light: Float32Array, levels: Uint8ClampedArray] | undefined;

/**
 * Converts Display P3 to sRGB in place. The two share a transfer curve. Colours outside sRGB are
 * clipped, as in an `<img>`.
 */
function p3ToSrgb(data: Uint8ClampedArray): void {
  const [light, levels] = (tables ??= [
    Float32Array.from({ length: 256 }, (_, level) => srgbToLinear(level / 255) * STEPS),
    Uint8ClampedArray.from({ length: STEPS + 1 }, (_, step) => linearToSrgb(step / STEPS) * 255),
  ]);
  const levelOf = (step: number): number => levels[Math.min(STEPS, Math.max(0, (step + 0.5) | 0))]!;
  for (let at = 0; at < data.length; at += 4) {
    const red = light[data[at]!]!;
    const green = light[data[at + 1]!]!;
    data[at] = levelOf(1.22494 * red - 0.22494 * green);
    data[at + 1] = levelOf(1.04206 * green - 0.04206 * red);
    data[at + 2] = levelOf(1.09828 * light[data[at + 2]!]! - 0.01964 * red - 0.07864 * green);
  }
}

/** Returns an `ImageData` that takes ownership of the pixels' buffer. */
export function imageDataOf(
  { data, width, height }: Pixels,
  colorSpace: PredefinedColorSpace,
): ImageData {
  const image = new ImageData(data, width, height, { colorSpace });
  if (colorSpace !== 'srgb' && image.colorSpace !== colorSpace) p3ToSrgb(image.data);
  return image;
}
