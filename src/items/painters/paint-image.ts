import { boxOf, intersect, isEmpty, rectOf, type Box, type Rect } from '../../geometry/box.js';
import {
  isPixelated,
  type ImagePrimitive,
  type ImageRendering,
} from '../../display-list/primitives.js';
import type { Mosaic, ScalablePicture } from '../../render/mosaic.js';
import { paintMosaic } from '../../render/paint-mosaic.js';
import type { Brush } from '../../render/raster/brush.js';
import { paintTiled } from './paint-tiled.js';
import { placePicture } from './place-picture.js';

/** A layer's own picture, which has no `src`. */
export interface MosaicLeaf extends ImagePrimitive {
  readonly mosaic: Mosaic;
  readonly overview: ImageBitmap | undefined;
}

/** Stretches the part `from` of a bitmap over `whole`, and draws what falls in `box`, sampled as CSS would. */
export function drawBitmap(
  brush: Brush,
  { bitmap, mosaic, from }: { bitmap: ImageBitmap; mosaic?: Mosaic | undefined; from: Rect },
  whole: Box,
  box: Box,
  rendering: ImageRendering | undefined,
): void {
  const { context, density } = brush;
  const shown = intersect(whole, box);
  if (isEmpty(shown)) return;
  const { x, y, width, height } = rectOf(shown);
  const [perX, perY] = [
    from.width / (whole.maxX - whole.minX),
    from.height / (whole.maxY - whole.minY),
  ];
  if (mosaic) {
    const all = boxOf({
      ...{ x: whole.minX - from.x / perX, y: whole.minY - from.y / perY },
      ...{ width: bitmap.width / perX, height: bitmap.height / perY },
    });
    if (paintMosaic(brush, { mosaic, overview: bitmap }, all, shown, isPixelated(rendering)))
      return;
  }
  context.imageSmoothingEnabled = !isPixelated(rendering);
  context.imageSmoothingQuality = perX > density.x || perY > density.y ? 'high' : 'low';
  const [left, top] = [from.x + (x - whole.minX) * perX, from.y + (y - whole.minY) * perY];
  context.drawImage(bitmap, left, top, width * perX, height * perY, x, y, width, height);
}

export function paintImage(outer: Brush, item: ImagePrimitive | MosaicLeaf): void {
  const draw = (
    brush: Brush,
    picture: Omit<ScalablePicture, 'natural' | 'version'>,
    whole: Box,
    box: Box,
  ): void => {
    const { width, height } = picture.bitmap;
    drawBitmap(
      brush,
      { ...picture, from: { x: 0, y: 0, width, height } },
      whole,
      box,
      item.rendering,
    );
  };
  if ('mosaic' in item) {
    const box = outer.place(boxOf(item));
    const drawn = paintMosaic(outer, item, box, box, isPixelated(item.rendering));
    if (!drawn && item.overview) draw(outer, { bitmap: item.overview }, box, box);
    return;
  }
  const picture = outer.pictures.get(item.src);
  if (!picture) return;
  paintTiled(outer, item, (brush, box) => {
    const { whole, viewport } = placePicture(box, picture, item, brush.scale);
    draw(brush, picture, brush.snap(whole), intersect(box, brush.snap(viewport)));
  });
}
