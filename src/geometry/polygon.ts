/** Convex polygons, and cutting them with half-planes. */
import { EMPTY, isEmpty, type Box, type Point } from './box.js';

export type Polygon = readonly Point[];

/** The points where `a·x + b·y + c` is 0 or more. */
export type HalfPlane = readonly [a: number, b: number, c: number];

export function valueAt([a, b, c]: HalfPlane, { x, y }: Point): number {
  return a * x + b * y + c;
}

/** Where `first` is at least `second`. */
export function excess(first: HalfPlane, second: HalfPlane): HalfPlane {
  return [first[0] - second[0], first[1] - second[1], first[2] - second[2]];
}

export function cornersOf(box: Box): Polygon {
  if (isEmpty(box)) return [];
  const { minX, minY, maxX, maxY } = box;
  return [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
}

export function cut(polygon: Polygon, plane: HalfPlane): Polygon {
  const kept: Point[] = [];
  polygon.forEach((from, index) => {
    const to = polygon[(index + 1) % polygon.length]!;
    const start = valueAt(plane, from);
    const end = valueAt(plane, to);
    if (start >= 0) kept.push(from);
    if (start >= 0 === end >= 0) return;
    const along = start / (start - end);
    kept.push({ x: from.x + (to.x - from.x) * along, y: from.y + (to.y - from.y) * along });
  });
  return kept;
}

export function boundsOf(polygon: Polygon): Box {
  return polygon.reduce(
    (box, { x, y }) => ({
      minX: Math.min(box.minX, x),
      minY: Math.min(box.minY, y),
      maxX: Math.max(box.maxX, x),
      maxY: Math.max(box.maxY, y),
    }),
    EMPTY,
  );
}
