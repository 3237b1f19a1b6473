import type { Check, FieldChecks } from '../display-list/field-checks.js';
import type { ImageUse } from '../display-list/item-kind.js';
import {
  IMAGE_FITS,
  IMAGE_RENDERINGS,
  isPixelated,
  type ImagePrimitive,
} from '../display-list/primitives.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { painters } from './painters.js';
import { BOX } from './rect.js';

export function tiling({ record, positive, length }: FieldChecks): Check {
  return record({ width: positive, height: positive }, { gapX: length, gapY: length });
}

export function imageUseOf(item: ImagePrimitive): ImageUse {
  const countsPixels = isPixelated(item.rendering) || item.fit === 'none';
  return { src: item.src, size: countsPixels ? undefined : (item.tile ?? item) };
}

export const image: LeafKind<ImagePrimitive> = {
  ...BOX,
  type: 'image',
  fields: (is) => ({
    required: { ...is.box, src: is.urlOrBlob },
    optional: {
      radius: is.radius,
      fit: is.oneOf(IMAGE_FITS),
      position: is.pair,
      rendering: is.oneOf(IMAGE_RENDERINGS),
      tile: tiling(is),
    },
  }),
  images: (item) => [imageUseOf(item)],
  code: painters,
  paint: (brush, item) => painters.code!.paintImage(brush, item),
};
