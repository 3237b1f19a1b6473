/**
 * The ellipse and the filled or stroked rectangle. Their paths are relative to the top left of
 * their box, so shapes of one size share a path.
 */
import { pathDataOf } from '../display-list/paths.js';
import {
  inViewUnits,
  type EllipsePrimitive,
  type RectShapePrimitive,
  type ShapeStyle,
} from '../display-list/shapes.js';
import { BOX_COLUMNS } from '../display-list/table/columns.js';
import { EMPTY, type Rect } from '../geometry/box.js';
import { isAxisAligned, transformBox } from '../geometry/matrix.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { dataOfRect } from './rect.js';
import { shapeKind } from './shape.js';

/**
 * Makes the kind for a shape in a box. `share` approximates both the fraction of the box that the
 * shape fills, and the ratio of their perimeters.
 */
function boxShapeKind<Item extends ShapeStyle & Rect>(
  share: number,
  dataOf: (item: Item) => string,
): Omit<LeafKind<Item>, 'type'> {
  // As in SVG, a shape with no width or no height is not stroked either.
  const isFlat = ({ width, height }: Item): boolean => width === 0 || height === 0;
  const kind = shapeKind<Item>({
    boxed: true,
    path: (item) => pathDataOf(isFlat(item) ? '' : dataOf(item)),
    measure: (item) => ({
      bounds: isFlat(item) ? EMPTY : { minX: 0, minY: 0, maxX: item.width, maxY: item.height },
      area: item.width * item.height * share,
      length: (item.width + item.height) * 2 * share,
    }),
  });
  return {
    ...kind,
    // A paint may be given in the item's coordinates, so the item cannot be drawn from another origin.
    columns: { ...BOX_COLUMNS, moved: undefined },
    boundsUnder: (item, matrix) =>
      isAxisAligned(matrix) && !inViewUnits(item)
        ? transformBox(matrix, kind.bounds(item))
        : undefined,
  };
}

export const ellipse: LeafKind<EllipsePrimitive> = {
  ...boxShapeKind<EllipsePrimitive>(Math.PI / 4, ({ width, height }) => {
    // As in SVG, the path starts at the rightmost point, which is where its dashes start.
    const arc = `A${width / 2} ${height / 2} 0 0 1 `;
    return `M${width} ${height / 2}${arc}0 ${height / 2}${arc}${width} ${height / 2}Z`;
  }),
  type: 'ellipse',
  fields: (is) => ({ required: is.box, optional: is.shapeStyle }),
};

/** A `rect` item with a fill or a stroke becomes this. */
export const rectShape: LeafKind<RectShapePrimitive> = {
  ...boxShapeKind<RectShapePrimitive>(1, dataOfRect),
  type: 'rect-shape',
};
