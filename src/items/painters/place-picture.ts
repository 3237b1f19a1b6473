/** Computes where a picture goes in its box, for the planner, the painter and the page alike. */
import type { ImagePrimitive } from '../../display-list/primitives.js';
import { boxOf, rectOf, type Box, type Point } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import type { ScalablePicture } from '../../render/mosaic.js';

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
 * Returns where a picture's pixels go when an item fills `box` with it, and the viewport that clips
 * them. An SVG's `viewBox` is fitted into that viewport in a second step, as in an `<img>`.
 */
export function placePicture(
  box: Box,
  { natural, viewBox }: Pick<ScalablePicture, 'natural' | 'viewBox'>,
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
