/** Turns lines of fragments into the glyph runs, decorations and images that a renderer draws. */
import { boxOf, Extent, grow, isEmpty, rectOf, translate, type Box } from '../geometry/box.js';
import { kindOf } from '../display-list/item-kind.js';
import { BLUR_REACH } from '../display-list/leaf-geometry.js';
import type { Glyphs, Span, Typeset } from '../display-list/paragraph.js';
import type { ImagePrimitive, RectPrimitive } from '../display-list/primitives.js';
import { DEFAULT_FONT, lineMetrics, measure } from '../display-list/text-layout.js';
import { strokeOf } from '../display-list/shapes.js';
import { penReach } from '../geometry/stroke.js';
import { decorate } from './decorations.js';
import { extentOf, hasWidth, slice, type Flow, type Fragment } from './fragments.js';
import { segmentsOf, type Unit } from './segments.js';
import {
  isImage,
  OUTLINE_FIELD,
  runsOf,
  styleOfRun,
  type TextContent,
  type TextStyle,
} from './text-item.js';
import { ELLIPSIS } from './truncate.js';

/** The most that a glyph run's width on a canvas may differ from its DOM width, in pixels. */
const TOLERANCE = 0.51;

/** Matches letters whose shapes depend on their neighbours, so their words are never split. */
const JOINING = /[\p{sc=Arabic}\p{sc=Syriac}\p{sc=Mongolian}\p{sc=Nko}\p{sc=Adlam}]/u;

const FINER: readonly Unit[] = ['word', 'grapheme'];

type Pen = Pick<Span, 'font' | 'letterSpacing'>;

/**
 * Returns a fragment's glyph runs. A canvas knows nothing of tabs, collapsed spaces or
 * justification. If it would give the fragment a different width from the DOM's, each word is
 * positioned separately, and failing that each grapheme.
 */
function glyphsOf(flow: Flow, fragment: Fragment, pen: Pen, level = 0): Glyphs[] {
  const { start, end, x, width, baseline, rtl } = fragment;
  const text = flow.text.slice(start, end).replace(/[\r\n]+$/, '');
  if (!hasWidth(fragment) || !text.trim()) return [];
  const fits = (drawn: string): boolean =>
    Math.abs(measure(drawn, pen.font, pen.letterSpacing).width - width) < TOLERANCE;
  // A soft hyphen shows where a line ends at it.
  const hyphenated = text.endsWith('\u00ad') && !fits(text) ? `${text.slice(0, -1)}-` : text;
  const unit = FINER[level];
  if (!unit || (level > 0 && JOINING.test(text)) || fits(hyphenated) || fits(text.trimEnd()))
    return [{ text: hyphenated.trimEnd(), x: rtl ? x + width : x, y: baseline!, rtl }];
  return [...segmentsOf(text, unit)].flatMap(({ index, segment }) =>
    segment.trim()
      ? glyphsOf(
          flow,
          slice(flow, fragment, start + index, start + index + segment.length),
          pen,
          level + 1,
        )
      : [],
  );
}

