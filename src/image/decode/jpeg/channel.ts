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
  /** For each four samples, and in those for each coefficient, what a value of 1 adds to the four. */
  readonly weights: Int32Array;
  /** Where each sample of each block goes, from its unit's first byte. */
  readonly places: Int32Array;
}

/** Each coefficient's frequencies across and down, in the order stored. */
const ZIGZAG = Array.from({ length: 64 }, (_, n) => [n & 7, n >> 3] as const).sort(
  ([u, v], [u2, v2]) => u + v - u2 - v2 || ((u + v) % 2 ? v - v2 : u - u2),
);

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
  // Two samples are taken twice over, which makes four.
  const count = across * down === 2 ? 4 : across * down;
  const partsOf = (sample: number): [number, number] => [
    sample % across,
    Math.floor(sample / across) % down,
  ];
  const ac = huffmanCode(component.ac);
  demand(component.dc.subarray(16).every((size) => size < 16));
  return {
    level: 0,
    dc: huffmanCode(component.dc),
    ac,
    leaps: count === 1 ? leapsOf(ac) : undefined,
    weights: Int32Array.from({ length: count === 1 ? 1 : 64 * count }, (_, n) => {
      const index = (n >> 2) & 63;
      const [[u, v], [x, y]] = [ZIGZAG[index]!, partsOf((n >> 8) * 4 + (n & 3))];
      const weight = component.quantization[index]! * meanOf(u, x, across) * meanOf(v, y, down);
      return Math.round(weight * 2 ** FRACTION_BITS);
    }),
    places: Int32Array.from({ length: component.across * component.down * count }, (_, n) => {
      const [block, [x, y]] = [Math.floor(n / count), partsOf(n % count)];
      const [left, top] = [
        (block % component.across) * across,
        Math.floor(block / component.across) * down,
      ];
      return ((top + y) * rowPixels + left + x) * 4 + offset;
    }),
  };
}
