/** The `rect`, `clear` and `hit-area` items. */
import { rgbaOf } from '../display-list/color.js';
import { dataOfShape, pathFigure, type Figure } from '../display-list/figure.js';
import type {
  ClearPrimitive,
  HitAreaPrimitive,
  RectPrimitive,
  Speck,
} from '../display-list/primitives.js';
import type { ShapeStyle } from '../display-list/shapes.js';
import { BOX_COLUMNS } from '../display-list/table/columns.js';
import { boxOf, intersect, isEmpty, type Box, type Point } from '../geometry/box.js';
import { isAxisAligned, transformBox, translation, type Matrix } from '../geometry/matrix.js';
import { rectContains, shapeOf, type RoundedRect } from '../geometry/rounded-box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import type { RunBrush } from '../render/raster/run-brush.js';

/**
 * A rounded rectangle whose width plus height is below this is drawn whole, without first being cut
 * to the surface.
 */
const SMALL = 4096;

/** Returns a rounded rectangle's outline as path data, relative to its top left. */
export function dataOfRect({ width, height, radius }: RoundedRect): string {
  return dataOfShape(shapeOf({ x: 0, y: 0, width, height, radius }));
}

/** What the kinds that fill their rounded rectangle have in common. */
export const BOX = {
  columns: BOX_COLUMNS,
  bounds: boxOf,
  boundsUnder: (item: RoundedRect, matrix: Matrix): Box | undefined =>
    !item.radius || isAxisAligned(matrix) ? transformBox(matrix, boxOf(item)) : undefined,
  figures: (item: RoundedRect): Figure[] => [
    pathFigure(dataOfRect(item), {}, translation(item.x, item.y)),
  ],
  hits: rectContains,
  snapped: true,
};

function fillRect(brush: RunBrush, item: RoundedRect, color: string): void {
  const context = brush.forShapes(color);
  const { scale } = brush;
  const { radius } = item;
  if (!radius) {
    const box = intersect(brush.place(boxOf(item)), brush.area);
    if (!isEmpty(box))
      context.fillRect(box.minX, box.minY, box.maxX - box.minX, box.maxY - box.minY);
  } else if (
    typeof radius === 'number' &&
    scale.x === scale.y &&
    (item.width + item.height) * scale.x < SMALL
  ) {
    const { minX, minY, maxX, maxY } = brush.place(boxOf(item));
    context.beginPath();
    context.roundRect(minX, minY, maxX - minX, maxY - minY, radius * scale.x);
    context.fill();
  } else {
    brush.trace(brush.shape(boxOf(item), radius)).fill();
  }
}

/** Up to this many pixels a side, a square-cornered rectangle is filled faster by script. */
const MAX_SPECK_SIDE = 4;

function speckOf(item: RectPrimitive, scale: Point): Speck | undefined {
  const { x, y, width, height, radius } = item;
  const [across, down] = [width * scale.x, height * scale.y];
  const tiny = across < 1 || down < 1 || (!radius && Math.max(across, down) <= MAX_SPECK_SIDE);
  if (!tiny) return undefined;
  // Sum the areas of the boxes around the corners. Rounding removes the same fraction of each.
  let corners = 0;
  if (typeof radius === 'number') corners = Math.min(radius * 2, width, height) ** 2;
  else if (radius) for (const { x, y } of shapeOf(item).corners) corners += x * y;
  const share = 1 - ((1 - Math.PI / 4) * corners) / (width * height);
  return { minX: x, minY: y, maxX: x + width, maxY: y + height, share, color: rgbaOf(item.color) };
}

export const rect: LeafKind<RectPrimitive> = {
  ...BOX,
  type: 'rect',
  fields: (is) => ({
    required: is.box,
    optional: { color: is.color, radius: is.radius, ...is.shapeStyle },
    together({ color, fill, stroke }) {
      if (!(color ?? fill ?? stroke))
        throw is.problem('color', 'must be given, unless there is a fill or a stroke');
    },
  }),
  resolve(item) {
    const { fill, stroke } = item as ShapeStyle;
    if (!fill && !stroke) return item;
    return { ...item, type: 'rect-shape', fill: fill ?? item.color } as unknown as RectPrimitive;
  },
  opaqueShape: (item) => (rgbaOf(item.color)[3] === 1 ? item : undefined),
  speck: speckOf,
  tidy: true,
  paint: (brush, item) => fillRect(brush, item, item.color),
};

export const clear: LeafKind<ClearPrimitive> = {
  ...BOX,
  type: 'clear',
  fields: ({ box, radius }) => ({ required: box, optional: { radius } }),
  hits: undefined,
  erases: true,
  tidy: true,
  paint: (brush, item) => fillRect(brush, item, '#000'),
};

export const hitArea: LeafKind<HitAreaPrimitive> = {
  ...BOX,
  type: 'hit-area',
  fields: ({ box, radius }) => ({ required: box, optional: { radius } }),
};
