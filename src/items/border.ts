/** A border, which lies inside its box, and an outline, which lies outside. */
import type { Checks, FieldChecks } from '../display-list/field-checks.js';
import { dataOfShape, pathFigure, type Figure } from '../display-list/figure.js';
import {
  BORDER_STYLES,
  type BorderPrimitive,
  type OutlinePrimitive,
} from '../display-list/primitives.js';
import { BOX_COLUMNS } from '../display-list/table/columns.js';
import { boxOf, widen, type Point } from '../geometry/box.js';
import {
  fourOf,
  inset,
  mapFour,
  shapeContains,
  shapeOf,
  type Four,
  type RoundedBox,
  type RoundedRect,
} from '../geometry/rounded-box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { painters } from './painters.js';
import { BOX } from './rect.js';

/** Returns the thickness of each side. As in CSS, it is 0 if the style is `none` or `hidden`. */
export function thicknessOf(item: BorderPrimitive | OutlinePrimitive): Four<number> {
  const styles = fourOf(item.style ?? 'solid');
  return mapFour(fourOf(item.thickness ?? 1), (thickness, side) =>
    styles[side] === 'none' || styles[side] === 'hidden' ? 0 : thickness,
  );
}

export function ringContains(rect: RoundedRect, widths: Four<number>, point: Point): boolean {
  const shape = shapeOf(rect);
  return shapeContains(shape, point) && !shapeContains(inset(shape, widths), point);
}

/** Returns the ring of the given widths along the inside of a shape's edge. */
export function ringFigure(shape: RoundedBox, widths: Four<number>): Figure {
  return pathFigure(dataOfShape(shape) + dataOfShape(inset(shape, widths)), {
    fillRule: 'evenodd',
  });
}

const edging = ({ radius, sides, length, color, oneOf }: FieldChecks): Checks => ({
  radius,
  thickness: sides(length),
  color: sides(color),
  style: sides(oneOf(BORDER_STYLES)),
});

export const border: LeafKind<BorderPrimitive> = {
  ...BOX,
  type: 'border',
  fields: (is) => ({ required: is.box, optional: edging(is) }),
  hits: (item, point) => ringContains(item, thicknessOf(item), point),
  figures: (item) => [ringFigure(shapeOf(item), thicknessOf(item))],
  code: painters,
  paint: (brush, item) => painters.code!.paintBorder(brush, item),
};

export const outline: LeafKind<OutlinePrimitive> = {
  type: 'outline',
  fields: (is) => ({ required: is.box, optional: { ...edging(is), offset: is.coordinate } }),
  columns: BOX_COLUMNS,
  bounds: (item) => widen(boxOf(item), Math.max(...thicknessOf(item)) + (item.offset ?? 0)),
  figures(item) {
    const widths = thicknessOf(item);
    const outwards = mapFour(widths, (width) => -width - (item.offset ?? 0));
    return [ringFigure(inset(shapeOf(item), outwards), widths)];
  },
  code: painters,
  paint: (brush, item) => painters.code!.paintBorder(brush, item),
};
