/** All that is worked out ahead to read one component, each block as a few samples. */
import type { Size } from '../../../geometry/size.js';
import { demand } from './demand.js';
import { huffmanCode, leapsOf, type HuffmanCode } from './huffman.js';
import type { Component } from './scan.js';

export const FRACTION_BITS = 12;

export interface Channel {
  /** A block's first coefficient is stored as a change from this. */
  level: number;
  readonly dc: HuffmanCode;
  readonly ac: HuffmanCode;
  /** Only if a block is one sample. */
  readonly leaps: Uint16Array | undefined;
  /** How many samples a quarter of a block has: 1, 2 or 4. The others are their mirror images. */
  readonly corners: number;
  /** Four places for each coefficient: what a value of 1 adds to each sample of the top left quarter. */
  readonly weights: Int32Array;
  /** Of the block being read: four for each of those samples, one for each symmetry. */
  readonly sums: Int32Array;
  /** Where each sample of each block goes, from its unit's first byte. Mirror images follow each other. */
  readonly places: Int32Array;
}

/** Each coefficient's frequencies across and down, in the order stored. */
const ZIGZAG = Array.from({ length: 64 }, (_, n) => [n & 7, n >> 3] as const).sort(
  ([u, v], [u2, v2]) => u + v - u2 - v2 || ((u + v) % 2 ? v - v2 : u - u2),
);

/** For each coefficient: 1 if it changes its sign in the right half of a block, plus 2 if in the lower. */
export const SYMMETRIES = Uint8Array.from(ZIGZAG, ([u, v]) => (u & 1) + (v & 1) * 2);

/** The mean of a cosine of the transform over one of a block's equal `parts`. */
function meanOf(frequency: number, part: number, parts: number): number {
  const pixels = 8 / parts;
  let sum = 0;
  for (let x = part * pixels; x < (part + 1) * pixels; x++)
    sum += Math.cos(((2 * x + 1) * frequency * Math.PI) / 16);
  return ((frequency ? 1 : Math.SQRT1_2) * sum) / pixels / 2;
}

/** For the `offset`th byte of each pixel, in units of `unit` pixels and rows of `rowPixels`. */
export function channelOf(
  component: Component,
  offset: number,
  unit: Size,
  rowPixels: number,
): Channel {
  const [across, down] = [unit.width / component.across, unit.height / component.down];
  const [columns, rows] = [(across + 1) >> 1, (down + 1) >> 1];
  const corners = columns * rows;
  const count = across * down === 1 ? 1 : corners * 4;
  const ac = huffmanCode(component.ac);
  demand(component.dc.subarray(16).every((size) => size < 16));
  return {
    level: 0,
    dc: huffmanCode(component.dc),
    ac,
    leaps: count === 1 ? leapsOf(ac) : undefined,
    corners,
    weights: Int32Array.from({ length: 64 * 4 }, (_, n) => {
      const [[u, v], corner] = [ZIGZAG[n >> 2]!, n % corners];
      const mean =
        meanOf(u, corner % columns, across) * meanOf(v, Math.floor(corner / columns), down);
      return Math.round(component.quantization[n >> 2]! * mean * 2 ** FRACTION_BITS);
    }),
    sums: new Int32Array(16),
    places: Int32Array.from({ length: component.across * component.down * count }, (_, n) => {
      const [block, sample] = [Math.floor(n / count), n % count];
      const [x, y] = [(sample >> 2) % columns, Math.floor((sample >> 2) / columns)];
      const left = (block % component.across) * across + (sample & 1 ? across - 1 - x : x);
      const top = Math.floor(block / component.across) * down + (sample & 2 ? down - 1 - y : y);
      return (top * rowPixels + left) * 4 + offset;
    }),
  };
}
