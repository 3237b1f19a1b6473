/**
 * The plan that the compositor hands to a renderer: a tree of plain data with every decision
 * already made. All bounds are whole pixels of the target, and every matrix maps to those pixels.
 */
import type { Box, Point } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { HalfPlane } from '../geometry/polygon.js';
import type { Projection } from '../geometry/projection.js';
import type { RoundedBox } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { BlendMode, PathShape } from '../display-list/effects.js';
import type { ColorOp, ShaderOp } from '../display-list/filter-graph.js';
import type { KernelPrimitive } from '../display-list/svg-primitives.js';
import type { Leaf, Pair } from '../display-list/primitives.js';
import type { UniformValues } from './backends/webgl2/program.js';

/** The side of a tile, in device pixels. */
export const TILE_SIZE = 256;

/** Pixels that a renderer owns. Closing the texture frees their memory at once. */
export interface Texture extends Size {
  close(): void;
}

/** A blend mode, or one of the two ways to mask what is already there. */
export type Blend = BlendMode | 'destination-in' | 'destination-out';

export type PlacedClip =
  /** This clip is a box of whole pixels. */
  | { readonly box: Box }
  /** The pixels whose centres are in all the half-planes, so that two halves meet with no seam. */
  | { readonly planes: readonly HalfPlane[] }
  | { readonly shape: RoundedBox | PathShape; readonly matrix: Matrix; readonly invert: boolean };

export interface Run {
  readonly type: 'run';
  readonly bounds: Box;
  readonly matrix: Matrix;
  readonly leaves: readonly (Leaf & { readonly opacity?: number })[];
  /** The target's pixels to each of the view's CSS pixels. The default is 1. */
  readonly pixelRatio?: number;
}

/** A texture that is stretched over `bounds`. A tile at rest has exactly the size of its bounds. */
export interface PlacedTexture {
  readonly type: 'texture';
  readonly bounds: Box;
  readonly texture: Texture;
  readonly pixelated?: boolean;
  /** How the texture differs from its predecessor. This is set only if it is not stretched. */
  readonly partialRepaint?: PartialRepaint | undefined;
}

/** Says that a texture equals `of` except in `damage`, which is measured from their top left. */
export interface PartialRepaint {
  readonly of: Texture;
  readonly damage: Box;
}

export interface Stack {
  readonly type: 'stack';
  readonly bounds: Box;
  /** The contents, bottom first. */
  readonly contents: readonly Content[];
  readonly clips?: readonly PlacedClip[];
  readonly opacity?: number;
  /** The pixels of a surface to flatten the contents on. Without one, they are drawn directly. */
  readonly surface?: Box;
  /** Whether the contents blend with, or read, what is below them. */
  readonly readsBack?: boolean;
  /** A blend needs a surface, unless the contents are textures that do not overlap. */
  readonly blend?: Blend;
  /** A backdrop filter needs a surface. */
  readonly backdrop?: Filtered;
}

/** Contents that are drawn flat in a pixel space of their own, and then resampled. */
export interface Warp {
  readonly type: 'warp';
  readonly bounds: Box;
  readonly projection: Projection;
  readonly source: Box;
  readonly contents: readonly Content[];
}

export interface AxisOp {
  readonly op: 'blur' | 'dilate' | 'erode';
  readonly axis: 'x' | 'y';
  /** A standard deviation, or a radius in whole pixels. */
  readonly size: number;
}

/**
 * A pass of one of `render/kernels`. Positions in its values start at the step's top left corner.
 */
export interface KernelOp {
  readonly op: 'kernel';
  readonly name: KernelPrimitive['type'];
  readonly values: UniformValues;
  /** How many pixels of its first input it reads to each side. */
  readonly reach: Pair;
  /** The kernel's running time, as a multiple of that of a simple pass. */
  readonly cost: number;
}

/** Continues the input beyond `box` with its reflection, with copies, or with its outermost pixels. */
export interface ExtendOp {
  readonly op: 'extend';
  readonly edge: 'mirror' | 'wrap' | 'duplicate';
  readonly box: Box;
}

export type PixelOp =
  | ColorOp
  | KernelOp
  /** `matrix` maps the filtered content's space to the step's pixels. */
  | (ShaderOp & { readonly matrix: Matrix })
  | AxisOp
  /** Bilinear resampling. `from` is upright, and maps the step's pixels to the input's. */
  | { readonly op: 'sample'; readonly from: Matrix }
  | ExtendOp;

/** One pass of a filter. Its bounds are in pixels of its own scale. */
export type PixelStep = PixelOp & {
  readonly bounds: Box;
  /**
   * The earlier steps that this one reads. A missing input is transparent, as is everything outside
   * a step's bounds.
   */
  readonly inputs: readonly (FilterStep | undefined)[];
  readonly linear?: boolean;
};

export type FilterStep =
  | PixelStep
  | {
      readonly op: 'paint';
      readonly bounds: Box;
      readonly scale: Point;
      readonly contents: readonly Content[];
      /**
       * The version of an image step's picture, so that steps that compare equal have equal pixels.
       */
      readonly version?: string;
    }
  /** This step reads what has been drawn on the target so far. */
  | { readonly op: 'backdrop'; readonly bounds: Box };

export interface Filtered {
  readonly type: 'filter';
  readonly bounds: Box;
  /** Inputs come before what reads them, and the last step is the result. */
  readonly steps: readonly FilterStep[];
}

export type Content = Run | PlacedTexture | Stack | Warp | Filtered;
