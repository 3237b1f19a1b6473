/**
 * The text items. A plain label is positioned from font metrics as it is drawn, and the page lays
 * all other text out as paragraphs.
 */
import { rgbaOf } from '../display-list/color.js';
import { typesetOf, type ParagraphPrimitive, type TextPaint } from '../display-list/paragraph.js';
import type { Speck, TextPrimitive } from '../display-list/primitives.js';
import { strokeOf } from '../display-list/shapes.js';
import { LABEL_COLUMNS, POINT_COLUMNS } from '../display-list/table/columns.js';
import {
  DEFAULT_FONT,
  inkBounds,
  labelContains,
  lineMetrics,
  linesOf,
  roughBounds,
  writeLabel,
} from '../display-list/text-layout.js';
import { contains, EMPTY, grow, translate, type Box, type Point } from '../geometry/box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import type { RunBrush } from '../render/raster/run-brush.js';
import { imageUseOf } from './image.js';
import { painters } from './painters.js';
import { paintImages, paintOrderOf, setStroke, strokeReach } from './shape-style.js';

/** Text with a gradient or a pattern is never a plain label. */
type Label = TextPrimitive & TextPaint<string>;

/** An average letter's width, and the area of its ink, in ems. */
const [LETTER_WIDTH, LETTER_INK] = [0.55, 0.13];

/** Returns text under a pixel high as a tinted bar of about its size, which needs no shaping. */
function speckOf(item: Label, scale: Point): Speck | undefined {
  const { x, y, text, font = DEFAULT_FONT, color = '#000', fill = color } = item;
  if (fill === 'none' || item.stroke) return undefined;
  const { size, baseline } = lineMetrics(font);
  if (size * Math.max(scale.x, scale.y) >= 1 || linesOf(text).length > 1) return undefined;
  const [minY, maxY] = [y + baseline - size * 0.75, y + baseline];
  const maxX = x + text.length * size * LETTER_WIDTH;
  const share = (LETTER_INK / LETTER_WIDTH / 0.75) * (text.trim().length / text.length);
  return { minX: x, minY, maxX, maxY, share, color: rgbaOf(fill) };
}

const outlined = (item: Label, box: Box): Box => (item.stroke ? grow(box, strokeReach(item)) : box);

function paintLabel(brush: RunBrush, item: Label): void {
  const { font = DEFAULT_FONT, color = '#000', fill = color } = item;
  const context = brush.forText(fill === 'none' ? '#0000' : fill, font);
  if (!strokeOf(item)) return writeLabel(context, item);
  brush.saved(() => {
    setStroke(context, item);
    context.strokeStyle = item.stroke!;
    for (const part of paintOrderOf(item))
      if (part !== 'markers') writeLabel(context, item, `${part}Text`);
  });
}

export const label: LeafKind<Label> = {
  type: 'text',
  fields: ({ coordinate, string, textOptions, checkText }) => ({
    required: { x: coordinate, y: coordinate, text: string },
    optional: textOptions,
    together: checkText,
  }),
  columns: LABEL_COLUMNS,
  bounds: (item) => outlined(item, roughBounds(item)),
  ink: (item) => outlined(item, inkBounds(item)),
  hits: labelContains,
  overpaints: () => true,
  speck: speckOf,
  tidy: true,
  paint: paintLabel,
};

export const paragraph: LeafKind<ParagraphPrimitive> = {
  type: 'paragraph',
  columns: POINT_COLUMNS,
  bounds: ({ x, y, typeset, reach }) => translate(typeset?.bounds ?? reach, x, y),
  ink: (item) => translate(typesetOf(item)?.bounds ?? EMPTY, item.x, item.y),
  hits: (item, point) =>
    typesetOf(item)!.hitBoxes.some((box) => contains(translate(box, item.x, item.y), point)),
  overpaints: () => true,
  images: ({ typeset }) => [
    // An inline image whose size is not known yet must still be loaded, to find that size.
    ...(typeset?.images ?? []).map((image) =>
      imageUseOf({ ...image, width: image.width || 1, height: image.height || 1 }),
    ),
    ...(typeset?.spans.flatMap(({ paint }) => paintImages(paint, typeset.paintBox)) ?? []),
  ],
  code: painters,
  paint: (brush, item) => painters.code!.paintParagraph(brush, item),
};

/** A `rich-text` item is always resolved to a paragraph. */
export const richText: LeafKind<ParagraphPrimitive> = {
  ...paragraph,
  type: 'rich-text',
  fields: ({ coordinate, runs, textOptions, checkText }) => ({
    required: { x: coordinate, y: coordinate, runs },
    optional: textOptions,
    together: checkText,
  }),
};
