/** What a renderer can draw, as plain data. Units are CSS pixels, and values are CSS's. */
import type { Box, Rect } from '../geometry/box.js';
import type { RoundedRect, Sides } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { Rgba } from './color.js';
import type { ParagraphPrimitive } from './paragraph.js';
import type { PointsPrimitive, ShapePrimitive } from './shapes.js';

export type Pair<Value = number> = readonly [x: Value, y: Value];

export interface RectPrimitive extends RoundedRect {
  readonly type: 'rect';
  readonly color: string;
}

/** Erases what its layer has painted below it. */
export interface ClearPrimitive extends RoundedRect {
  readonly type: 'clear';
}

/** Draws nothing, and is hit like a rectangle. */
export interface HitAreaPrimitive extends RoundedRect {
  readonly type: 'hit-area';
}

export interface TextPrimitive {
  readonly type: 'text';
  /** The top left of the first line. */
  readonly x: number;
  readonly y: number;
  /** A line break starts a new line. Nothing wraps. */
  readonly text: string;
  /** The `font` shorthand, with an absolute size. The default is `16px sans-serif`. */
  readonly font?: string;
  /** The default is black. */
  readonly color?: string;
}

/** A picture or gradient repeats at this size, from the item's top left. */
export interface Tiling extends Size {
  readonly gapX?: number;
  readonly gapY?: number;
}

export const IMAGE_FITS = ['fill', 'contain', 'cover', 'none', 'scale-down'] as const;
export const IMAGE_RENDERINGS = ['auto', 'smooth', 'pixelated', 'crisp-edges'] as const;

export type ImageRendering = (typeof IMAGE_RENDERINGS)[number];

export interface ImagePrimitive extends RoundedRect {
  readonly type: 'image';
  readonly src: string;
  /** As `object-fit`. The default is `fill`. With `tile`, it applies to each tile. */
  readonly fit?: (typeof IMAGE_FITS)[number];
  /** As `object-position`, in fractions. The default is `[0.5, 0.5]`. */
  readonly position?: Pair;
  readonly rendering?: ImageRendering;
  readonly tile?: Tiling;
}

/** An offset is a fraction. One that is left out is spaced evenly, as in CSS. */
export type ColorStop = string | { readonly color: string; readonly offset?: number };

/** A gradient's points are measured from the top left of the box, or tile, that it fills. */
interface Stops {
  readonly stops: readonly ColorStop[];
  readonly repeating?: boolean;
}

export interface LinearGradient extends Stops {
  readonly type: 'linear-gradient';
  /** In degrees clockwise from upwards. The default is 180. `from` and `to` take its place. */
  readonly angle?: number;
  readonly from?: Pair;
  readonly to?: Pair;
}

export interface RadialGradient extends Stops {
  readonly type: 'radial-gradient';
  readonly center?: Pair;
  /** The radius or radii at the offset 1. By default the ellipse meets the farthest corner. */
  readonly size?: number | Pair;
}

export interface ConicGradient extends Stops {
  readonly type: 'conic-gradient';
  readonly center?: Pair;
  /** Where it starts, in degrees clockwise from upwards. */
  readonly angle?: number;
}

export type Gradient = LinearGradient | RadialGradient | ConicGradient;

export type GradientPrimitive = Gradient & RoundedRect & { readonly tile?: Tiling };

export const BORDER_STYLES = [
  'none',
  'hidden',
  'solid',
  'double',
  'dotted',
  'dashed',
  'groove',
  'ridge',
  'inset',
  'outset',
] as const;

export type BorderStyle = (typeof BORDER_STYLES)[number];

interface Edging extends RoundedRect {
  /** The default is 1. */
  readonly thickness?: Sides<number>;
  /** The default is black. */
  readonly color?: Sides<string>;
  /** The default is `solid`. */
  readonly style?: Sides<BorderStyle>;
}

/** Lies inside its rectangle. */
export interface BorderPrimitive extends Edging {
  readonly type: 'border';
}

/** Lies outside its rectangle, and is never hit. */
export interface OutlinePrimitive extends Edging {
  readonly type: 'outline';
  readonly offset?: number;
}

export const PATCH_REPEATS = ['stretch', 'repeat', 'round', 'space'] as const;

export type PatchRepeat = (typeof PATCH_REPEATS)[number];

/** A nine-patch, as `border-image`. It has a `src` or a `gradient`. */
export interface BorderImagePrimitive extends Rect {
  readonly type: 'border-image';
  readonly thickness: Sides<number>;
  readonly src?: string;
  readonly gradient?: Gradient;
  /** Where the picture is cut, in its own pixels. The default is `thickness`. */
  readonly slice?: Sides<number>;
  readonly repeat?: PatchRepeat | Pair<PatchRepeat>;
  /** Whether the middle is drawn. */
  readonly fill?: boolean;
  readonly rendering?: ImageRendering;
}

export interface Shadow {
  readonly offsetX?: number;
  readonly offsetY?: number;
  /** The blur is twice the standard deviation, as in `box-shadow`. */
  readonly blur?: number;
  /** The default is black. */
  readonly color?: string;
}

/** The shadow that its rectangle casts, without the rectangle. It is never hit. */
export interface BoxShadowPrimitive extends RoundedRect, Shadow {
  readonly type: 'box-shadow';
  readonly spread?: number;
  readonly inset?: boolean;
}

export const LINE_STYLES = ['solid', 'dashed', 'dotted', 'wavy'] as const;

export interface LinePrimitive {
  readonly type: 'line';
  /** The ends of its middle. */
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
  /** The default is 1. */
  readonly thickness?: number;
  /** The default is black. */
  readonly color?: string;
  readonly style?: (typeof LINE_STYLES)[number];
  /** How far a wave swings to each side. The default is the thickness. */
  readonly amplitude?: number;
}

/** What an item comes to when it is too small to have a shape: a share of a box, in one colour. */
export interface Speck extends Box {
  readonly share: number;
  readonly color: Rgba;
}

/** Items in a row that are each smaller than a pixel where they are about to be drawn. */
export interface SpecksPrimitive {
  readonly type: 'specks';
  readonly box: Box;
  readonly count: number;
  /** Reads the table, so it is good only until the next edit. */
  readonly speckAt: (index: number) => Speck;
}

export type Leaf =
  | SpecksPrimitive
  | RectPrimitive
  | ClearPrimitive
  | HitAreaPrimitive
  | TextPrimitive
  | ParagraphPrimitive
  | ImagePrimitive
  | GradientPrimitive
  | BorderPrimitive
  | OutlinePrimitive
  | BorderImagePrimitive
  | BoxShadowPrimitive
  | LinePrimitive
  | ShapePrimitive
  | PointsPrimitive;

/** The pixels of an image, perhaps fewer than its file has. */
export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly natural: Size;
  /** Differs whenever what is pictured does, as from one frame of an animation to the next. */
  readonly version: number;
}

export function isPixelated(rendering: ImageRendering | undefined): boolean {
  return rendering === 'pixelated' || rendering === 'crisp-edges';
}
