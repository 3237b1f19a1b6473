/**
 * Makes the canvases that show a finished picture. Chromium keeps three copies of a 2D canvas that
 * it has shown, but for a `bitmaprenderer` canvas it keeps little more than the bitmap.
 *
 * However, the browser's compositor frees its copy of a bitmap only when the canvas is
 * garbage-collected or shows another bitmap. A page that scrolls through photos makes too little
 * garbage to be collected often, so these canvases are reused.
 */
import { IS_BLINK } from './engine.js';
import { freeCanvas, paintCanvas } from './paint-canvas.js';

/** The most spare canvases to track. Any others are left to the garbage collector. */
const MAX_SPARE = 64;

const inUse = new WeakMap<HTMLCanvasElement, ImageBitmapRenderingContext>();
const spare = new Set<WeakRef<HTMLCanvasElement>>();

function takeSpare(document: Document): HTMLCanvasElement | undefined {
  for (const reference of spare) {
    const canvas = reference.deref();
    // Skip a canvas that still has a parent: an element may remove its old picture later.
    if (canvas && (canvas.parentNode || canvas.ownerDocument !== document)) continue;
    spare.delete(reference);
    if (canvas) return canvas;
  }
  return undefined;
}

/** Returns a canvas that shows `bitmap`. It consumes the bitmap, which must be in main memory. */
export function bitmapCanvas(document: Document, bitmap: ImageBitmap): HTMLCanvasElement {
  const { width, height } = bitmap;
  if (!IS_BLINK) {
    const canvas = paintCanvas(document, bitmap, bitmap);
    bitmap.close();
    return canvas;
  }
  const canvas = takeSpare(document) ?? document.createElement('canvas');
  const context = Object.assign(canvas, { width, height }).getContext('bitmaprenderer')!;
  context.transferFromImageBitmap(bitmap);
  inUse.set(canvas, context);
  return canvas;
}

/**
 * Frees a canvas, and keeps it for reuse if it came from `bitmapCanvas`. The caller must not touch
 * it again.
 */
export function retireCanvas(canvas: HTMLCanvasElement): void {
  // Transferring null replaces the bitmap with a blank of the canvas's size, so shrink the canvas
  // first. At 0×0 the bitmap would not be replaced at all.
  canvas.width = canvas.height = 1;
  inUse.get(canvas)?.transferFromImageBitmap(null);
  freeCanvas(canvas);
  if (!inUse.delete(canvas)) return;
  spare.add(new WeakRef(canvas));
  for (const oldest of spare) if (spare.size > MAX_SPARE) spare.delete(oldest);
}
