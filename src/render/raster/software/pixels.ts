/** The floating-point pixel buffers of the software filters, and their colour conversions. */
import { intersect, isEmpty, translate, type Box } from '../../../geometry/box.js';
import { IS_GECKO } from '../../../platform/engine.js';
import { srgbToLinear, linearToSrgb } from '../../../platform/srgb-curve.js';

/** Firefox rounds down as it divides by alpha, and up as it multiplies. The others round to the nearest. */
const READ_BIAS = IS_GECKO ? 0.999 : 0.5;
const WRITE_BIAS = IS_GECKO ? -0.499 : 0;

/**
 * Released buffers that are kept for reuse. Touching fresh memory costs more than most passes do.
 */
let spare: ArrayBuffer[] = [];
const MAX_SPARE = 6;
const MIN_BYTES = 2 ** 21;

function zeros(length: number): Float32Array<ArrayBuffer> {
  const index = spare.findIndex(({ byteLength }) => byteLength >= length * 4);
  if (index >= 0) return new Float32Array(spare.splice(index, 1)[0]!, 0, length).fill(0);
  return new Float32Array(new ArrayBuffer(Math.max(MIN_BYTES, length * 4)), 0, length);
}

export function dropSpareMemory(): void {
  spare = [];
}

/** A box of premultiplied RGBA from 0 to 1, row by row. */
export class Pixels {
  readonly bounds: Box;
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array<ArrayBuffer>;

  constructor(bounds: Box) {
    this.bounds = bounds;
    this.width = bounds.maxX - bounds.minX;
    this.height = bounds.maxY - bounds.minY;
    this.data = zeros(this.width * this.height * 4);
  }

  static from({ data: bytes }: ImageData, bounds: Box): Pixels {
    const pixels = new Pixels(bounds);
    const { data } = pixels;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = bytes[at + 3]! / 255;
      if (alpha === 0) continue;
      // The canvas stores premultiplied bytes, and this rounding recovers them exactly.
      data[at] = ((bytes[at]! * alpha + READ_BIAS) | 0) / 255;
      data[at + 1] = ((bytes[at + 1]! * alpha + READ_BIAS) | 0) / 255;
      data[at + 2] = ((bytes[at + 2]! * alpha + READ_BIAS) | 0) / 255;
      data[at + 3] = alpha;
    }
    return pixels;
  }

  /** Copies `bounds`, offset by `dx` and `dy`, from `source`. Pixels outside it are transparent. */
  static copy(source: Pixels | undefined, bounds: Box, dx = 0, dy = 0): Pixels {
    const copy = new Pixels(bounds);
    const shared = source && intersect(source.bounds, translate(bounds, dx, dy));
    if (!shared || isEmpty(shared)) return copy;
    for (let y = shared.minY; y < shared.maxY; y++) {
      const row = source.data.subarray(
        source.indexOf(shared.minX, y),
        source.indexOf(shared.maxX, y),
      );
      copy.data.set(row, copy.indexOf(shared.minX - dx, y - dy));
    }
    return copy;
  }

  /** Returns the buffer to the pool. These pixels must not be used afterwards. */
  release(): void {
    spare.unshift(this.data.buffer);
    spare.length = Math.min(spare.length, MAX_SPARE);
  }

  indexOf(x: number, y: number): number {
    return ((y - this.bounds.minY) * this.width + x - this.bounds.minX) * 4;
  }

  toImageData(): ImageData {
    const image = new ImageData(this.width, this.height);
    const { data } = this;
    const bytes = image.data;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = (data[at + 3]! * 255 + 0.5) | 0;
      if (alpha <= 0) continue;
      // Values are rounded while premultiplied, so the canvas's premultiplication restores them
      // exactly.
      const scale = 255 / alpha;
      bytes[at] = ((data[at]! * 255 + 0.5) | 0) * scale + WRITE_BIAS;
      bytes[at + 1] = ((data[at + 1]! * 255 + 0.5) | 0) * scale + WRITE_BIAS;
      bytes[at + 2] = ((data[at + 2]! * 255 + 0.5) | 0) * scale + WRITE_BIAS;
      bytes[at + 3] = alpha;
    }
    return image;
  }
}

const STEPS = 4096;

/** Returns a function that applies a curve to each unpremultiplied colour channel, in place. */
function curve(value: (channel: number) => number): (pixels: Pixels) => Pixels {
  let table: Float32Array | undefined;
  return (pixels) => {
    table ??= Float32Array.from({ length: STEPS + 2 }, (_, step) => value(step / STEPS));
    const { data } = pixels;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = data[at + 3]!;
      for (let channel = at; alpha > 0 && channel < at + 3; channel++) {
        const place = Math.max(0, Math.min(1, data[channel]! / alpha)) * STEPS;
        const low = table[place | 0]!;
        data[channel] = (low + (table[(place | 0) + 1]! - low) * (place % 1)) * alpha;
      }
    }
    return pixels;
  };
}

export const toLinear = curve(srgbToLinear);
export const toSrgb = curve(linearToSrgb);
