import { boxOf, intersect, isEmpty, rectOf, type Box, type Rect } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import {
  isPixelated,
  type ImagePrimitive,
  type ImageRendering,
} from '../../display-list/primitives.js';
import type { Brush } from '../../render/raster/brush.js';
import { paintTiled } from './paint-tiled.js';

/** Stretches the part `from` of a bitmap over `whole`, and draws what falls in `box`, sampled as CSS would. */
export function drawBitmap(
  { context, density }: Brush,
  { bitmap, from }: { bitmap: ImageBitmap; from: Rect },
  whole: Box,
  box: Box,
  rendering: ImageRendering | undefined,
): void {
  const shown = intersect(whole, box);
  if (isEmpty(shown)) return;
  const { x, y, width, height } = rectOf(shown);
  const [perX, perY] = [
    from.width / (whole.maxX - whole.minX),
    from.height / (whole.maxY - whole.minY),
  ];
  context.imageSmoothingEnabled = !isPixelated(rendering);
  context.imageSmoothingQuality = perX > density.x || perY > density.y ? 'high' : 'low';
  const [left, top] = [from.x + (x - whole.minX) * perX, from.y + (y - whole.minY) * perY];
  context.drawImage(bitmap, left, top, width * perX, height * perY, x, y, width, height);
}

/** Where the whole picture goes, by `object-fit` and `object-position`. */
function fitted(box: Box, natural: Size, { fit, position = [0.5, 0.5] }: ImagePrimitive): Box {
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

export function paintImage(outer: Brush, item: ImagePrimitive): void {
  const picture = outer.pictures.get(item.src);
  if (!picture) return;
  const { bitmap, natural } = picture;
  paintTiled(outer, item, (brush, box) => {
    const { scale } = brush;
    const size = { width: natural.width * scale.x, height: natural.height * scale.y };
    const whole = brush.snap(fitted(box, size, item));
    const { width, height } = bitmap;
    drawBitmap(brush, { bitmap, from: { x: 0, y: 0, width, height } }, whole, box, item.rendering);
  });
}
