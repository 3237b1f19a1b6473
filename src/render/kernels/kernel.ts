/**
 * A kernel is a filter primitive that works each pixel out by a formula. Its file holds that formula
 * twice, in script and in GLSL, and both take the same values, so the two renderers cannot drift apart.
 */
import type { Box } from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { KernelPrimitive } from '../../display-list/svg-primitives.js';
import type { UniformValues } from '../backends/webgl2/program.js';
import type { Pixels } from '../raster/software/pixels.js';

export interface KernelPlace {
  /** Upright. It leads from the filter's space to pixels, counted from the top left of the result. */
  readonly matrix: Matrix;
  /** What the primitive fills, in the filter's space. */
  readonly region: Box;
  readonly linear: boolean;
}

/** What a kernel reads of its first input. Of a second, it reads only the pixel that it is making. */
export interface KernelReach {
  /** How many pixels the kernel reaches to each side. */
  readonly x: number;
  readonly y: number;
  /** How the input goes on beyond the region. Without this it is read as it is. */
  readonly edge?: 'duplicate' | 'wrap' | undefined;
}

export interface Kernel<Primitive = KernelPrimitive, Values = UniformValues> {
  /** It counts in device pixels, so it cannot be done small for a wide blur. */
  readonly fullSize?: boolean;
  /** It moves the pixels of its first input without looking at them, so they stay in sRGB. */
  readonly moves?: boolean;
  values(primitive: Primitive, place: KernelPlace): Values;
  reach?(values: Values, primitive: Primitive & { readonly region?: unknown }): KernelReach;
  /** How many plain passes it takes as long as. */
  cost(values: Values): number;
  /** Fills `result`. `first` has the result's pixels and the reach around them. */
  run(values: Values, result: Pixels, first: Pixels, second: Pixels): void;
  /** The same as a fragment shader, whose uniforms are the values. */
  readonly glsl: string;
  /** Rows of 256 RGBA pixels, which the shader has as its second input. */
  table?(values: Values): Uint8Array;
}

export const clamp = (value: number, most = 1): number =>
  value > most ? most : value > 0 ? value : 0;
