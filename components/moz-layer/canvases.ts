/** A canvas does not say when it is drawn on, so those in markup are looked at when a frame is awaited. */
import type { ImageLayer } from '../../src/scene/sources/image-layer.js';

const layers = new WeakMap<Element, ImageLayer>();
const drawnIn2d = new WeakSet<HTMLCanvasElement>();

export function watchCanvas(canvas: Element, layer: ImageLayer): void {
  layers.set(canvas, layer);
}

function isBlank(canvas: HTMLCanvasElement): boolean {
  const { width, height } = canvas;
  if (width * height === 0) return true;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  })!;
  try {
    context.drawImage(canvas, 0, 0);
    return !new Uint32Array(context.getImageData(0, 0, width, height).data.buffer).some(Boolean);
  } catch {
    return false; // It holds a picture of another origin.
  }
}

/** A WebGL canvas goes blank once it has been shown, and that is no change. */
export function catchUpCanvases(within: Element): void {
  for (const canvas of within.querySelectorAll<HTMLCanvasElement>('moz-layer > canvas')) {
    const layer = layers.get(canvas);
    if (!layer?.source || (!drawnIn2d.has(canvas) && isBlank(canvas))) continue;
    try {
      // Only now is it sure to have a context, which asking would otherwise give it.
      if (canvas.getContext('2d')) drawnIn2d.add(canvas);
    } catch {
      // A worker draws it.
    }
    layer.refresh();
  }
}
