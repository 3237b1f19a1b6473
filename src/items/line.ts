import { rgbaOf } from '../display-list/color.js';
import { boxFigure } from '../display-list/figure.js';
import { LINE_STYLES, type LinePrimitive } from '../display-list/primitives.js';
import { SEGMENT_COLUMNS } from '../display-list/table/columns.js';
import { areaOf, contains, type Box } from '../geometry/box.js';
import { inverseTransformPoint, transformBox, type Matrix } from '../geometry/matrix.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { painters } from './painters.js';

/** Returns a line as a box along the positive x axis, and the matrix that puts it in place. */
export function lineGeometry(item: LinePrimitive): { box: Box; matrix: Matrix } {
  const { x1, y1, x2, y2, thickness = 1, amplitude = thickness } = item;
  const length = Math.hypot(x2 - x1, y2 - y1);
  const [cos, sin] = length > 0 ? [(x2 - x1) / length, (y2 - y1) / length] : [1, 0];
  const half = thickness / 2 + (item.style === 'wavy' ? amplitude : 0);
  return {
    box: { minX: 0, minY: -half, maxX: length, maxY: half },
    matrix: [cos, sin, -sin, cos, x1, y1],
  };
}

export const line: LeafKind<LinePrimitive> = {
  type: 'line',
  fields: ({ coordinate, length, color, oneOf }) => ({
    required: { x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate },
    optional: { thickness: length, color, style: oneOf(LINE_STYLES), amplitude: length },
  }),
  columns: SEGMENT_COLUMNS,
  bounds(item) {
    const { box, matrix } = lineGeometry(item);
    return transformBox(matrix, box);
  },
  figures(item) {
    const { box, matrix } = lineGeometry(item);
    return [boxFigure(box, matrix)];
  },
  hits(item, point) {
    const { box, matrix } = lineGeometry(item);
    return contains(box, inverseTransformPoint(matrix, point)!);
  },
  speck(item, scale) {
    const { x1, y1, x2, y2, thickness = 1, style = 'solid', color = '#000' } = item;
    const length = Math.hypot(x2 - x1, y2 - y1);
    if (Math.max(length, thickness) * Math.max(scale.x, scale.y) >= 1) return undefined;
    const box = line.bounds(item);
    const share = (length * thickness) / areaOf(box) / (style === 'solid' ? 1 : 2);
    return { ...box, share, color: rgbaOf(color) };
  },
  code: painters,
  paint: (brush, item) => painters.code!.paintLine(brush, item),
};
