/**
 * Implements `ImageContainer.draw()`. The image repeats over the whole plane of image space. A
 * subimage selects a rectangle of that plane, and sampling is clamped to its edges, so no filter
 * can read the pixels next to it.
 */
import { boxOf, intersect, isEmpty, roundOut, type Box, type Rect } from '../../../geometry/box.js';
import type { Size } from '../../../geometry/size.js';
import { freeCanvas } from '../../../platform/paint-canvas.js';
import { MAX_SURFACE_PIXELS, MAX_SURFACE_SIDE } from '../../core/surface-limits.js';
import { ImageError } from '../../image-error.js';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const FILTERS = ['nearest', 'low', 'medium', 'high'] as const;

/** `'nearest'` turns smoothing off. The other values are those of `imageSmoothingQuality`. */
export type DrawFilter = (typeof FILTERS)[number];

export interface Drawing {
  readonly context: Context;
  /** The context's transform at the time of the call. */
  readonly transform: DOMMatrix;
  readonly filter: DrawFilter;
  /** The matrix from user space to image space. */
  readonly matrix: DOMMatrix;
  readonly fill: Rect;
  readonly subimage: Rect | null | undefined;
}

/** A frame at its natural size. */
export interface Picture extends Size {
  readonly source: HTMLCanvasElement | HTMLImageElement | ImageBitmap;
}

/** How far a filter reaches, in pixels of the coarser of the image and the canvas. */
const FILTER_REACH = 3;

function invalid(message: string): ImageError {
  return new ImageError('NS_ERROR_INVALID_ARG', message);
}

export function checkRect(name: string, rect: Rect): Rect {
  const { x, y, width, height } = rect ?? {};
  if ([x, y, width, height].every(Number.isFinite) && width >= 0 && height >= 0)
    return { x, y, width, height };
  throw invalid(`${name} must have a finite x and y, and a width and height of 0 or more`);
}

/** Validates `drawing`, and returns a copy that later changes to its rectangles do not affect. */
export function checkDrawing(drawing: Drawing): Drawing {
  const { filter, matrix, fill, subimage } = drawing;
  if (!FILTERS.includes(filter))
    throw invalid(`The filter must be one of ${FILTERS.join(', ')}, not ${String(filter)}`);
  if (!matrix.is2D || !Number.isFinite(matrix.inverse().a))
    throw invalid('userSpaceToImageSpace must be a 2D matrix with an inverse');
  return {
    ...drawing,
    fill: checkRect('fill', fill),
    subimage: subimage && checkRect('subimage', subimage),
  };
}

function mapped({ x, y, width, height }: Rect, matrix: DOMMatrix): Box {
  const corners = [0, 1, 2, 3].map((n) =>
    matrix.transformPoint({ x: x + width * (n & 1), y: y + height * (n >> 1) }),
  );
  const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
  // The epsilon keeps a product that should be exact from reaching into the next pixel.
  const slack = 1e-6;
  return roundOut({
    ...{ minX: Math.min(...xs) + slack, minY: Math.min(...ys) + slack },
    ...{ maxX: Math.max(...xs) - slack, maxY: Math.max(...ys) - slack },
  });
}

function holds(outer: Box, inner: Box): boolean {
  const { minX, minY, maxX, maxY } = outer;
  return minX <= inner.minX && minY <= inner.minY && maxX >= inner.maxX && maxY >= inner.maxY;
}

const same = (a: Box, b: Box): boolean => holds(a, b) && holds(b, a);

const sizeOf = (box: Box): [number, number] => [box.maxX - box.minX, box.maxY - box.minY];

function tile(context: Context, { source }: Picture, box: Box): void {
  context.fillStyle = context.createPattern(source, 'repeat')!;
  context.fillRect(box.minX, box.minY, ...sizeOf(box));
}

/**
 * Makes a canvas that covers `box` of image space at 1:1, or smaller if no canvas is that large.
 */
function canvasOver(box: Box): [OffscreenCanvas, Context] {
  const [width, height] = sizeOf(box);
  const scale = Math.min(
    1,
    Math.sqrt(MAX_SURFACE_PIXELS / (width * height)),
    MAX_SURFACE_SIDE / Math.max(width, height),
  );
  const canvas = new OffscreenCanvas(Math.max(1, width * scale), Math.max(1, height * scale));
  const context = canvas.getContext('2d')!;
  context.scale(canvas.width / width, canvas.height / height);
  context.translate(-box.minX, -box.minY);
  return [canvas, context];
}

