/** Cubic Bézier curves. */
import type { Box } from './box.js';

/** The x and y of the start, of the two control points, and of the end. */
export type Cubic = readonly [number, number, number, number, number, number, number, number];

export function hullOf([x0, y0, x1, y1, x2, y2, x3, y3]: Cubic): Box {
  return {
    minX: Math.min(x0, x1, x2, x3),
    minY: Math.min(y0, y1, y2, y3),
    maxX: Math.max(x0, x1, x2, x3),
    maxY: Math.max(y0, y1, y2, y3),
  };
}

/** Returns the extreme values that one coordinate of a curve has between the curve's ends. */
export function turnsOf(p0: number, p1: number, p2: number, p3: number): number[] {
  const [a, b, c] = [p3 - p0 + 3 * (p1 - p2), p0 - p1 + (p2 - p1), p1 - p0];
  // This form of the roots holds when `a` is 0, as it is for a quadratic curve.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c));
  return [q / a, c / q]
    .filter((t) => t > 0 && t < 1)
    .map((t) => p0 + t * (3 * c + t * (3 * b + t * a)));
}

export function halves([x0, y0, x1, y1, x2, y2, x3, y3]: Cubic): [Cubic, Cubic] {
  const [ax, ay, bx, by] = [(x0 + x1) / 2, (y0 + y1) / 2, (x1 + x2) / 2, (y1 + y2) / 2];
  const [cx, cy] = [(x2 + x3) / 2, (y2 + y3) / 2];
  const [dx, dy, ex, ey] = [(ax + bx) / 2, (ay + by) / 2, (bx + cx) / 2, (by + cy) / 2];
  const [x, y] = [(dx + ex) / 2, (dy + ey) / 2];
  return [
    [x0, y0, ax, ay, dx, dy, x, y],
    [x, y, ex, ey, cx, cy, x3, y3],
  ];
}

/** Returns an upper bound on the distance between the curve and its chord. */
export function bulgeOf([x0, y0, x1, y1, x2, y2, x3, y3]: Cubic): number {
  const first = Math.abs(x0 - x1 + (x2 - x1)) + Math.abs(y0 - y1 + (y2 - y1));
  const second = Math.abs(x1 - x2 + (x3 - x2)) + Math.abs(y1 - y2 + (y3 - y2));
  return Math.max(first, second) * 0.75;
}

/** The nodes and weights of five-point Gauss–Legendre quadrature, from 0 to 1. */
const GAUSS = [
  [0.046910077030668, 0.1184634425280945],
  [0.2307653449471585, 0.2393143352496832],
  [0.5, 0.2844444444444444],
  [0.7692346550528415, 0.2393143352496832],
  [0.953089922969332, 0.1184634425280945],
] as const;

function roughLength([x0, y0, x1, y1, x2, y2, x3, y3]: Cubic): number {
  let length = 0;
  for (const [t, weight] of GAUSS) {
    const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
    const dx = a * (x1 - x0) + b * (x2 - x1) + c * (x3 - x2);
    const dy = a * (y1 - y0) + b * (y2 - y1) + c * (y3 - y2);
    length += 3 * weight * Math.sqrt(dx * dx + dy * dy);
  }
  return length;
}

/** Returns the curve's length to within about `tolerance`, subdividing at most `depth` times. */
export function lengthOf(curve: Cubic, tolerance: number, depth = 10): number {
  const [first, second] = halves(curve);
  const finer = roughLength(first) + roughLength(second);
  if (depth === 0 || !(Math.abs(finer - roughLength(curve)) > tolerance)) return finer;
  return lengthOf(first, tolerance, depth - 1) + lengthOf(second, tolerance, depth - 1);
}
