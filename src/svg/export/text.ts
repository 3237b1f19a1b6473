/**
 * Writes text as `text` elements. SVG does not wrap, so each line is placed where the page laid it
 * out.
 */
import { BLUR_REACH } from '../../display-list/leaf-geometry.js';
import {
  typesetOf,
  type Glyphs,
  type ParagraphPrimitive,
  type Span,
  type TextPaint,
  type Typeset,
} from '../../display-list/paragraph.js';
import type { LinePrimitive, TextPrimitive } from '../../display-list/primitives.js';
import { fillOf, strokeOf } from '../../display-list/shapes.js';
import { DEFAULT_FONT, lineMetrics, linesOf } from '../../display-list/text-layout.js';
import { EMPTY, grow, translate } from '../../geometry/box.js';
import { multiply, translation } from '../../geometry/matrix.js';
import { roundedBox } from '../../geometry/rounded-box.js';
import { paintOf } from '../../scene/validate/css-values.js';
import { line, rect } from './boxes.js';
import { image } from './images.js';
import { element, escaped, grouped, transformOf, type Attributes, type Markup } from './markup.js';
import { blurFilter, boxElement, clippedTo } from './outlines.js';
import { styleOf, type Painted } from './paints.js';
import { ORIGIN, type WriteContext } from './place.js';

let lastFont: [font: string, attributes: Attributes] | undefined;

/** Expands the `font` shorthand into attributes, since few programs other than browsers read it. */
function fontAttributes(font: string): Attributes {
  if (lastFont?.[0] === font) return lastFont[1];
  const { style } = document.createElement('span');
  style.font = font;
  const part = (value: string): string | false => value !== 'normal' && value !== '' && value;
  const attributes = {
    'font-family': style.fontFamily,
    'font-size': lineMetrics(font).size,
    'font-weight': part(style.fontWeight),
    'font-style': part(style.fontStyle),
    'font-stretch': part(style.fontStretch),
    'font-variant': part(style.fontVariantCaps),
  };
  return (lastFont = [font, attributes])[1];
}

function written(
  glyphs: readonly Glyphs[],
  font: string,
  attributes: Attributes,
  { file }: WriteContext,
): Markup {
  const shared = { ...fontAttributes(font), ...attributes };
  const runs = glyphs.filter(({ text }) => text !== '');
  const elements = runs.map(({ text, x, y, rtl }) => {
    file.fonts.use(font, text);
    const own = { x, y, direction: rtl && 'rtl', 'xml:space': /^\s|\s\s/.test(text) && 'preserve' };
    // A canvas draws a tab as a space too.
    return element(
      'text',
      runs.length > 1 ? own : { ...own, ...shared },
      escaped(text.replace(/[\t-\r]/g, ' ')),
    );
  });
  return runs.length > 1 ? element('g', shared, elements) : (elements[0] ?? '');
}

export function label(item: TextPrimitive & TextPaint<string>, place: WriteContext): Markup {
  const { x, y, font = DEFAULT_FONT, color = '#000', fill = color } = item;
  const { baseline, lineHeight } = lineMetrics(font);
  const glyphs = linesOf(item.text).map((text, index) => ({
    text,
    x,
    y: y + baseline + index * lineHeight,
    rtl: false,
  }));
  // A label is painted only with plain colours, which need no bounding box.
  return written(
    glyphs,
    font,
    styleOf({ ...item, fill }, { place, box: EMPTY, reach: EMPTY }),
    place,
  );
}

/** Writes a span's glyphs and decorations. For a shadow, `ink` replaces every colour. */
function spanOf(span: Span, painted: Painted, place: WriteContext, ink?: string): Markup {
  const lines = (all: readonly LinePrimitive[]): Markup =>
    all.map((each) => line(ink ? { ...each, color: ink } : each, place));
  const { fill, stroke } = span.paint;
  const paint = { ...span.paint, fill: paintOf(fill!), stroke: stroke && paintOf(stroke) };
  const silhouette = { fill: fillOf(paint) ? ink : 'none', stroke: strokeOf(paint) && ink };
  const attributes = {
    ...styleOf(ink ? { ...paint, ...silhouette } : paint, painted),
    'letter-spacing': span.letterSpacing || undefined,
  };
  return [lines(span.under), written(span.glyphs, span.font, attributes, place), lines(span.over)];
}

function shadowsOf(span: Span, { bounds }: Typeset, painted: Painted, place: WriteContext): Markup {
  return span.shadows.toReversed().map(({ offsetX = 0, offsetY = 0, blur = 0, color = '#000' }) => {
    const region = grow(translate(bounds, -offsetX, -offsetY), (blur / 2) * BLUR_REACH);
    const attributes = {
      transform: transformOf(translation(offsetX, offsetY)),
      filter: blurFilter(blur / 2, region, place),
      'aria-hidden': 'true',
    };
    const area = grow(translate(place.area, -offsetX, -offsetY), (blur / 2) * BLUR_REACH);
    return element('g', attributes, spanOf(span, painted, { ...place, area }, color));
  });
}

export function paragraph(item: ParagraphPrimitive, outer: WriteContext): Markup {
  const typeset = typesetOf(item)!;
  const [x, y] = [item.x - outer.origin.x, item.y - outer.origin.y];
  const offset = translation(x, y);
  const place = {
    ...outer,
    matrix: multiply(outer.matrix, offset),
    area: translate(outer.area, -x, -y),
    origin: ORIGIN,
  };
  // A paint is measured in the item's space, not from the paragraph's corner.
  const painted = {
    place: outer,
    box: translate(typeset.paintBox, x, y),
    reach: translate(typeset.bounds, x, y),
    toElement: translation(-x, -y),
  };
  for (const { src, width, height } of typeset.images)
    if (width * height === 0) place.file.unmeasured.add(src);
  const attributes = {
    transform: transformOf(offset),
    'xml:lang': typeset.lang || undefined,
    ...(typeset.clipped && clippedTo(boxElement(roundedBox(typeset.bounds), place), place)),
  };
  return grouped(attributes, [
    typeset.backgrounds.map((each) => rect(each, place)),
    typeset.images.map((each) => image(each, place)),
    typeset.spans.map((span) => [
      shadowsOf(span, typeset, painted, place),
      spanOf(span, painted, place),
    ]),
  ]);
}
