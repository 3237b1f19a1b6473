/**
 * Text that the page has laid out, ready to draw. Coordinates are relative to the paragraph's top
 * left.
 */
import type { Box } from '../geometry/box.js';
import type { ImagePrimitive, LinePrimitive, RectPrimitive, Shadow } from './primitives.js';
import type { ResolvedPaint, ShapeStyle } from './shapes.js';

/** How glyphs are filled and outlined, as in SVG. */
export type TextPaint<Paint = ResolvedPaint> = Omit<ShapeStyle<Paint>, 'fillRule' | 'vectorEffect'>;

/** A string of one direction whose characters a canvas spaces just as the page's layout does. */
export interface Glyphs {
  readonly text: string;
  /** The start of the text on its baseline. For `rtl` text that is its right end. */
  readonly x: number;
  readonly y: number;
  readonly rtl: boolean;
}

/** Everything that one run of text draws. */
export interface Span {
  readonly font: string;
  /** The paint always has a `fill`, which may be `none`. */
  readonly paint: TextPaint;
  readonly letterSpacing: number;
  readonly shadows: readonly Shadow[];
  readonly glyphs: readonly Glyphs[];
  /** How far the glyphs reach from their baselines. */
  readonly reach: number;
  /** The decoration lines that are painted before the glyphs. Those in `over` are painted after. */
  readonly under: readonly LinePrimitive[];
  readonly over: readonly LinePrimitive[];
}

export interface Typeset {
  readonly lang: string;
  /** A box around everything that the paragraph paints or is hit on. */
  readonly bounds: Box;
  /** Whether the text overflows `bounds` and must be clipped to it. */
  readonly clipped: boolean;
  /** The bounding box of the lines, which is the reference box for gradients and patterns. */
  readonly paintBox: Box;
  readonly hitBoxes: readonly Box[];
  readonly backgrounds: readonly RectPrimitive[];
  readonly images: readonly ImagePrimitive[];
  readonly spans: readonly Span[];
}

export interface ParagraphPrimitive {
  readonly type: 'paragraph';
  readonly x: number;
  readonly y: number;
  /** A box that contains the paragraph's bounds, however it is laid out. */
  readonly reach: Box;
  /**
   * The layout. A compositor receives it when the paragraph comes into view, and draws nothing
   * until then.
   */
  typeset?: Typeset;
  /**
   * Lays the paragraph out. It is set only on the page, which calls it when a query needs the
   * layout.
   */
  layOut?: (paragraph: ParagraphPrimitive) => Typeset;
}

export function typesetOf(paragraph: ParagraphPrimitive): Typeset | undefined {
  return (paragraph.typeset ??= paragraph.layOut?.(paragraph));
}
