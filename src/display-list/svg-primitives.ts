/**
 * The filter primitives that only SVG has. Their fields have the names and defaults of SVG's attributes,
 * and they reach the compositor as the caller wrote them.
 */
import type { Rect } from '../geometry/box.js';
import type { ImagePrimitive, Pair } from './primitives.js';

export const CHANNELS = ['R', 'G', 'B', 'A'] as const;

export const MAX_KERNEL_CELLS = 256;

export interface Turbulence {
  readonly type: 'turbulence';
  readonly baseFrequency: number | Pair;
  /** The number of octaves of noise. The default is 1. */
  readonly numOctaves?: number;
  readonly seed?: number;
  /** The kind of noise, which SVG calls `type`. The default is `turbulence`. */
  readonly noise?: 'turbulence' | 'fractalNoise';
  /** Makes the opposite edges of its region match. */
  readonly stitchTiles?: boolean;
}

export interface DisplacementMap {
  readonly type: 'displacement-map';
  /** The input that is the displacement map. */
  readonly in2: string;
  /** A pixel moves by up to half of this, either way. */
  readonly scale: number;
  /** The channel of the map that moves pixels along x. The default is `A`. */
  readonly xChannelSelector?: (typeof CHANNELS)[number];
  readonly yChannelSelector?: (typeof CHANNELS)[number];
}

export interface ConvolveMatrix {
  readonly type: 'convolve-matrix';
  /** The kernel's values, row by row. Each cell is a device pixel. */
  readonly kernelMatrix: readonly number[];
  /** The kernel's columns and rows. The default is 3. */
  readonly order?: number | Pair;
  /**
   * Divides the weighted sum. If it is absent or 0, the kernel's sum is used, or 1 if that is 0.
   */
  readonly divisor?: number;
  readonly bias?: number;
  /** The kernel's column that lies over the output pixel. The default is the middle one. */
  readonly targetX?: number;
  readonly targetY?: number;
  /** How the input is extended beyond its region. The default is `duplicate`. */
  readonly edgeMode?: 'duplicate' | 'wrap' | 'none';
  readonly preserveAlpha?: boolean;
}

/** Angles are in degrees, and `z` points at the viewer. Positions and directions default to 0. */
export type Light =
  | { readonly type: 'distant'; readonly azimuth?: number; readonly elevation?: number }
  | { readonly type: 'point'; readonly x?: number; readonly y?: number; readonly z?: number }
  | {
      readonly type: 'spot';
      readonly x?: number;
      readonly y?: number;
      readonly z?: number;
      readonly pointsAtX?: number;
      readonly pointsAtY?: number;
      readonly pointsAtZ?: number;
      /** How narrow the beam is. The default is 1. */
      readonly specularExponent?: number;
      /** The angle between the beam's axis and its edge. The default is 90. */
      readonly limitingConeAngle?: number;
    };

/** Lights a surface whose height is the input's alpha. The numbers default to 1. */
export type Lighting = {
  readonly light: Light;
  /** The light's colour. The default is white. */
  readonly color?: string;
  readonly surfaceScale?: number;
} & (
  | { readonly type: 'diffuse-lighting'; readonly diffuseConstant?: number }
  | {
      readonly type: 'specular-lighting';
      readonly specularConstant?: number;
      readonly specularExponent?: number;
    }
);

/** The primitives that compute each pixel by a formula. */
export type KernelPrimitive = Turbulence | DisplacementMap | ConvolveMatrix | Lighting;

export type SvgPrimitive =
  | KernelPrimitive
  /** Repeats its input's region. */
  | { readonly type: 'tile' }
  | (Rect & Pick<ImagePrimitive, 'type' | 'src' | 'fit' | 'position' | 'rendering'>);

export const pairOf = (value: number | Pair): Pair =>
  typeof value === 'number' ? [value, value] : value;
