/**
 * A canvas fires no event when it is drawn on. So the canvases inside `<moz-layer>` elements are
 * copied again whenever a script waits for a frame or takes a snapshot.
 */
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
    return false; // The canvas is tainted, so something has been drawn on it.
  }
}

/**
 * Copies the canvases under `within` again. A blank one is skipped unless it is known to be 2D,
 * since a WebGL canvas goes blank once it has been shown.
 */
export function catchUpCanvases(within: Element): void {
  for (const canvas of within.querySelectorAll<HTMLCanvasElement>('moz-layer > canvas')) {
    const layer = layers.get(canvas);
    if (!layer?.source || (!drawnIn2d.has(canvas) && isBlank(canvas))) continue;
    try {
      // `getContext()` would create a context, so call it only on a canvas that has been drawn on.
      if (canvas.getContext('2d')) drawnIn2d.add(canvas);
    } catch {
      // The canvas was transferred to an `OffscreenCanvas`, so `getContext()` throws.
    }
    layer.refresh();
  }
}
