/** An axis-aligned rectangle by its edges. It is empty unless both maxima exceed their minima. */
export interface Box {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** A position in two dimensions. */
export interface Point {
  /** The horizontal coordinate, which increases to the right. */
  readonly x: number;
  /** The vertical coordinate, which increases downwards. */
  readonly y: number;
}

/** A rectangle, given by its top left corner and its size. */
export interface Rect {
  /** The position of the left edge. */
  readonly x: number;
  /** The position of the top edge. */
  readonly y: number;
  /** The distance from the left edge to the right. */
  readonly width: number;
  /** The distance from the top edge to the bottom. */
  readonly height: number;
}

export const EMPTY: Box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };

/** A mutable bounding box, for loops that are too long to allocate a new box in each iteration. */
export class Extent implements Box {
  minX = Infinity;
  minY = Infinity;
  maxX = -Infinity;
  maxY = -Infinity;

  /** `box` must not be empty. */
  add(box: Box): void {
    if (box.minX < this.minX) this.minX = box.minX;
    if (box.minY < this.minY) this.minY = box.minY;
    if (box.maxX > this.maxX) this.maxX = box.maxX;
    if (box.maxY > this.maxY) this.maxY = box.maxY;
  }
}

export function boxOf({ x, y, width, height }: Rect): Box {
  return { minX: x, minY: y, maxX: x + width, maxY: y + height };
}

export function isEmpty(box: Box): boolean {
  return !(box.maxX > box.minX && box.maxY > box.minY);
}

export function intersect(a: Box, b: Box): Box {
  return {
    minX: Math.max(a.minX, b.minX),
    minY: Math.max(a.minY, b.minY),
    maxX: Math.min(a.maxX, b.maxX),
    maxY: Math.min(a.maxY, b.maxY),
  };
}

export function overlaps(a: Box, b: Box): boolean {
  return (
    Math.min(a.maxX, b.maxX) > Math.max(a.minX, b.minX) &&
    Math.min(a.maxY, b.maxY) > Math.max(a.minY, b.minY)
  );
}

/** Whether there is a gap between two boxes. Boxes that only touch neither overlap nor miss. */
export function misses(a: Box, b: Box): boolean {
  return a.minX > b.maxX || a.maxX < b.minX || a.minY > b.maxY || a.maxY < b.minY;
}

export function contains(box: Box, { x, y }: Point): boolean {
  return x >= box.minX && x < box.maxX && y >= box.minY && y < box.maxY;
}

export function union(a: Box, b: Box): Box {
  if (isEmpty(a)) return b;
  if (isEmpty(b)) return a;
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

export function translate(box: Box, x: number, y: number): Box {
  return { minX: box.minX + x, minY: box.minY + y, maxX: box.maxX + x, maxY: box.maxY + y };
}

/** Grows to whole numbers, and then by `margin` more on each side. */
export function roundOut(box: Box, margin = 0): Box {
  if (isEmpty(box)) return EMPTY;
  return {
    minX: Math.floor(box.minX) - margin,
    minY: Math.floor(box.minY) - margin,
    maxX: Math.ceil(box.maxX) + margin,
    maxY: Math.ceil(box.maxY) + margin,
  };
}

/** Stands for "everywhere" where a box must be finite: far beyond 2⁴⁵, to which scenes are exact. */
export const WORLD: Box = { minX: -(2 ** 50), minY: -(2 ** 50), maxX: 2 ** 50, maxY: 2 ** 50 };

export function rectOf({ minX, minY, maxX, maxY }: Box): Rect {
  return { x: minX, y: minY, width: maxX - minX, height: maxY - minY };
}

export function areaOf(box: Box): number {
  return isEmpty(box) ? 0 : (box.maxX - box.minX) * (box.maxY - box.minY);
}

export function encloses(outer: Box, inner: Box): boolean {
  return (
    outer.minX <= inner.minX &&
    outer.minY <= inner.minY &&
    outer.maxX >= inner.maxX &&
    outer.maxY >= inner.maxY
  );
}

/** Adds a margin to each side, or shrinks the box if that is negative. An empty box stays empty. */
export function grow(box: Box, x: number, y = x): Box {
  if (isEmpty(box)) return EMPTY;
  return { minX: box.minX - x, minY: box.minY - y, maxX: box.maxX + x, maxY: box.maxY + y };
}

/** Adds a margin to each side. Unlike `grow`, this also widens a box with no width or no height. */
export function widen({ minX, minY, maxX, maxY }: Box, by: number): Box {
  if (minX > maxX || minY > maxY) return EMPTY;
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
}

/** Shrinks a box to the whole pixels that lie inside it. */
export function roundIn(box: Box): Box {
  return {
    minX: Math.ceil(box.minX),
    minY: Math.ceil(box.minY),
    maxX: Math.floor(box.maxX),
    maxY: Math.floor(box.maxY),
  };
}

/**
 * Rounds to the nearest pixel edge. A half rounds up, even if floating-point error left it short.
 */
export function nearestPixel(value: number): number {
  return Math.floor(value + 0.500001);
}

/**
 * Snaps each edge to the nearest pixel edge. A side under a pixel is left alone, lest it vanish.
 */
export function snap({ minX, minY, maxX, maxY }: Box): Box {
  const wide = maxX - minX > 0.999999;
  const tall = maxY - minY > 0.999999;
  return {
    minX: wide ? nearestPixel(minX) : minX,
    minY: tall ? nearestPixel(minY) : minY,
    maxX: wide ? nearestPixel(maxX) : maxX,
    maxY: tall ? nearestPixel(maxY) : maxY,
  };
}

/** Widens a box by too little to see, but by enough not to be rounded away by a transform. */
export function padded(box: Box): Box {
  return widen(box, Math.max(1e-4, Math.max(-box.minX, -box.minY, box.maxX, box.maxY) * 2 ** -40));
}

/**
 * Pads a box that has no width or no height, so that it is not empty. Other boxes are unchanged.
 */
export function hairline(box: Box): Box {
  return isEmpty(box) ? padded(box) : box;
}
