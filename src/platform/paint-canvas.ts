import type { Size } from '../geometry/size.js';

export function screenColorSpace(): PredefinedColorSpace {
  return matchMedia('(color-gamut: p3)').matches ? 'display-p3' : 'srgb';
}

/** A canvas in main memory: an accelerated one would lose its pixels with the GPU process. */
export function paintCanvas(
  document: Document,
  source: CanvasImageSource,
  { width, height }: Size,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', {
    willReadFrequently: true,
    colorSpace: screenColorSpace(),
  })!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(source, 0, 0, width, height);
  return canvas;
}