/** Builds the span for fragments of one style, and adds the area that it paints to `bounds`. */
function spanOf(
  flow: Flow,
  own: TextStyle,
  fragments: readonly Fragment[],
  more: readonly Glyphs[],
  bounds: Extent,
): Span {
  const {
    font = DEFAULT_FONT,
    color = '#000',
    fill = color,
    letterSpacing = 0,
    shadows = [],
    textDecoration,
  } = own;
  const glyphs = [
    ...fragments.flatMap((each) => glyphsOf(flow, each, { font, letterSpacing })),
    ...more,
  ];
  const { under, over } = decorate(textDecoration, fragments.filter(hasWidth), {
    font,
    color: typeof fill === 'string' && fill !== 'none' ? fill : color,
  });
  const ink = new Extent();
  // The margin allows for hinting, which differs from scale to scale.
  const margin = 1 + lineMetrics(font).size / 8 + (strokeOf(own) ? penReach(own) : 0);
  let reach = 0;
  for (const { text, x, y, rtl } of glyphs) {
    const metrics = measure(text, font, letterSpacing);
    const left = rtl ? x - metrics.width : x;
    const [above, below] = [
      metrics.actualBoundingBoxAscent + margin,
      metrics.actualBoundingBoxDescent + margin,
    ];
    const slack = margin + metrics.width / 50;
    reach = Math.max(reach, above, below);
    ink.add({
      minX: left - Math.max(0, metrics.actualBoundingBoxLeft) - slack,
      maxX: left + Math.max(metrics.width, metrics.actualBoundingBoxRight) + slack,
      minY: y - above,
      maxY: y + below,
    });
  }
  for (const line of [...under, ...over]) ink.add(kindOf(line).bounds(line));
  if (!isEmpty(ink)) {
    bounds.add(ink);
    for (const { offsetX = 0, offsetY = 0, blur = 0 } of shadows)
      bounds.add(grow(translate(ink, offsetX, offsetY), (blur / 2) * BLUR_REACH));
  }
  const outline = Object.entries(own).filter(([field]) => OUTLINE_FIELD.test(field));
  const paint = { ...Object.fromEntries(outline), fill };
  return { font, paint, letterSpacing, shadows, glyphs, reach, under, over };
}

/**
 * Builds what a renderer draws for `item`. It must have the same layout as `flow.item`, but may
 * have other colours and decorations.
 */
export function typeset(flow: Flow, item: TextContent): Typeset {
  const { lines, width, height } = flow;
  const block = boxOf({ x: 0, y: 0, width, height });
  const clipped = item.textOverflow !== undefined && item.width !== undefined;
  const overflowing = lines.flatMap((line): Box[] => {
    const [minX, maxX] = extentOf(line);
    return !clipped && (minX < 0 || maxX > width)
      ? [{ minX, maxX, minY: line.top, maxY: line.bottom }]
      : [];
  });
  const hitBoxes = [block, ...overflowing];
  const bounds = new Extent();
  // An image of unknown size loads when the item comes into view, so the bounds must not be empty.
  for (const box of [...hitBoxes, boxOf({ x: 0, y: 0, width: 1, height: 1 })]) bounds.add(box);

  const byRun = Map.groupBy(
    lines.flatMap(({ fragments }) => fragments),
    ({ run }) => run,
  );
  const [backgrounds, images, spans]: [RectPrimitive[], ImagePrimitive[], Span[]] = [[], [], []];
  runsOf(item).forEach((run, index) => {
    const fragments = byRun.get(index) ?? [];
    if (!isImage(run)) spans.push(spanOf(flow, styleOfRun(item, run), fragments, [], bounds));
    for (const fragment of fragments) {
      const rect = rectOf(boxOf(fragment));
      if (isImage(run)) images.push({ type: 'image', src: run.src, ...rect });
      else if (run.background) backgrounds.push({ type: 'rect', color: run.background, ...rect });
      bounds.add(boxOf(fragment));
    }
  });
  const ellipses = lines.flatMap(({ ellipsis, baseline }) =>
    ellipsis ? [{ text: ELLIPSIS, x: ellipsis.x, y: baseline, rtl: false }] : [],
  );
  if (ellipses.length > 0)
    spans.push(spanOf(flow, { ...item, letterSpacing: 0 }, [], ellipses, bounds));
  const extents = lines.filter(({ fragments }) => fragments.length > 0).map(extentOf);
  const paintBox = {
    ...block,
    minX: extents.reduce((least, [left]) => Math.min(least, left), width),
    maxX: extents.reduce((most, [, right]) => Math.max(most, right), 0),
  };
  return {
    paintBox,
    lang: item.lang ?? document.documentElement.lang,
    bounds: { ...bounds, ...(clipped && { minX: 0, maxX: width }) },
    clipped,
    hitBoxes,
    backgrounds,
    images,
    spans,
  };
}
