/** Writes colours, gradients and patterns as `fill` and `stroke` attributes. */
import type { GradientPrimitive } from '../../display-list/primitives.js';
import type { ResolvedPaint, ShapeGradient, ShapeStyle } from '../../display-list/shapes.js';
import { fillOf, inViewUnits, strokeOf } from '../../display-list/shapes.js';
import { boxOf, intersect, isEmpty, rectOf, type Box } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { roundedBox, shapeOf } from '../../geometry/rounded-box.js';
import type { Size } from '../../geometry/size.js';
import { fillGradient } from '../../items/painters/paint-gradient.js';
import { paintOrderOf, paintSpace } from '../../items/shape-style.js';
import { pattern, pictureTile, tiled } from './images.js';
import { colorAs, type Attributes, type Markup } from './markup.js';
import { boxElement } from './outlines.js';
import { ORIGIN, type WriteContext } from './place.js';
import { rasteredLeaf } from './raster.js';
import { Recorder } from './recorder.js';

type Property = 'fill' | 'stroke';

/** Describes the shape that a paint is applied to. The boxes are in the coordinates of `place`. */
export interface Painted {
  readonly place: WriteContext;
  /** The shape's box, which the paint's units may refer to. */
  readonly box: Box;
  /** A box that contains everything that is painted. */
  readonly reach: Box;
  /**
   * The matrix from the coordinates of `place` to those of the painted element, if that element has
   * a transform.
   */
  readonly toElement?: Matrix | undefined;
}

/**
 * Returns the attributes that paint with a gradient. `matrix` maps the gradient's space, in which
 * its box has `size`, to the coordinates of `place`.
 */
function gradientPaint(
  property: Property,
  gradient: ShapeGradient,
  size: Size,
  matrix: Matrix,
  { place, reach, toElement = IDENTITY }: Omit<Painted, 'box'>,
): Attributes {
  const shown = transformBox(invert(matrix)!, intersect(reach, place.area));
  if (isEmpty(shown)) return { [property]: 'none' };
  const inside = { ...place, matrix: multiply(place.matrix, matrix) };
  if (gradient.type !== 'conic-gradient') {
    const recorder = new Recorder(inside, shown);
    fillGradient(recorder, gradient, size, IDENTITY, shown);
    return recorder.paint(property, multiply(toElement, matrix));
  }
  // SVG has no conic gradient, so one rasterized pattern tile covers the shape. The shape's outline
  // stays a vector.
  const [x = size.width / 2, y = size.height / 2] = gradient.center ?? [];
  const center = [x - shown.minX, y - shown.minY] as const;
  const tile = multiply(toElement, multiply(matrix, translation(shown.minX, shown.minY)));
  const element = { ...place, matrix: multiply(place.matrix, invert(toElement)!) };
  const url = pattern(rectOf(shown), tile, element, (box, within) =>
    rasteredLeaf(
      { ...gradient, ...rectOf(box), center, radius: undefined, tile: undefined },
      within,
    ),
  );
  return { [property]: url };
}

export function paintAs(
  property: Property,
  paint: ResolvedPaint | undefined,
  painted: Painted,
): Attributes {
  if (typeof paint === 'string') return colorAs(property, paint);
  const space = paint && paintSpace(paint, painted.box);
  if (!space || !invert(space.matrix)) return property === 'fill' ? { fill: 'none' } : {};
  const { place, toElement = IDENTITY } = painted;
  const { x, y } = paint.units === 'userSpaceOnUse' ? place.origin : ORIGIN;
  const [matrix, size] = [multiply(translation(-x, -y), space.matrix), space.size];
  const element = { ...place, matrix: multiply(place.matrix, invert(toElement)!) };
  const attributes =
    paint.type === 'image'
      ? {
          [property]: pattern(
            paint.tile ?? size,
            multiply(toElement, matrix),
            element,
            pictureTile(paint),
          ),
        }
      : gradientPaint(property, paint, size, matrix, painted);
  const opacity = Number(attributes[`${property}-opacity`] || 1) * (paint.opacity ?? 1);
  return { ...attributes, [`${property}-opacity`]: opacity < 1 && opacity };
}

/**
 * Returns the fill and stroke attributes of a shape or of text. Our fields have the same names and
 * defaults as SVG's.
 */
export function styleOf(style: ShapeStyle, painted: Painted): Attributes {
  const stroke = strokeOf(style);
  const fill = { ...paintAs('fill', fillOf(style), painted), 'fill-rule': style.fillRule };
  if (!stroke) return fill;
  const order = paintOrderOf(style);
  return {
    ...fill,
    ...paintAs('stroke', stroke, painted),
    'stroke-width': style.strokeWidth,
    'stroke-linecap': style.strokeLinecap,
    'stroke-linejoin': style.strokeLinejoin,
    'stroke-miterlimit': style.strokeMiterlimit,
    'stroke-dasharray': !!style.strokeDasharray?.length && style.strokeDasharray,
    'stroke-dashoffset': style.strokeDashoffset,
    'paint-order': order.indexOf('stroke') < order.indexOf('fill') && 'stroke',
    'vector-effect': inViewUnits(style) && style.vectorEffect,
  };
}

export function gradient(item: GradientPrimitive, place: WriteContext): Markup {
  const { tile } = item;
  const fill = (box: Box, within: WriteContext): Attributes =>
    gradientPaint('fill', item, rectOf(box), translation(box.minX, box.minY), {
      place: within,
      reach: box,
    });
  if (!tile) return boxElement(shapeOf(item), place, fill(boxOf(item), place));
  return tiled(item, tile, place, (box, within) =>
    boxElement(roundedBox(box), within, fill(box, within)),
  );
}
