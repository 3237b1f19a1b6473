/** Boxes with elliptical corners, by the rules of CSS's `border-radius`. */
import { boxOf, contains, encloses, overlaps, type Box, type Point, type Rect } from './box.js';

/** A circle's radius, or an ellipse's horizontal and vertical ones. */
export type Corner = number | readonly [x: number, y: number];

/** One radius for all corners, or one to four corners clockwise from the top left, as in CSS. */
export type Radius = number | readonly Corner[];

/** One value for all sides, or one to four clockwise from the top, as in CSS. */
export type Sides<Value> = Value | readonly Value[];

export type Four<Value> = readonly [Value, Value, Value, Value];

export interface RoundedRect extends Rect {
  /**
   * Rounds the corners: one radius, or up to four clockwise from the top left, each a number or an
   * `[x, y]` pair. The default is 0.
   */
  readonly radius?: Radius;
}

export interface RoundedBox extends Box {
  /** The corners' radii, clockwise from the top left. Neighbouring corners never overlap. */
  readonly corners: Four<Point>;
}

const SQUARE: Point = { x: 0, y: 0 };

export function fourOf<Value>(sides: Sides<Value>): Four<Value> {
  const list = (Array.isArray(sides) ? sides : [sides]) as [Value, Value?, Value?, Value?];
  const [first, second = first, third = first, fourth = second] = list;
  return [first, second, third, fourth];
}

export function mapFour<From, To>(
  four: Four<From>,
  change: (value: From, index: number) => To,
): Four<To> {
  return four.map(change) as unknown as Four<To>;
}

/** If the corners are too large for the box, they all shrink by the same factor, as in CSS. */
function withCorners({ minX, minY, maxX, maxY }: Box, given: Four<Point>): RoundedBox {
  const [a, b, c, d] = given;
  const fit = Math.min(
    (maxX - minX) / Math.max(a.x + b.x, c.x + d.x) || 0,
    (maxY - minY) / Math.max(a.y + d.y, b.y + c.y) || 0,
    1,
  );
  const corners = mapFour(given, ({ x, y }) =>
    x > 0 && y > 0 && fit > 0 ? { x: x * fit, y: y * fit } : SQUARE,
  );
  return { minX, minY, maxX, maxY, corners };
}

/**
 * Returns `box` with rounded corners. The radius is multiplied by `scale` to get the box's units.
 */
export function roundedBox(
  box: Box,
  radius: Radius = 0,
  scale: Point = { x: 1, y: 1 },
): RoundedBox {
  const corners = mapFour(fourOf<Corner>(radius), (corner) => {
    const [x, y] = typeof corner === 'number' ? [corner, corner] : corner;
    return { x: x * scale.x, y: y * scale.y };
  });
  return withCorners(box, corners);
}

export function shapeOf(rect: RoundedRect): RoundedBox {
  return roundedBox(boxOf(rect), rect.radius);
}

export function isSquare(shape: RoundedBox): boolean {
  return shape.corners.every(({ x }) => x === 0);
}

/** The inner edge of a border of these widths. */
export function inset(shape: RoundedBox, [top, right, bottom, left]: Four<number>): RoundedBox {
  const minX = shape.minX + left;
  const minY = shape.minY + top;
  const maxX = Math.max(minX, shape.maxX - right);
  const maxY = Math.max(minY, shape.maxY - bottom);
  const corners = mapFour(shape.corners, ({ x, y }, index) =>
    x === 0
      ? SQUARE
      : {
          x: Math.max(0, x - (index % 3 ? right : left)),
          y: Math.max(0, y - (index < 2 ? top : bottom)),
        },
  );
  return withCorners({ minX, minY, maxX, maxY }, corners);
}

/**
 * Returns a shadow's shape. A radius smaller than the spread grows less, so sharp corners stay
 * sharp.
 */
export function spread(shape: RoundedBox, distance: number): RoundedBox {
  const grown = inset(shape, fourOf(-distance));
  if (distance <= 0) return grown;
  const outset = (radius: number): number =>
    radius + distance * (radius < distance ? 1 + (radius / distance - 1) ** 3 : 1);
  const corners = mapFour(shape.corners, ({ x, y }) => ({ x: outset(x), y: outset(y) }));
  return withCorners(grown, corners);
}

function cornerBox(shape: RoundedBox, index: number): Box {
  const { x, y } = shape.corners[index]!;
  const minX = index % 3 ? shape.maxX - x : shape.minX;
  const minY = index < 2 ? shape.minY : shape.maxY - y;
  return { minX, minY, maxX: minX + x, maxY: minY + y };
}

export function shapeContains(shape: RoundedBox, point: Point): boolean {
  return (
    contains(shape, point) &&
    shape.corners.every((radius, index) => {
      const box = cornerBox(shape, index);
      if (!contains(box, point)) return true;
      const x = (point.x - (index % 3 ? box.minX : box.maxX)) / radius.x;
      const y = (point.y - (index < 2 ? box.maxY : box.minY)) / radius.y;
      return x * x + y * y <= 1;
    })
  );
}

/** Like `shapeContains`, but computes the shape only for a point that may be in a corner. */
export function rectContains(rect: RoundedRect, point: Point): boolean {
  const { x, y } = point;
  const { x: left, y: top, width, height, radius = 0 } = rect;
  if (!(x >= left && x < left + width && y >= top && y < top + height)) return false;
  const between = typeof radius === 'number' && x >= left + radius && x < left + width - radius;
  return between || shapeContains(shapeOf(rect), point);
}

/**
 * Whether `box` overlaps a rounded corner. If not, the shape acts as a plain rectangle in `box`.
 */
export function touchesCorner(shape: RoundedBox, box: Box): boolean {
  return shape.corners.some((_, index) => overlaps(cornerBox(shape, index), box));
}

export function shapeEncloses(shape: RoundedBox, box: Box): boolean {
  return encloses(shape, box) && !touchesCorner(shape, box);
}

/** Returns the larger of the two bands, vertical and horizontal, that pass between the corners. */
export function coreOf({ minX, minY, maxX, maxY, corners: [a, b, c, d] }: RoundedBox): Box {
  const [left, right] = [Math.max(a.x, d.x), Math.max(b.x, c.x)];
  const [top, bottom] = [Math.max(a.y, b.y), Math.max(c.y, d.y)];
  return (left + right) * (maxY - minY) < (top + bottom) * (maxX - minX)
    ? { minX: minX + left, minY, maxX: maxX - right, maxY }
    : { minX, minY: minY + top, maxX, maxY: maxY - bottom };
}
