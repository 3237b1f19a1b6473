import {
  boxOf,
  intersect,
  isEmpty,
  rectOf,
  type Box,
  type Point,
  type Rect,
} from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import {
  isPixelated,
  type ImagePrimitive,
  type ImageRendering,
} from '../../display-list/primitives.js';
import type { Mosaic, ScalablePicture } from '../../render/mosaic.js';
import { paintMosaic } from '../../render/paint-mosaic.js';
import type { Brush } from '../../render/raster/brush.js';
import { paintTiled } from './paint-tiled.js';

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

type Fitting = Pick<ImagePrimitive, 'fit' | 'position'>;

/** Where the whole picture goes, by `object-fit` and `object-position`. */
function fitted(box: Box, natural: Size, { fit, position = [0.5, 0.5] }: Fitting): Box {
  if (!fit || fit === 'fill') return box;
  const room = rectOf(box);
  const ratios = [room.width / natural.width, room.height / natural.height];
  const scale = {
    contain: Math.min(...ratios),
    cover: Math.max(...ratios),
    none: 1,
    'scale-down': Math.min(1, ...ratios),
  }[fit];
  const [width, height] = [natural.width * scale, natural.height * scale];
  const x = room.x + (room.width - width) * position[0];
  const y = room.y + (room.height - height) * position[1];
  return boxOf({ x, y, width, height });
}

/**
 * Where a picture's pixels go when an item fills `box` with it, and the box beyond which none shows. An SVG
 * picture takes that box as its viewport, so its `viewBox` is fitted once more, as in an `<img>`.
 */
export function placePicture(
  box: Box,
  { natural, viewBox }: ScalablePicture,
  item: Fitting,
  scale: Point = { x: 1, y: 1 },
): { whole: Box; viewport: Box } {
  const scaled = ({ width, height }: Size): Size => ({
    width: width * scale.x,
    height: height * scale.y,
  });
  const viewport = fitted(box, scaled(natural), item);
  if (!viewBox) return { whole: viewport, viewport };
  const from = rectOf(fitted(boxOf({ x: 0, y: 0, ...natural }), viewBox, viewBox));
  const to = rectOf(fitted(viewport, scaled(viewBox), viewBox));
  const [perX, perY] = [to.width / from.width, to.height / from.height];
  const [x, y] = [to.x - from.x * perX, to.y - from.y * perY];
  const [width, height] = [natural.width * perX, natural.height * perY];
  return { whole: boxOf({ x, y, width, height }), viewport };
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
