/** Places a plain label's lines as CSS places those of a `white-space: pre` block. */
import { boxOf, EMPTY, union, type Box, type Point } from '../geometry/box.js';
import { fontSizes } from './font-shorthand.js';
import type { TextPrimitive } from './primitives.js';
import { ruler } from './ruler.js';

export const DEFAULT_FONT = '16px sans-serif';

const MAX_CACHED_FONTS = 1000;

/** No glyph of the common scripts is wider than this, or reaches further from its line, in ems. */
const COMMON_EMS = 2;
/** The approximate width in ems of the widest glyph, U+FDFD. */
const MOST_EMS = 12;
/** Latin, Greek, Cyrillic, punctuation, kana, Han and Hangul, without their combining marks. */
const COMMON =
  /^[\x20-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u20a0-\u20c0\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e]*$/;

export interface LineMetrics {
  readonly size: number;
  /** The distance from the top of a line to its baseline. */
  readonly baseline: number;
  readonly lineHeight: number;
}

const fonts = new Map<string, LineMetrics>();
let rulerFont: string | undefined;
let rulerSpacing = 0;
let generation = 0;

/**
 * Returns the `font` string to set on a canvas. In a worker, Chromium caches the faces that it
 * first found for a list of families, so a dummy family is appended that changes whenever the fonts
 * do.
 */
export function canvasFont(font: string): string {
  return generation === 0 ? font : `${font}, generation-${generation}`;
}

export function measure(text: string, font: string, letterSpacing = 0): TextMetrics {
  const context = ruler();
  if (font !== rulerFont) context.font = canvasFont((rulerFont = font));
  if (letterSpacing !== rulerSpacing && 'letterSpacing' in context)
    context.letterSpacing = `${(rulerSpacing = letterSpacing)}px`;
  return context.measureText(text);
}

/** Clears the cached font metrics, which are out of date once a font has loaded. */
export function forgetMetrics(): void {
  fonts.clear();
  rulerFont = undefined;
  generation++;
}

export function lineMetrics(font: string): LineMetrics {
  let metrics = fonts.get(font);
  if (!metrics) {
    const measured = measure('x', font);
    const ascent = Math.round(measured.fontBoundingBoxAscent);
    const height = ascent + Math.round(measured.fontBoundingBoxDescent);
    const { size, lineHeight = height } = fontSizes(font)!;
    metrics = { size, lineHeight, baseline: ascent + Math.floor((lineHeight - height) / 2) };
    if (fonts.size >= MAX_CACHED_FONTS) fonts.clear();
    fonts.set(font, metrics);
  }
  return metrics;
}

export function linesOf(text: string): string[] {
  return text.includes('\n') || text.includes('\r') ? text.split(/\r\n?|\n/) : [text];
}

/** Draws a label's lines. The context's font must already be the label's. */
export function writeLabel(
  context: CanvasText,
  { x, y, text, font = DEFAULT_FONT }: TextPrimitive,
  method: 'fillText' | 'strokeText' = 'fillText',
): void {
  const { baseline, lineHeight } = lineMetrics(font);
  linesOf(text).forEach((line, index) => {
    context[method](line, x, y + baseline + index * lineHeight);
  });
}

/** The box around the glyphs, with a margin for hinting, which differs from scale to scale. */
export function inkBounds({ x, y, text, font = DEFAULT_FONT }: TextPrimitive): Box {
  const { size, baseline, lineHeight } = lineMetrics(font);
  return linesOf(text).reduce((bounds, line, index): Box => {
    const ink = measure(line, font);
    const margin = 1 + size / 8 + ink.width / 50;
    const base = y + baseline + index * lineHeight;
    return union(bounds, {
      minX: x - ink.actualBoundingBoxLeft - margin,
      minY: base - ink.actualBoundingBoxAscent - 1 - size / 8,
      maxX: x + ink.actualBoundingBoxRight + margin,
      maxY: base + ink.actualBoundingBoxDescent + 1 + size / 8,
    });
  }, EMPTY);
}

/**
 * Returns an upper bound, in ems, on the width of the text's characters and on how far they extend
 * from their line.
 */
export function glyphEms(text: string): number {
  if (COMMON.test(text.replace(/\s/g, ''))) return COMMON_EMS;
  // Combining marks can be stacked without limit.
  const piles = text.match(/\p{M}{2,}/gu) ?? [];
  return piles.reduce((most, { length }) => Math.max(most, length), MOST_EMS);
}

/**
 * Returns a box that contains `inkBounds`. For one line in a common script it needs no text
 * shaping, which is the costly part.
 */
export function roughBounds(item: TextPrimitive): Box {
  const { x, y, text, font = DEFAULT_FONT } = item;
  if (!COMMON.test(text)) return inkBounds(item);
  const { size, baseline } = lineMetrics(font);
  const reach = size * COMMON_EMS + 1;
  return {
    minX: x - reach - (text.length * reach) / 50,
    minY: y + baseline - reach,
    maxX: x + reach * (text.length + 1),
    maxY: y + baseline + reach,
  };
}

/** Whether the point is in one of the label's line boxes. Only the line at its y is measured. */
export function labelContains(
  { x, y, text, font = DEFAULT_FONT }: TextPrimitive,
  point: Point,
): boolean {
  if (point.x < x || point.y < y) return false;
  const line = linesOf(text)[Math.floor((point.y - y) / lineMetrics(font).lineHeight)];
  return line !== undefined && point.x < x + measure(line, font).width;
}

/** Each line's box: as wide as its text, and as high as the line. */
export function lineBoxes({ x, y, text, font = DEFAULT_FONT }: TextPrimitive): Box[] {
  const { lineHeight } = lineMetrics(font);
  return linesOf(text).map((line, index) =>
    boxOf({ x, y: y + index * lineHeight, width: measure(line, font).width, height: lineHeight }),
  );
}
