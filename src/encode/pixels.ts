/** The encoder's input pixel formats, and their conversion to RGBA. */
import type { Size } from '../geometry/size.js';

export const INPUT_FORMAT_RGB = 0;
export const INPUT_FORMAT_RGBA = 1;
export const INPUT_FORMAT_HOSTARGB = 2;

export interface Pixels extends Size {
  readonly data: Uint8Array<ArrayBuffer>;
  /** Bytes from one row to the next. */
  readonly stride: number;
  readonly format: number;
}

export function bytesPerPixel(format: number): number {
  return format === INPUT_FORMAT_RGB ? 3 : 4;
}

function unpremultiply(words: Uint32Array, rgba: Uint8Array): void {
  for (let i = 0, at = 0; i < words.length; i++, at += 4) {
    const word = words[i]!;
    const alpha = word >>> 24;
    const scale = alpha === 0 ? 0 : 255 / alpha;
    rgba[at] = Math.min(255, ((word >>> 16) & 255) * scale + 0.5);
    rgba[at + 1] = Math.min(255, ((word >>> 8) & 255) * scale + 0.5);
    rgba[at + 2] = Math.min(255, (word & 255) * scale + 0.5);
    rgba[at + 3] = alpha;
  }
}

/** Converts to unpremultiplied RGBA with no row padding. It may overwrite and reuse `data`. */
export function toRgba(
  { data, width, height, stride, format }: Pixels,
  transparency: boolean,
): Uint8Array<ArrayBuffer> {
  const rowBytes = width * 4;
  let rgba: Uint8Array<ArrayBuffer>;
  if (format === INPUT_FORMAT_RGB) {
    rgba = new Uint8Array(rowBytes * height).fill(255);
    for (let y = 0, to = 0; y < height; y++) {
      for (let from = y * stride, end = to + rowBytes; to < end; from += 3, to += 4) {
        rgba[to] = data[from]!;
        rgba[to + 1] = data[from + 1]!;
        rgba[to + 2] = data[from + 2]!;
      }
    }
    return rgba;
  }
  for (let y = 1; y < height && stride > rowBytes; y++) {
    data.copyWithin(y * rowBytes, y * stride, y * stride + rowBytes);
  }
  rgba = data.subarray(0, rowBytes * height);
  if (format === INPUT_FORMAT_HOSTARGB)
    unpremultiply(new Uint32Array(data.buffer, 0, width * height), rgba);
  if (!transparency) for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
  return rgba;
}
