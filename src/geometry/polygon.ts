/** Convex polygons, and cutting them with half-planes. */
import { EMPTY, isEmpty, misses, type Box, type Point } from './box.js';

export type Polygon = readonly Point[];

/** The points where `a·x + b·y + c` is 0 or more. */
export type HalfPlane = readonly [a: number, b: number, c: number];

export function valueAt([a, b, c]: HalfPlane, { x, y }: Point): number {
  return a * x + b * y + c;
}

/** Returns the half-plane in which the value of `first` is at least that of `second`. */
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

export function cutToBox(polygon: Polygon, { minX, minY, maxX, maxY }: Box): Polygon {
  const sides: HalfPlane[] = [
    [1, 0, -minX],
    [-1, 0, maxX],
    [0, 1, -minY],
    [0, -1, maxY],
  ];
  return minX <= maxX ? sides.reduce(cut, polygon) : [];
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

/** Whether one of the edges of `a` has all of `b` beyond it. */
function separates(a: Polygon, b: Polygon): boolean {
  return a.some((from, index) => {
    const to = a[(index + 1) % a.length]!;
    const across = ({ x, y }: Point): number =>
      (x - from.x) * (to.y - from.y) - (y - from.y) * (to.x - from.x);
    const [own, other] = [a.map(across), b.map(across)];
    return Math.min(...other) > Math.max(...own) || Math.max(...other) < Math.min(...own);
  });
}

/** Whether two convex polygons have a point in common. Either may be a line or a point. */
export function meets(a: Polygon, b: Polygon): boolean {
  return !misses(boundsOf(a), boundsOf(b)) && !separates(a, b) && !separates(b, a);
}

/** Yields the sides of a loop, which is a list of each corner's x and y and need not be convex. */
export function* edgesOf(loop: readonly number[]): Generator<Polygon> {
  for (let at = 0; at < loop.length; at += 2) {
    yield [
      { x: loop.at(at - 2)!, y: loop.at(at - 1)! },
      { x: loop[at]!, y: loop[at + 1]! },
    ];
  }
}

/** Returns the winding number of a loop around a point. */
export function windingOf(loop: readonly number[], { x, y }: Point): number {
  let winding = 0;
  for (const [from, to] of edgesOf(loop) as Iterable<[Point, Point]>) {
    if (from.y <= y === to.y <= y) continue;
    if (from.x + ((y - from.y) / (to.y - from.y)) * (to.x - from.x) > x)
      winding += Math.sign(to.y - from.y);
  }
  return winding;
}
