/** Helpers that create, paint and free 2D canvases. */
import type { Size } from '../geometry/size.js';

export function screenColorSpace(): PredefinedColorSpace {
  return matchMedia('(color-gamut: p3)').matches ? 'display-p3' : 'srgb';
}

/**
 * Makes a canvas in main memory. An accelerated one would lose its pixels if the GPU process died.
 */
export function blankCanvas(
  document: Document,
  { width, height }: Size,
  colorSpace?: PredefinedColorSpace,
): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true, colorSpace })!;
  context.imageSmoothingQuality = 'high';
  return context;
}

/** Replaces all of a canvas's pixels with `source`, scaled to fit. */
export function repaint(context: CanvasRenderingContext2D, source: CanvasImageSource): void {
  const { width, height } = context.canvas;
  context.clearRect(0, 0, width, height);
  context.drawImage(source, 0, 0, width, height);
}

export function paintCanvas(
  document: Document,
  source: CanvasImageSource,
  size: Size,
): HTMLCanvasElement {
  const context = blankCanvas(document, size, screenColorSpace());
  repaint(context, source);
  return context.canvas;
}

/** Frees a canvas's memory now, without waiting for garbage collection. */
export function freeCanvas(canvas: HTMLCanvasElement | OffscreenCanvas): void {
  canvas.width = canvas.height = 0;
}
