/** Text. A plain label is placed by arithmetic where it is drawn, and the page makes paragraphs of the rest. */
import { typesetOf, type ParagraphPrimitive } from '../display-list/paragraph.js';
import type { TextPrimitive } from '../display-list/primitives.js';
import { LABEL_COLUMNS, POINT_COLUMNS } from '../display-list/table/columns.js';
import {
  DEFAULT_FONT,
  inkBounds,
  labelContains,
  roughBounds,
  writeLabel,
} from '../display-list/text-layout.js';
import { contains, EMPTY, translate } from '../geometry/box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { imageUseOf } from './image.js';
import { painters } from './painters.js';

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
