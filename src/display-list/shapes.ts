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
   * The unit of the paint's points and sizes: the item's own coordinates, or fractions of the
   * shape's bounding box. By default they are pixels from the top left of that box, which excludes
   * the stroke.
   */
  readonly units?: (typeof PAINT_UNITS)[number];
  /** The paint's opacity, from 0 to 1. */
  readonly opacity?: number;
}

/** A gradient that fills or strokes a shape. */
export type ShapeGradient = Gradient & {
  /** What lies beyond the offsets 0 and 1. The default is `pad`. */
  readonly spreadMethod?: (typeof SPREAD_METHODS)[number];
  /** With false, colour and opacity are interpolated separately, as in SVG. */
  readonly premultiplied?: boolean;
  /** The centre of a radial gradient's circle at the offset 0. The default is `center`. */
  readonly focus?: Pair;
  /** The radius of the circle around `focus`. The default is 0. */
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
  /** The paint for the interior. The default is the item's `color` if it has one, or else black. */
  readonly fill?: Paint;
  /** The rule that decides which areas are inside. The default is `nonzero`. */
  readonly fillRule?: CanvasFillRule;
  /** The paint for the outline. By default there is no stroke. */
  readonly stroke?: Paint;
  /** The lengths of the stroke's dashes and gaps, in turn. By default the stroke is solid. */
  readonly strokeDasharray?: readonly number[];
  /** How far into the dash pattern the stroke starts. The default is 0. */
  readonly strokeDashoffset?: number;
  /** The order of painting, as in CSS's `paint-order`. `stroke` puts the stroke below the fill. */
  readonly paintOrder?: string;
}

/** A marker of your own. It is measured in stroke widths, with the vertex at 0, 0, and points to the right. */
export interface MarkerShape {
  /** The marker's outline, as SVG path data. */
  readonly d: string;
  /** A colour, or `none`. The default is what the shape is stroked with. */
  readonly fill?: string;
  /** The colour of the marker's own stroke, or `none`. By default it has no stroke. */
  readonly stroke?: string;
  /** The width of the marker's stroke, as a multiple of the shape's. The default is 1. */
  readonly strokeWidth?: number;
  /** A number is a fixed angle in degrees. The default is `auto-start-reverse`. */
  readonly orient?: 'auto' | 'auto-start-reverse' | number;
}

export type Marker = 'arrow' | 'circle' | 'square' | MarkerShape;

export interface Markers {
  /** The marker on the first vertex. */
  readonly markerStart?: Marker;
  /** The marker on every vertex but the first and the last. */
  readonly markerMid?: Marker;
  /** The marker on the last vertex. */
  readonly markerEnd?: Marker;
}

export interface PathPrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Markers {
  /** Draws an SVG path. */
  readonly type: 'path';
  /** The SVG path data. */
  readonly d: string;
}

export interface PolylinePrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Markers {
  /** Draws straight lines through a list of points. */
  readonly type: 'polyline';
  /** The x and y of each point. */
  readonly points: Numbers;
  /** Joins the last point to the first, which makes a polygon. */
  readonly closed?: boolean;
}

/** The ellipse that fits its box. */
export interface EllipsePrimitive<Paint = ResolvedPaint> extends ShapeStyle<Paint>, Rect {
  /** Draws the ellipse that fits its rectangle. */
  readonly type: 'ellipse';
}

/**
 * The internal form of a `rect` item that has a fill or a stroke. Unlike a `rect` with only a
 * colour, it is not snapped to pixels.
 */
export interface RectShapePrimitive extends ShapeStyle, RoundedRect {
  readonly type: 'rect-shape';
}

/** Many dots as one item. */
export interface PointsPrimitive extends ViewUnits {
  /** Draws many dots as one item. */
  readonly type: 'points';
  /** The x and y of each dot's centre. */
  readonly positions: Numbers;
  /** One diameter for all the dots, or one for each. The default is 4. */
  readonly size?: number | Numbers;
  /** A colour for all, one for each, or four bytes for each: red, green, blue and alpha. The default is black. */
  readonly color?: string | readonly string[] | Uint8Array | Uint8ClampedArray | readonly number[];
  /** The shape of the dots. The default is `circle`. */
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
