import {
  IMAGE_RENDERINGS,
  PATCH_REPEATS,
  type BorderImagePrimitive,
} from '../display-list/primitives.js';
import { fourOf, rectContains, shapeOf } from '../geometry/rounded-box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { ringContains, ringFigure } from './border.js';
import { gradientChecks } from './gradient.js';
import { painters } from './painters.js';
import { BOX } from './rect.js';

export const borderImage: LeafKind<BorderImagePrimitive> = {
  ...BOX,
  type: 'border-image',
  fields: (is) => ({
    required: { ...is.box, thickness: is.sides(is.length) },
    optional: {
      src: is.url,
      gradient: is.byType(gradientChecks(is)),
      slice: is.sides(is.length),
      repeat: is.oneOrList(is.oneOf(PATCH_REPEATS), 2, 2),
      fill: is.boolean,
      rendering: is.oneOf(IMAGE_RENDERINGS),
    },
    together({ src, gradient }) {
      if ((src === undefined) === (gradient === undefined))
        throw is.problem('', 'must have a src or a gradient, and not both');
    },
  }),
  hits: (item, point) =>
    item.fill ? rectContains(item, point) : ringContains(item, fourOf(item.thickness), point),
  figures: (item) =>
    item.fill ? BOX.figures(item) : [ringFigure(shapeOf(item), fourOf(item.thickness))],
  images: ({ src }) => (src === undefined ? [] : [{ src }]),
  code: painters,
  paint: (brush, item) => painters.code!.paintBorderImage(brush, item),
};