function cutOut(picture: Picture, box: Box): OffscreenCanvas {
  const [canvas, context] = canvasOver(box);
  tile(context, picture, box);
  return canvas;
}

/**
 * Splits one axis into up to three spans: the first pixel stretched before the cut-out, the cut-out
 * itself, and the last pixel stretched after it.
 */
function spans(
  [from, to]: [number, number],
  [start, end]: [number, number],
  pixels: number,
): (readonly [source: number, sourceLength: number, at: number, length: number])[] {
  return [
    [0, 1, from, start - from] as const,
    [0, pixels, start, end - start] as const,
    [pixels - 1, 1, end, to - end] as const,
  ].filter((span) => span[3] > 0);
}

/** Draws `part` of the plane, and extends its edge pixels to cover `needed`. */
function drawClamped(context: Context, picture: Picture, part: Box, needed: Box): void {
  const whole = boxOf({ x: 0, y: 0, ...picture });
  const cut = same(part, whole) ? undefined : cutOut(picture, part);
  const [source, { width, height }] = cut ? [cut, cut] : [picture.source, picture];
  const columns = spans([needed.minX, needed.maxX], [part.minX, part.maxX], width);
  const rows = spans([needed.minY, needed.maxY], [part.minY, part.maxY], height);
  if (columns.length + rows.length === 2) {
    // No padding is needed: a canvas already clamps to the edges when it filters a whole image.
    context.drawImage(source, part.minX, part.minY, ...sizeOf(part));
  } else {
    // The pieces are assembled on a separate canvas, where they meet on whole pixels and leave no
    // seam.
    const box = {
      ...{ minX: columns[0]![2], maxX: Math.max(needed.maxX, part.maxX) },
      ...{ minY: rows[0]![2], maxY: Math.max(needed.maxY, part.maxY) },
    };
    const [padded, padding] = canvasOver(box);
    padding.imageSmoothingEnabled = false;
    for (const [sx, sw, x, w] of columns)
      for (const [sy, sh, y, h] of rows) padding.drawImage(source, sx, sy, sw, sh, x, y, w, h);
    context.drawImage(padded, box.minX, box.minY, ...sizeOf(box));
    freeCanvas(padded);
  }
  if (cut) freeCanvas(cut);
}

/**
 * Returns the overlap of `allowed` and `reach`, or else the pixels of `allowed` nearest to `reach`.
 */
function sampled(allowed: Box, reach: Box): Box {
  const { minX, minY, maxX, maxY } = intersect(allowed, reach);
  const [x, y] = [Math.min(minX, allowed.maxX - 1), Math.min(minY, allowed.maxY - 1)];
  return { minX: x, minY: y, maxX: Math.max(maxX, x + 1), maxY: Math.max(maxY, y + 1) };
}

export function drawImage(picture: Picture, drawing: Drawing): void {
  const { context, transform, filter, matrix, fill, subimage } = drawing;
  const needed = mapped(fill, matrix);
  const whole = boxOf({ x: 0, y: 0, ...picture });
  const allowed = subimage ? roundOut(boxOf(subimage)) : holds(whole, needed) ? whole : undefined;
  if (fill.width * fill.height === 0 || isEmpty(needed) || (allowed && isEmpty(allowed))) return;
  const { a, b, c, d } = matrix.multiply(transform.inverse());
  const coarseness = Math.max(1, Math.hypot(a, b), Math.hypot(c, d)) || 1;
  const reach = roundOut(needed, Math.ceil(FILTER_REACH * coarseness));

  context.save();
  try {
    context.setTransform(transform);
    const outline = new Path2D();
    outline.rect(fill.x, fill.y, fill.width, fill.height);
    context.clip(outline);
    context.setTransform(transform.multiply(matrix.inverse()));
    context.imageSmoothingEnabled = filter !== 'nearest';
    if (filter !== 'nearest') context.imageSmoothingQuality = filter;
    if (!allowed || (holds(allowed, reach) && !holds(whole, reach))) tile(context, picture, reach);
    else {
      const uncut = same(allowed, whole) || holds(allowed, reach);
      drawClamped(context, picture, uncut ? whole : sampled(allowed, reach), needed);
    }
  } finally {
    context.restore();
  }
}
