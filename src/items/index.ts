/** Registers the types of item. To add one, write a file in this folder and list it here. */
import { register } from '../display-list/item-kind.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { borderImage } from './border-image.js';
import { border, outline } from './border.js';
import { boxShadow } from './box-shadow.js';
import { ellipse, rectShape } from './box-shapes.js';
import { gradients } from './gradient.js';
import { image } from './image.js';
import { line } from './line.js';
import { path } from './path.js';
import { points } from './points.js';
import { polyline } from './polyline.js';
import { clear, hitArea, rect } from './rect.js';
import { specks } from './specks.js';
import { label, paragraph, richText } from './text.js';

export const ITEM_KINDS = register([
  rect,
  label,
  richText,
  paragraph,
  image,
  border,
  outline,
  borderImage,
  boxShadow,
  ...gradients,
  line,
  path,
  rectShape,
  ellipse,
  polyline,
  points,
  clear,
  hitArea,
  specks,
] as LeafKind[]);
