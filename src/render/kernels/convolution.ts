/** Makes each pixel a weighted sum of its neighbours. */
import {
  MAX_KERNEL_CELLS,
  pairOf,
  type ConvolveMatrix,
} from '../../display-list/svg-primitives.js';
import { clamp, type Kernel } from './kernel.js';

type Values = {
  order: number[];
  /** The offset from a pixel to the neighbour that has the first weight. */
  start: number[];
  /** The step from one neighbour to the next, along each axis. */
  pace: number[];
  weights: number[];
  bias: number;
  preserveAlpha: boolean;
};

export const convolution: Kernel<ConvolveMatrix, Values> = {
  fullSize: true,

  values({ kernelMatrix, order = 3, divisor, targetX, targetY, ...rest }, { matrix }) {
    const [columns, rows] = pairOf(order);
    const sum = kernelMatrix.reduce((total, weight) => total + weight);
    // Weights such as 0.1, 0.2 and -0.3 add up to a rounding error, not to 0.
    const by = divisor || (Math.abs(sum) > 1e-9 ? sum : 1);
    const [x, y] = [Math.sign(matrix[0]), Math.sign(matrix[3])];
    return {
      order: [columns, rows],
      start: [-x * (targetX ?? columns >> 1), -y * (targetY ?? rows >> 1)],
      pace: [x, y],
      // A convolution rotates its kernel by 180 degrees.
      weights: kernelMatrix.map((weight) => weight / by).reverse(),
      bias: rest.bias ?? 0,
      preserveAlpha: rest.preserveAlpha ?? false,
    };
  },

  reach({ order, start }, { edgeMode = 'duplicate' }) {
    const [x = 0, y = 0] = start.map((before, axis) =>
      Math.max(Math.abs(before), order[axis]! - 1 - Math.abs(before)),
    );
    return { x, y, edge: edgeMode === 'none' ? undefined : edgeMode };
  },

  cost: ({ weights }) => 1 + weights.length / 4,

  run({ order, start, pace, weights, bias, preserveAlpha }, { data, bounds }, first) {
    const from = first.data;
    if (preserveAlpha)
      for (let at = 0; at < from.length; at++) if (at % 4 < 3) from[at]! /= from[at | 3]! || 1;
    const offsets = Int32Array.from(weights, (_, cell) => {
      const x = start[0]! + pace[0]! * (cell % order[0]!);
      const y = start[1]! + pace[1]! * Math.floor(cell / order[0]!);
      return (y * first.width + x) * 4;
    });
    const shares = Float64Array.from(weights);
    for (let y = bounds.minY, at = 0; y < bounds.maxY; y++) {
      for (let x = bounds.minX; x < bounds.maxX; x++, at += 4) {
        const here = first.indexOf(x, y);
        let red = bias;
        let green = bias;
        let blue = bias;
        let sum = bias;
        for (let cell = 0; cell < offsets.length; cell++) {
          const there = here + offsets[cell]!;
          const share = shares[cell]!;
          red += from[there]! * share;
          green += from[there + 1]! * share;
          blue += from[there + 2]! * share;
          sum += from[there + 3]! * share;
        }
        const alpha = preserveAlpha ? from[here + 3]! : clamp(sum);
        const times = preserveAlpha ? alpha : 1;
        data[at] = clamp(red * times, alpha);
        data[at + 1] = clamp(green * times, alpha);
        data[at + 2] = clamp(blue * times, alpha);
        data[at + 3] = alpha;
      }
    }
  },

  glsl: `
uniform ivec2 order;
uniform vec2 start, pace;
uniform vec4 weights[${MAX_KERNEL_CELLS / 4}];
uniform float bias;
uniform bool preserveAlpha;
void main() {
  vec4 sum = vec4(bias);
  for (int cell = 0; cell < order.x * order.y; cell++) {
    vec4 color = first(HERE + start + pace * vec2(cell % order.x, cell / order.x));
    sum += (preserveAlpha ? vec4(straight(color), 0) : color) * weights[cell / 4][cell % 4];
  }
  sum = clamp(sum, 0., 1.);
  moz_result = encoded(preserveAlpha ? vec4(sum.rgb, 1) * first(HERE).a : min(sum, sum.a));
}`,
};
