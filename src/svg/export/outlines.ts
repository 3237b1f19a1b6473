/** Writes boxes, with or without rounded corners, as SVG elements. */
import { dataOfShape } from '../../display-list/figure.js';
import { encloses, grow, isEmpty, rectOf, snap, type Box } from '../../geometry/box.js';
import { isAxisAligned, scalesOf, transformBox } from '../../geometry/matrix.js';
import { isSquare, roundedBox, type RoundedBox } from '../../geometry/rounded-box.js';
import { trimmed } from '../../render/raster/trace.js';
import { element, type Attributes, type Markup } from './markup.js';
import type { WriteContext } from './place.js';

/** Writes a `rect` if all the shape's corners are equal, and otherwise a `path`. */
export function shapeElement(shape: RoundedBox, attributes: Attributes): Markup {
  if (isEmpty(shape)) return '';
  const [{ x, y }] = shape.corners;
  if (shape.corners.some((corner) => corner.x !== x || corner.y !== y))
    return element('path', { d: dataOfShape(shape), ...attributes });
  return element('rect', { ...rectOf(shape), rx: x > 0 && x, ry: y !== x && y, ...attributes });
}

/**
 * Returns `crispEdges` for an axis-aligned box whose edges lie between pixels, so that they snap to
 * pixels as in CSS. The coordinates stay exact, so this works at any size that the file is shown.
 */
export function snapping(box: Box, { matrix }: WriteContext): Attributes {
  const pixels = transformBox(matrix, box);
  const { width, height } = rectOf(pixels);
  const between =
    !encloses(grow(pixels, 1e-3), snap(pixels)) || !encloses(grow(snap(pixels), 1e-3), pixels);
  const snaps = between && isAxisAligned(matrix) && Math.min(width, height) >= 1;
  return { 'shape-rendering': snaps && 'crispEdges' };
}

/**
 * Works like `shapeElement()` for a CSS box, which is snapped to pixels. A box that reaches very
 * far outside the area is trimmed.
 */
export function boxElement(
  given: RoundedBox,
  place: WriteContext,
  attributes: Attributes = {},
): Markup {
  const { width, height } = rectOf(place.area);
  const shape = trimmed(given, grow(place.area, 1000 * width, 1000 * height));
  return shapeElement(shape, { ...(isSquare(shape) && snapping(shape, place)), ...attributes });
}

/** Returns path data for `area` with `shape` as a hole in it. It needs the even-odd rule. */
export function dataAround(shape: RoundedBox, area: Box): string {
  return dataOfShape(roundedBox(area)) + (isEmpty(shape) ? '' : dataOfShape(shape));
}

export function clippedTo(shape: Markup, { file }: WriteContext): Attributes {
  return { 'clip-path': file.urlOf('clipPath', {}, shape) };
}

/** Returns the `url()` of a filter that blurs `region`, or `undefined` if `deviation` is 0. */
export function blurFilter(
  deviation: number,
  region: Box,
  { file, matrix }: WriteContext,
): string | undefined {
  if (deviation === 0) return undefined;
  const attributes = {
    filterUnits: 'userSpaceOnUse',
    ...rectOf(region),
    'color-interpolation-filters': 'sRGB',
  };
  // Firefox 153 caps a filter's deviation at 100 pixels. A wider blur is written as three passes,
  // which is enough for the widest shadow.
  const passes = deviation * scalesOf(matrix).x > 100 ? 3 : 1;
  const blur = element('feGaussianBlur', { stdDeviation: deviation / Math.sqrt(passes) });
  return file.urlOf('filter', attributes, Array<Markup>(passes).fill(blur));
}
