/** What a renderer can draw, as plain data. Units are CSS pixels, and values are CSS's. */
import type { Box, Rect } from '../geometry/box.js';
import type { RoundedRect, Sides } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { Rgba } from './color.js';
import type { ParagraphPrimitive } from './paragraph.js';
import type { PointsPrimitive, ShapePrimitive } from './shapes.js';

export type Pair<Value = number> = readonly [x: Value, y: Value];

export interface RectPrimitive extends RoundedRect {
  /** Draws a rectangle, which may have rounded corners. */
  readonly type: 'rect';
  /** The CSS colour that fills the rectangle. */
  readonly color: string;
}

/** Erases what its layer has painted below it. */
export interface ClearPrimitive extends RoundedRect {
  /** Erases a rectangle of what the layer has painted below this item. */
  readonly type: 'clear';
}

/** Draws nothing, and is hit like a rectangle. */
export interface HitAreaPrimitive extends RoundedRect {
  /** Draws nothing, but takes hits in its rectangle. */
  readonly type: 'hit-area';
}

export interface TextPrimitive {
  /** Draws text in one style. */
  readonly type: 'text';
  /** The left edge of the first line. */
  readonly x: number;
  /** The top edge of the first line. */
  readonly y: number;
  /** The text. A line break starts a new line. Lines wrap only if the item has a `width`. */
  readonly text: string;
  /** The `font` shorthand, with an absolute size. The default is `16px sans-serif`. */
  readonly font?: string;
  /** The text's colour. The default is black. */
  readonly color?: string;
}

/** The size at which a picture or a gradient repeats, starting from the item's top left. */
export interface Tiling extends Size {
  readonly gapX?: number;
  readonly gapY?: number;
}

export const IMAGE_FITS = ['fill', 'contain', 'cover', 'none', 'scale-down'] as const;
export const IMAGE_RENDERINGS = ['auto', 'smooth', 'pixelated', 'crisp-edges'] as const;

export type ImageRendering = (typeof IMAGE_RENDERINGS)[number];

export interface ImagePrimitive extends RoundedRect {
  /** Draws a picture. */
  readonly type: 'image';
  readonly src: string;
  /**
   * How the picture fits its box, as in `object-fit`. The default is `fill`. With `tile`, it
   * applies to each tile.
   */
  readonly fit?: (typeof IMAGE_FITS)[number];
  /**
   * Where the picture lies in its box, as in `object-position` but in fractions. The default is
   * `[0.5, 0.5]`.
   */
  readonly position?: Pair;
  /** How the picture is scaled, as in `image-rendering`. The default is `auto`. */
  readonly rendering?: ImageRendering;
  /** Repeats the picture at this size, with optional gaps, from the item's top left. */
  readonly tile?: Tiling;
}

/** A stop's `offset` is a fraction. Stops without one are spaced evenly, as in CSS. */
export type ColorStop = string | { readonly color: string; readonly offset?: number };

/** A gradient's points are measured from the top left of the box, or tile, that it fills. */
interface Stops {
  readonly stops: readonly ColorStop[];
  readonly repeating?: boolean;
}

export interface LinearGradient extends Stops {
  readonly type: 'linear-gradient';
  /**
   * The direction, in degrees clockwise from up. The default is 180. `from` and `to` override it.
   */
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
  /** The starting angle, in degrees clockwise from up. */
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
  /** The thickness of all sides, or of each, clockwise from the top. The default is 1. */
  readonly thickness?: Sides<number>;
  /** The colour of all sides, or of each, clockwise from the top. The default is black. */
  readonly color?: Sides<string>;
  /** The style of all sides, or of each, clockwise from the top. The default is `solid`. */
  readonly style?: Sides<BorderStyle>;
}

/** A border, which lies inside its rectangle. */
export interface BorderPrimitive extends Edging {
  /** Draws a CSS border inside its rectangle. */
  readonly type: 'border';
}

