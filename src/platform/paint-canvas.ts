import type { Size } from '../geometry/size.js';

export function screenColorSpace(): PredefinedColorSpace {
  return matchMedia('(color-gamut: p3)').matches ? 'display-p3' : 'srgb';
}

/** A canvas in main memory: an accelerated one would lose its pixels with the GPU process. */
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

/** Gives a canvas's memory back now, and not at the next collection. */
export function freeCanvas(canvas: HTMLCanvasElement | OffscreenCanvas): void {
  canvas.width = canvas.height = 0;
}
