/** Shapes and clips as canvas paths. */
import { grow, intersect, isEmpty, type Box } from '../../geometry/box.js';
import type { HalfPlane, Polygon } from '../../geometry/polygon.js';
import { isSquare, type RoundedBox } from '../../geometry/rounded-box.js';

export function traceBox(path: CanvasPath, { minX, minY, maxX, maxY }: Box): void {
  path.rect(minX, minY, maxX - minX, maxY - minY);
}

export function traceShape(path: CanvasPath, shape: RoundedBox): void {
  const { minX, minY, maxX, maxY, corners } = shape;
  if (isEmpty(shape)) return;
  if (isSquare(shape)) traceBox(path, shape);
  else path.roundRect(minX, minY, maxX - minX, maxY - minY, [...corners]);
}

/**
 * Traces a shape clockwise from the start of its top side. Browsers differ in where `roundRect`
 * starts, which would shift the dashes.
 */
export function traceFromTop(
  path: CanvasPath,
  { minX, minY, maxX, maxY, corners }: RoundedBox,
): void {
  path.moveTo(minX + corners[0].x, minY);
  for (const index of [1, 2, 3, 0]) {
    const { x, y } = corners[index]!;
    const start = ((index + 2) * Math.PI) / 2;
    path.ellipse(
      index % 3 ? maxX - x : minX + x,
      index < 2 ? minY + y : maxY - y,
      x,
      y,
      0,
      start,
      start + Math.PI / 2,
    );
  }
  path.closePath();
}

export function tracePolygon(path: CanvasPath, polygon: Polygon): void {
  polygon.forEach(({ x, y }, index) => (index === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
  path.closePath();
}

/**
 * Moves a shape's far edges closer, to suit a canvas's 32-bit floats. It is unchanged within
 * `area`.
 */
export function trimmed(shape: RoundedBox, area: Box): RoundedBox {
  const margin = Math.max(...shape.corners.flatMap(({ x, y }) => [x, y])) * 2 + 2;
  return { ...intersect(shape, grow(area, margin)), corners: shape.corners };
}

/**
 * Traces the pixels of `area` whose centres are in all the half-planes. A pixel whose centre is
 * exactly on an edge belongs to only one side of that edge.
 */
export function traceRows(path: CanvasPath, planes: readonly HalfPlane[], area: Box): void {
  for (let y = area.minY; y < area.maxY; y++) {
    let [left, right] = [area.minX, area.maxX];
    for (const [a, b, c] of planes) {
      const rest = b * (y + 0.5) + c;
      const edge = Math.ceil(-rest / a - 0.5);
      if (a > 0) left = Math.max(left, edge);
      else if (a < 0) right = Math.min(right, edge);
      else if (rest < 0 || (rest === 0 && b < 0)) right = left;
    }
    if (right > left) path.rect(left, y, right - left, 1);
  }
}
