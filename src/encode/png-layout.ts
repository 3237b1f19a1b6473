/**
 * Chooses the smallest lossless PNG colour type and bit depth for a picture, and packs its rows.
 */

const ColorType = { GREY: 0, RGB: 2, PALETTE: 3, RGBA: 6 } as const;

export interface PngLayout {
  readonly colorType: number;
  readonly bitDepth: number;
  /** Four bytes, RGBA, for each colour. */
  readonly palette?: Uint8Array;
}

export interface PackedRows {
  readonly layout: PngLayout;
  readonly bytes: Uint8Array;
  readonly rowBytes: number;
  /**
   * The bytes per pixel, at least 1. A PNG filter looks this far back for the pixel to the left.
   */
  readonly step: number;
}

const MAX_PALETTE = 256;

/** Keeps the first `count` channels of each pixel. */
export function packChannels(rgba: Uint8Array, width: number, count: 1 | 3 | 4): PackedRows {
  const colorType = { 1: ColorType.GREY, 3: ColorType.RGB, 4: ColorType.RGBA }[count];
  const bytes = count === 4 ? rgba : new Uint8Array((rgba.length / 4) * count);
  for (let from = 0, to = 0; count < 4 && from < rgba.length; from += 4) {
    for (let channel = 0; channel < count; channel++) bytes[to++] = rgba[from + channel]!;
  }
  return { layout: { colorType, bitDepth: 8 }, bytes, rowBytes: width * count, step: count };
}

/** Numbers the colours in order of appearance. Returns undefined if they overflow a palette. */
function indexColors(words: Uint32Array): Map<number, number> | undefined {
  const indexes = new Map<number, number>();
  for (let i = 0; i < words.length; i++) {
    const color = words[i]!;
    if ((i > 0 && color === words[i - 1]) || indexes.has(color)) continue;
    if (indexes.size === MAX_PALETTE) return undefined;
    indexes.set(color, indexes.size);
  }
  return indexes;
}

function packPalette(words: Uint32Array, width: number, indexes: Map<number, number>): PackedRows {
  const bitDepth = [1, 2, 4, 8].find((bits) => indexes.size <= 2 ** bits)!;
  const rowBytes = Math.ceil((width * bitDepth) / 8);
  const bytes = new Uint8Array(rowBytes * (words.length / width));
  for (let i = 0, row = 0, index = 0; i < words.length; row += rowBytes) {
    for (let bit = 0; bit < width * bitDepth; bit += bitDepth, i++) {
      if (i === 0 || words[i] !== words[i - 1]) index = indexes.get(words[i]!)!;
      bytes[row + (bit >>> 3)]! |= index << (8 - bitDepth - (bit & 7));
    }
  }
  const palette = new Uint8Array(Uint32Array.from(indexes.keys()).buffer);
  return { layout: { colorType: ColorType.PALETTE, bitDepth, palette }, bytes, rowBytes, step: 1 };
}

export function packSmallest(rgba: Uint8Array, width: number): PackedRows {
  let opaque = true;
  let grey = true;
  for (let at = 0; opaque && at < rgba.length; at += 4) {
    opaque = rgba[at + 3] === 255;
    grey &&= rgba[at] === rgba[at + 1] && rgba[at] === rgba[at + 2];
  }
  const words = new Uint32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
  const indexes = indexColors(words);
  // With more than 16 greys, grey values compress better after filtering than palette indexes do.
  if (opaque && grey && indexes!.size > 16) return packChannels(rgba, width, 1);
  return indexes ? packPalette(words, width, indexes) : packChannels(rgba, width, opaque ? 3 : 4);
}
