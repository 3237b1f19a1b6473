/** What is worked out ahead to read one component, each block as a few samples. */
import type { Size } from '../../../geometry/size.js';
import type { Component } from './file.js';
import type { Kernel, SharedLoops } from './kernel-host.js';

const MOST_SAMPLES = 16;

interface Channel {
  /** Of a block: 1, 4 or 16. Where a block has 2 or 8, each comes twice. */
  readonly samples: number;
  /** 16 places for each coefficient: what a value of 1 adds to each sample. */
  readonly weights: Float32Array;
  /** Where each sample of each block goes, from its unit's first byte. */
  readonly places: Int32Array;
}

/** Each coefficient's frequencies across and down, in the order stored. */
const ZIGZAG = Array.from({ length: 64 }, (_, n) => [n & 7, n >> 3] as const).sort(
  ([u, v], [u2, v2]) => u + v - u2 - v2 || ((u + v) % 2 ? v - v2 : u - u2),
);

/** For each cosine of the transform, its mean over each of a block's equal `parts`. */
const meansOf = (parts: number): number[][] =>
  Array.from({ length: 8 }, (_, frequency) =>
    Array.from({ length: parts }, (_, part) => {
      const pixels = 8 / parts;
      let sum = 0;
      for (let x = part * pixels; x < (part + 1) * pixels; x++)
        sum += Math.cos(((2 * x + 1) * frequency * Math.PI) / 16);
      return ((frequency ? 1 : Math.SQRT1_2) * sum) / pixels / 2;
    }),
  );

/** For the `offset`th byte of each pixel, in units of `unit` pixels and rows of `rowPixels`. */
function channelOf(component: Component, offset: number, unit: Size, rowPixels: number): Channel {
  const [across, down] = [unit.width / component.across, unit.height / component.down];
  const samples = [1, 4, MOST_SAMPLES].find((count) => count >= across * down)!;
  const [wide, tall] = [meansOf(across), meansOf(down)];
  const weights = new Float32Array(64 * MOST_SAMPLES);
  const places = new Int32Array(component.across * component.down * samples);
  for (let sample = 0; sample < samples; sample++) {
    const [x, y] = [sample % across, Math.floor(sample / across) % down];
    ZIGZAG.forEach((frequencies, n) => {
      const mean = wide[frequencies[0]]![x]! * tall[frequencies[1]]![y]!;
      weights[n * MOST_SAMPLES + sample] = component.quantization[n]! * mean;
    });
    for (let block = 0; block * samples < places.length; block++) {
      const left = (block % component.across) * across + x;
      const top = Math.floor(block / component.across) * down + y;
      places[block * samples + sample] = (top * rowPixels + left) * 4 + offset;
    }
  }
  return { samples, weights, places };
}

/** Has the kernel make rows of `columns` units, each of `unit` pixels. Gives each component's samples for a block. */
export function useChannels(
  kernel: Kernel<SharedLoops>,
  components: readonly Component[],
  columns: number,
  unit: Size,
): number[] {
  kernel.loops.startPicture(columns, unit.width, unit.height);
  return components.map((component, n) => {
    const { samples, weights, places } = channelOf(component, n, unit, columns * unit.width);
    kernel.send(weights);
    kernel.send(places, weights.byteLength);
    kernel.loops.addChannel(component.across, component.down, samples);
    return samples;
  });
}
