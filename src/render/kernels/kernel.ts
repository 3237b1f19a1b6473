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
  /**
   * An upright matrix from the filter's space to pixels, counted from the top left of the result.
   */
  readonly matrix: Matrix;
  /** What the primitive fills, in the filter's space. */
  readonly region: Box;
  readonly linear: boolean;
}

/** What a kernel reads of its first input. Of its second input, it reads only the current pixel. */
export interface KernelReach {
  /** How many pixels the kernel reaches to each side. */
  readonly x: number;
  readonly y: number;
  /** How the input is extended beyond the region. By default it is read as it is. */
  readonly edge?: 'duplicate' | 'wrap' | undefined;
}

export interface Kernel<Primitive = KernelPrimitive, Values = UniformValues> {
  /**
   * Whether the kernel works in device pixels, and so cannot run at a wide blur's lower resolution.
   */
  readonly fullSize?: boolean;
  /** Whether the kernel only moves the pixels of its first input, which can then stay in sRGB. */
  readonly moves?: boolean;
  values(primitive: Primitive, place: KernelPlace): Values;
  reach?(values: Values, primitive: Primitive & { readonly region?: unknown }): KernelReach;
  /** Returns the kernel's running time, as a multiple of that of a simple pass. */
  cost(values: Values): number;
  /** Fills `result`. `first` covers the result's bounds, widened by the kernel's reach. */
  run(values: Values, result: Pixels, first: Pixels, second: Pixels): void;
  /** The formula of `run` as a fragment shader, whose uniforms are the values. */
  readonly glsl: string;
  /**
   * Returns a lookup table, in rows of 256 RGBA pixels, which the shader gets as its second input.
   */
  table?(values: Values): Uint8Array;
}

export const clamp = (value: number, most = 1): number =>
  value > most ? most : value > 0 ? value : 0;
