export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `size` at `scale`, by default rounded as a browser rounds a picture's box, and at least a pixel each way. */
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
