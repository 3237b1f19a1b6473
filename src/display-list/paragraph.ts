/** Text that the page has laid out, ready to draw. All in it is measured from its top left. */
import type { Box } from '../geometry/box.js';
import type { ImagePrimitive, LinePrimitive, RectPrimitive, Shadow } from './primitives.js';
import type { ResolvedPaint, ShapeStyle } from './shapes.js';

/** How glyphs are filled and outlined, as in SVG. */
export type TextPaint<Paint = ResolvedPaint> = Omit<ShapeStyle<Paint>, 'fillRule' | 'vectorEffect'>;

/** Characters of one direction that a canvas spaces as the page does. */
export interface Glyphs {
  readonly text: string;
  /** Where they start on the baseline, which for `rtl` is at the right. */
  readonly x: number;
  readonly y: number;
  readonly rtl: boolean;
}

/** All that one run draws. */
export interface Span {
  readonly font: string;
  /** It always has a fill, which may be `none`. */
  readonly paint: TextPaint;
  readonly letterSpacing: number;
  readonly shadows: readonly Shadow[];
  readonly glyphs: readonly Glyphs[];
  /** How far the glyphs reach from their baselines. */
  readonly reach: number;
  /** Decorations below the glyphs, and above them. */
  readonly under: readonly LinePrimitive[];
  readonly over: readonly LinePrimitive[];
}

export interface Typeset {
  readonly lang: string;
  /** Holds all that it paints or is hit on. */
  readonly bounds: Box;
  /** Nothing is painted outside `bounds`, though it reaches further. */
  readonly clipped: boolean;
  /** The box of its lines, which gradients and patterns are measured from. */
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
  /** Holds the bounds that it will have, however it is laid out. */
  readonly reach: Box;
  /** A compositor is given it once the paragraph comes into view, and draws nothing until then. */
  typeset?: Typeset;
  /** The page has this instead, and lays the paragraph out when a question needs it. */
  layOut?: (paragraph: ParagraphPrimitive) => Typeset;
}

export function typesetOf(paragraph: ParagraphPrimitive): Typeset | undefined {
  return (paragraph.typeset ??= paragraph.layOut?.(paragraph));
}
