export interface Size {
  /** The horizontal size. */
  readonly width: number;
  /** The vertical size. */
  readonly height: number;
}

/**
 * Scales a size, to at least one pixel each way. By default it is rounded as a browser rounds a
 * picture's box.
 */
export function scaleSize(size: Size, scale: number, round = Math.round): Size {
  return {
    width: Math.max(1, round(size.width * scale)),
    height: Math.max(1, round(size.height * scale)),
  };
}

export function covers(outer: Size, inner: Size): boolean {
  return outer.width >= inner.width && outer.height >= inner.height;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

export function area(size: Size): number {
  return size.width * size.height;
}

/** The memory that a picture of this size takes as 8-bit RGBA. */
export function rgbaBytes(size: Size): number {
  return area(size) * 4;
}
