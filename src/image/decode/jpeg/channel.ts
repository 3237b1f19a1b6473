/**
 * Precomputes the tables with which the kernel reduces each block of a JPEG component to a few
 * samples.
 */
import type { Size } from '../../../geometry/size.js';
import type { Component } from './file.js';
import type { Kernel, SharedLoops } from './kernel-host.js';

const MOST_SAMPLES = 16;

interface Channel {
  /** The samples per block: 1, 4 or 16. A block that needs 2 or 8 computes each sample twice. */
  readonly samples: number;
  /**
   * 16 floats for each coefficient, which are what a coefficient value of 1 adds to each sample.
   */
  readonly weights: Float32Array;
  /** The byte offset of each sample of each block, from the first pixel of its unit (MCU). */
  readonly places: Int32Array;
}

/** Each coefficient's horizontal and vertical frequency, in the zigzag order of the file. */
const ZIGZAG = Array.from({ length: 64 }, (_, n) => [n & 7, n >> 3] as const).sort(
  ([u, v], [u2, v2]) => u + v - u2 - v2 || ((u + v) % 2 ? v - v2 : u - u2),
);

/** For each cosine of the DCT, returns its mean over each of `parts` equal parts of a block. */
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

/**
 * Builds the tables for a component that fills byte `offset` of each output pixel. `unit` is an
 * MCU's size in output pixels, and `rowPixels` is the width of an output row.
 */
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

/**
 * Sets the kernel up to output rows of `columns` units (MCUs), each of `unit` pixels. Returns the
 * samples per block for each component.
 */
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
