/** The effects that a group or a layer applies to its contents, resolved to numbers. */
import type { Rect } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Matrix3d } from '../geometry/matrix3d.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { FilterGraph } from './filter-graph.js';

export const BLEND_MODES = [
  'normal',
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
  'plus-lighter',
] as const;

export type BlendMode = (typeof BLEND_MODES)[number];

/** A group or a layer can also erase what is below it, in proportion to its own alpha. */
export const GROUP_BLEND_MODES = [...BLEND_MODES, 'destination-out'] as const;

export type GroupBlendMode = (typeof GROUP_BLEND_MODES)[number];

export interface PathShape {
  /** SVG path data. */
  readonly path: string;
  readonly fillRule?: CanvasFillRule;
}

/** An image mask, stretched over a rectangle. Its alpha or luminance says how much shows. */
export interface MaskShape extends Rect {
  readonly src: string;
  readonly mode?: 'alpha' | 'luminance';
}

export type ClipShape = (RoundedRect | PathShape | MaskShape) & {
  /** Keeps what is outside the shape. */
  readonly invert?: boolean;
  /** The matrix from the shape's space to that of the contents. */
  readonly matrix?: Matrix;
};

/**
 * The effects apply in CSS's order: filter, clips, opacity, blend. Clips are in the contents' own
 * space.
 */
export interface Effects {
  readonly matrix: Matrix;
  /** Replaces `matrix` when the transform is 3D. */
  readonly matrix3d?: Matrix3d;
  /** The perspective matrix, which is multiplied on the left of each child's transform. */
  readonly perspective?: Matrix3d;
  /** The contents keep their depth. Never set together with an effect that flattens. */
  readonly preserve3d?: boolean;
  readonly hideBack?: boolean;
  readonly opacity: number;
  readonly clips?: readonly ClipShape[];
  readonly blend?: GroupBlendMode;
  readonly isolate?: boolean;
  readonly filter?: FilterGraph;
  readonly backdrop?: FilterGraph;
  readonly zIndex?: number;
}
