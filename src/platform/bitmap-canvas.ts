/**
 * Canvases that show a finished picture. Chromium keeps three copies of a 2D canvas that it has shown, and
 * of a bitmap's canvas little more than the bitmap.
 *
 * But the compositor's copy of a bitmap goes only when its canvas is collected, or shows another. A page that
 * scrolls through photos makes too little garbage to be collected often, so those canvases are used again.
 */
import { IS_BLINK } from './engine.js';
import { freeCanvas, paintCanvas } from './paint-canvas.js';

/** Any more are only left to the collector. */
const MAX_SPARE = 64;

const inUse = new WeakMap<HTMLCanvasElement, ImageBitmapRenderingContext>();
const spare = new Set<WeakRef<HTMLCanvasElement>>();

function takeSpare(document: Document): HTMLCanvasElement | undefined {
  for (const reference of spare) {
    const canvas = reference.deref();
    // An element takes its old picture down in its own time.
    if (canvas && (canvas.parentNode || canvas.ownerDocument !== document)) continue;
    spare.delete(reference);
    if (canvas) return canvas;
  }
  return undefined;
}

/** Takes a bitmap that is in main memory. */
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

/** For any canvas that may have come from `bitmapCanvas`. The caller must not touch it again. */
export function retireCanvas(canvas: HTMLCanvasElement): void {
  // The bitmap is replaced by a blank of the canvas's size, and at no size it is not replaced at all.
  canvas.width = canvas.height = 1;
  inUse.get(canvas)?.transferFromImageBitmap(null);
  freeCanvas(canvas);
  if (!inUse.delete(canvas)) return;
  spare.add(new WeakRef(canvas));
  for (const oldest of spare) if (spare.size > MAX_SPARE) spare.delete(oldest);
}