/** An outline, which lies outside its rectangle and is never hit. */
export interface OutlinePrimitive extends Edging {
  /** Draws a CSS outline around its rectangle. It is never hit. */
  readonly type: 'outline';
  /** The gap between the rectangle and the outline. The default is 0. */
  readonly offset?: number;
}

export const PATCH_REPEATS = ['stretch', 'repeat', 'round', 'space'] as const;

export type PatchRepeat = (typeof PATCH_REPEATS)[number];

/** A nine-patch border, like CSS's `border-image`. It has either a `src` or a `gradient`. */
export interface BorderImagePrimitive extends Rect {
  /** Draws a nine-patch border inside its rectangle, like CSS's `border-image`. */
  readonly type: 'border-image';
  /** The thickness of all sides, or of each, clockwise from the top. */
  readonly thickness: Sides<number>;
  /** The URL of the picture to slice. Give either this or `gradient`. */
  readonly src?: string;
  /** A gradient to slice instead of a picture. It has the size of the item. */
  readonly gradient?: Gradient;
  /** Where the picture is cut, in its own pixels. The default is `thickness`. */
  readonly slice?: Sides<number>;
  /**
   * How the edges and the middle are filled, as in `border-image-repeat`. The default is `stretch`.
   */
  readonly repeat?: PatchRepeat | Pair<PatchRepeat>;
  /** Whether the middle is drawn. */
  readonly fill?: boolean;
  /** How the picture is scaled, as in `image-rendering`. The default is `auto`. */
  readonly rendering?: ImageRendering;
}

export interface Shadow {
  /** How far the shadow is moved to the right. The default is 0. */
  readonly offsetX?: number;
  /** How far the shadow is moved down. The default is 0. */
  readonly offsetY?: number;
  /**
   * The blur radius, which is twice the standard deviation, as in `box-shadow`. The default is 0.
   */
  readonly blur?: number;
  /** The shadow's colour. The default is black. */
  readonly color?: string;
}

/** The shadow that its rectangle casts, without the rectangle. It is never hit. */
export interface BoxShadowPrimitive extends RoundedRect, Shadow {
  /** Draws the shadow of a rectangle, but not the rectangle itself. It is never hit. */
  readonly type: 'box-shadow';
  /** How far the shadow grows on each side before it is blurred. The default is 0. */
  readonly spread?: number;
  /** Draws the shadow inside the rectangle. The default is false. */
  readonly inset?: boolean;
}

export const LINE_STYLES = ['solid', 'dashed', 'dotted', 'wavy'] as const;

export interface LinePrimitive {
  /** Draws a straight line, which may be dashed, dotted or wavy. */
  readonly type: 'line';
  /** The x of the start of the line's centre. */
  readonly x1: number;
  /** The y of the start of the line's centre. */
  readonly y1: number;
  /** The x of the end of the line's centre. */
  readonly x2: number;
  /** The y of the end of the line's centre. */
  readonly y2: number;
  /** The line's thickness. The default is 1. */
  readonly thickness?: number;
  /** The line's colour. The default is black. */
  readonly color?: string;
  /** The line's pattern. The default is `solid`. */
  readonly style?: (typeof LINE_STYLES)[number];
  /** How far a wave swings to each side. The default is the thickness. */
  readonly amplitude?: number;
}

/**
 * An item that is too small to show its shape, reduced to one colour that covers the fraction
 * `share` of a box.
 */
export interface Speck extends Box {
  readonly share: number;
  readonly color: Rgba;
}

/** A run of consecutive items that are each a speck at the scale at which they will be drawn. */
export interface SpecksPrimitive {
  readonly type: 'specks';
  readonly box: Box;
  readonly count: number;
  /** Returns one speck. It reads the item table, so it is valid only until the next edit. */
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

/** The decoded pixels of an image, possibly at less than its natural size. */
export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly natural: Size;
  /** Changes whenever the content does, such as from one frame of an animation to the next. */
  readonly version: number;
}

export function isPixelated(rendering: ImageRendering | undefined): boolean {
  return rendering === 'pixelated' || rendering === 'crisp-edges';
}
