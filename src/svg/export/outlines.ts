/** Boxes, with or without round corners, as SVG's elements. */
import { dataOfShape } from '../../display-list/figure.js';
import { encloses, grow, isEmpty, rectOf, snap, type Box } from '../../geometry/box.js';
import { isAxisAligned, scalesOf, transformBox } from '../../geometry/matrix.js';
import { isSquare, roundedBox, type RoundedBox } from '../../geometry/rounded-box.js';
import { trimmed } from '../../render/raster/trace.js';
import { element, type Attributes, type Markup } from './markup.js';
import type { Place } from './place.js';

/** A `rect` if its corners are alike, and otherwise a `path`. */
export function shapeElement(shape: RoundedBox, attributes: Attributes): Markup {
  if (isEmpty(shape)) return '';
  const [{ x, y }] = shape.corners;
  if (shape.corners.some((corner) => corner.x !== x || corner.y !== y))
    return element('path', { d: dataOfShape(shape), ...attributes });
  return element('rect', { ...rectOf(shape), rx: x > 0 && x, ry: y !== x && y, ...attributes });
}

/**
 * Asks for what CSS does to an upright box between pixels: its edges move to the nearest ones. The
 * coordinates stay exact, so that holds at whatever size the file is shown.
 */
export function snapping(box: Box, { matrix }: Place): Attributes {
  const pixels = transformBox(matrix, box);
  const { width, height } = rectOf(pixels);
  const between =
    !encloses(grow(pixels, 1e-3), snap(pixels)) || !encloses(grow(snap(pixels), 1e-3), pixels);
  const snaps = between && isAxisAligned(matrix) && Math.min(width, height) >= 1;
  return { 'shape-rendering': snaps && 'crispEdges' };
}

/** The same as `shapeElement` for one of CSS's boxes, which is snapped, and may reach very far. */
export function boxElement(given: RoundedBox, place: Place, attributes: Attributes = {}): Markup {
  const { width, height } = rectOf(place.area);
  const shape = trimmed(given, grow(place.area, 1000 * width, 1000 * height));
  return shapeElement(shape, { ...(isSquare(shape) && snapping(shape, place)), ...attributes });
}

/** Path data for a box around everything that matters, with a hole. It needs the even-odd rule. */
export function dataAround(shape: RoundedBox, area: Box): string {
  return dataOfShape(roundedBox(area)) + (isEmpty(shape) ? '' : dataOfShape(shape));
}

export function clippedTo(shape: Markup, { file }: Place): Attributes {
  return { 'clip-path': file.urlOf('clipPath', {}, shape) };
}

/** A filter that blurs what is in `region`, unless there is no blur. */
export function blurFilter(
  deviation: number,
  region: Box,
  { file, matrix }: Place,
): string | undefined {
  if (deviation === 0) return undefined;
  const attributes = {
    filterUnits: 'userSpaceOnUse',
    ...rectOf(region),
    'color-interpolation-filters': 'sRGB',
  };
  // Firefox 153 caps a filter's deviation at 100 pixels. The widest shadow is the sum of three such blurs.
  const passes = deviation * scalesOf(matrix).x > 100 ? 3 : 1;
  const blur = element('feGaussianBlur', { stdDeviation: deviation / Math.sqrt(passes) });
  return file.urlOf('filter', attributes, Array<Markup>(passes).fill(blur));
}
