import { intersect, isEmpty, type Box } from '../../geometry/box.js';

/** A box of premultiplied RGBA from 0 to 1, row by row. */
export class Pixels {
  readonly bounds: Box;
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;

  constructor(bounds: Box) {
    this.bounds = bounds;
    this.width = bounds.maxX - bounds.minX;
    this.height = bounds.maxY - bounds.minY;
    this.data = new Float32Array(this.width * this.height * 4);
  }

  static from({ data: bytes }: ImageData, bounds: Box): Pixels {
    const pixels = new Pixels(bounds);
    const { data } = pixels;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = bytes[at + 3]! / 255;
      if (alpha === 0) continue;
      const scale = alpha / 255;
      data[at] = bytes[at]! * scale;
      data[at + 1] = bytes[at + 1]! * scale;
      data[at + 2] = bytes[at + 2]! * scale;
      data[at + 3] = alpha;
    }
    return pixels;
  }

  /** A new box of pixels, with what `source` has of it and nothing elsewhere. */
  static copy(source: Pixels | undefined, bounds: Box): Pixels {
    const copy = new Pixels(bounds);
    const shared = source && intersect(source.bounds, bounds);
    if (!shared || isEmpty(shared)) return copy;
    for (let y = shared.minY; y < shared.maxY; y++) {
      const row = source.data.subarray(
        source.indexOf(shared.minX, y),
        source.indexOf(shared.maxX, y),
      );
      copy.data.set(row, copy.indexOf(shared.minX, y));
    }
    return copy;
  }

  indexOf(x: number, y: number): number {
    return ((y - this.bounds.minY) * this.width + x - this.bounds.minX) * 4;
  }

  toImageData(): ImageData {
    const image = new ImageData(this.width, this.height);
    const { data } = this;
    const bytes = image.data;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = data[at + 3]!;
      if (alpha < 0.001) continue;
      const scale = 255 / alpha;
      bytes[at] = data[at]! * scale;
      bytes[at + 1] = data[at + 1]! * scale;
      bytes[at + 2] = data[at + 2]! * scale;
      bytes[at + 3] = alpha * 255;
    }
    return image;
  }
}

const STEPS = 4096;

/** Changes each colour, not premultiplied, by a curve. */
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

export const toLinear = curve((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
export const toSrgb = curve((c) => (c <= 0.0031308 ? c * 12.92 : 1.055 * c ** (1 / 2.4) - 0.055));
