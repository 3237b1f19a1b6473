/** Shapes and how they are filled and stroked, as plain data. The names and the defaults are SVG's. */
import type { Rect } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { Pen } from '../geometry/stroke.js';
import type { Gradient, ImagePrimitive, Pair } from './primitives.js';

/** A flat list of numbers. An item keeps a copy, and gives back a copy of the same kind. */
export type Numbers = Float32Array | Float64Array | readonly number[];

export const PAINT_UNITS = ['userSpaceOnUse', 'objectBoundingBox'] as const;
export const SPREAD_METHODS = ['pad', 'repeat', 'reflect'] as const;

export interface PaintOptions {
  /**
   * What its points and sizes are measured in: the item's own coordinates, or fractions of the shape's box.
   * By default they are pixels from the top left of that box, which leaves the stroke out.
   */
  readonly units?: (typeof PAINT_UNITS)[number];
  /** The paint's opacity, from 0 to 1. */
  readonly opacity?: number;
}

/** A gradient that fills or strokes a shape. */
export type ShapeGradient = Gradient & {
  /** What lies beyond the offsets 0 and 1. The default is `pad`. */
  readonly spreadMethod?: (typeof SPREAD_METHODS)[number];
  /** With false, colour and opacity are mixed apart, as in SVG. */
  readonly premultiplied?: boolean;
  /** The centre of a radial gradient's circle at the offset 0. The default is `center`. */
  readonly focus?: Pair;
  /** The radius of that circle. The default is 0. */
  readonly focusRadius?: number;
};

/** A picture that repeats. Without a `tile`, one copy fills the shape's box. */
export type ShapePattern = Omit<ImagePrimitive, keyof RoundedRect>;

/** What an item is filled or stroked with: a colour, `none`, a gradient or a picture that repeats. */
export type Paint =
  | string
  | ((ShapeGradient | ShapePattern) &
      PaintOptions & {
        /** A 2D transform of the gradient or the pattern alone, in its own units. */
        readonly transform?: string | DOMMatrixReadOnly;
      });

/** A gradient or a pattern, with its transform as numbers. */
export type PaintServer = (ShapeGradient | ShapePattern) &
  PaintOptions & { readonly matrix?: Matrix };

/** A string is a colour, or `none`. */
export type ResolvedPaint = string | PaintServer;

export interface ViewUnits {
  /** With `non-scaling-stroke`, widths and sizes are in the view's CSS pixels, whatever the zoom. */
  readonly vectorEffect?: 'none' | 'non-scaling-stroke';
}

/** By default a shape is filled black, and not stroked. */
export interface ShapeStyle<Paint = ResolvedPaint> extends Pen, ViewUnits {
  readonly fill?: Paint;
  readonly fillRule?: CanvasFillRule;
  readonly stroke?: Paint;
  readonly strokeDasharray?: readonly number[];
  readonly strokeDashoffset?: number;
  /** As in CSS: `stroke` puts the stroke below the fill. */
  readonly paintOrder?: string;
}

/** A marker of your own. It is measured in stroke widths, with the vertex at 0, 0, and points to the right. */
export interface MarkerShape {
  readonly d: string;
  /** A colour, or `none`. The default is what the shape is stroked with. */
  readonly fill?: string;
  readonly stroke?: string;
  readonly strokeWidth?: number;
  /** A number is a fixed angle in degrees. The default is `auto-start-reverse`. */
  readonly orient?: 'auto' | 'auto-start-reverse' | number;
}

export type Marker = 'arrow' | 'circle' | 'square' | MarkerShape;

export interface Markers {
  readonly markerStart?: Marker;
  readonly markerMid?: Marker;
  readonly markerEnd?: Marker;
}

export interface PathPrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Markers {
  readonly type: 'path';
  readonly d: string;
}

export interface PolylinePrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Markers {
  readonly type: 'polyline';
  /** The x and y of each point. */
  readonly points: Numbers;
  /** Joins the last point to the first, which makes a polygon. */
  readonly closed?: boolean;
}

/** The ellipse that fits its box. */
export interface EllipsePrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Rect {
  readonly type: 'ellipse';
}

/** What a `rect` item becomes when it has a fill or a stroke. Unlike one with only a colour, it is not snapped. */
export interface RectShapePrimitive extends ShapeStyle, RoundedRect {
  readonly type: 'rect-shape';
}

/** Many dots as one item. */
export interface PointsPrimitive extends ViewUnits {
  readonly type: 'points';
  /** The x and y of each dot's centre. */
  readonly positions: Numbers;
  /** The diameter of all, or of each. The default is 4. */
  readonly size?: number | Numbers;
  /** A colour for all, one for each, or four bytes for each: red, green, blue and alpha. The default is black. */
  readonly color?: string | readonly string[] | Uint8Array | Uint8ClampedArray | readonly number[];
  /** The default is `circle`. */
  readonly shape?: 'circle' | 'square';
}

export type ShapePrimitive =
  PathPrimitive | PolylinePrimitive | EllipsePrimitive | RectShapePrimitive;

export function fillOf({ fill = '#000' }: ShapeStyle): ResolvedPaint | undefined {
  return fill === 'none' ? undefined : fill;
}

export function strokeOf({ stroke, strokeWidth }: ShapeStyle): ResolvedPaint | undefined {
  return stroke === 'none' || strokeWidth === 0 ? undefined : stroke;
}

export function inViewUnits({ vectorEffect }: ViewUnits): boolean {
  return vectorEffect === 'non-scaling-stroke';
}
