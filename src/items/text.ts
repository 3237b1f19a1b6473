/** Text. A plain label is placed by arithmetic where it is drawn, and the page makes paragraphs of the rest. */
import { rgbaOf } from '../display-list/color.js';
import { typesetOf, type ParagraphPrimitive } from '../display-list/paragraph.js';
import type { Speck, TextPrimitive } from '../display-list/primitives.js';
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
import { contains, EMPTY, translate, type Point } from '../geometry/box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { imageUseOf } from './image.js';
import { painters } from './painters.js';

/** An average letter's width, and the area of its ink, in ems. */
const [LETTER_WIDTH, LETTER_INK] = [0.55, 0.13];

/** Letters under a pixel high are not shaped. They tint a bar of about their size. */
function speckOf(item: TextPrimitive, scale: Point): Speck | undefined {
  const { x, y, text, font = DEFAULT_FONT, color = '#000' } = item;
  const { size, baseline } = lineMetrics(font);
  if (size * Math.max(scale.x, scale.y) >= 1 || linesOf(text).length > 1) return undefined;
  const [minY, maxY] = [y + baseline - size * 0.75, y + baseline];
  const maxX = x + text.length * size * LETTER_WIDTH;
  const share = (LETTER_INK / LETTER_WIDTH / 0.75) * (text.trim().length / text.length);
  return { minX: x, minY, maxX, maxY, share, color: rgbaOf(color) };
}

export const label: LeafKind<TextPrimitive> = {
  type: 'text',
  fields: ({ coordinate, string, textOptions, checkText }) => ({
    required: { x: coordinate, y: coordinate, text: string },
    optional: textOptions,
    together: checkText,
  }),
  columns: LABEL_COLUMNS,
  bounds: roughBounds,
  ink: inkBounds,
  hits: labelContains,
  overpaints: () => true,
  speck: speckOf,
  tidy: true,
  paint: (brush, item) =>
    writeLabel(brush.forText(item.color ?? '#000', item.font ?? DEFAULT_FONT), item),
};

export const paragraph: LeafKind<ParagraphPrimitive> = {
  type: 'paragraph',
  columns: POINT_COLUMNS,
  bounds: ({ x, y, typeset, reach }) => translate(typeset?.bounds ?? reach, x, y),
  ink: (item) => translate(typesetOf(item)?.bounds ?? EMPTY, item.x, item.y),
  hits: (item, point) =>
    typesetOf(item)!.hitBoxes.some((box) => contains(translate(box, item.x, item.y), point)),
  overpaints: () => true,
  // One that has no size yet is loaded to learn it.
  images: ({ typeset }) =>
    (typeset?.images ?? []).map((image) =>
      imageUseOf({ ...image, width: image.width || 1, height: image.height || 1 }),
    ),
  code: painters,
  paint: (brush, item) => painters.code!.paintParagraph(brush, item),
};

/** It always becomes a paragraph. */
export const richText: LeafKind<ParagraphPrimitive> = {
  ...paragraph,
  type: 'rich-text',
  fields: ({ coordinate, runs, textOptions, checkText }) => ({
    required: { x: coordinate, y: coordinate, runs },
    optional: textOptions,
    together: checkText,
  }),
};
