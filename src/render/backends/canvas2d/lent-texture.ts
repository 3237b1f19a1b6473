/**
 * Tiles for a worker in Chromium without a GPU. There, a canvas that is new, resized or transferred asks
 * the page's thread for a GPU context, and waits for the refusal. So a tile is drawn on a pooled canvas,
 * which serves as its texture until a copy is ready.
 */
import { rectOf, type Box } from '../../../geometry/box.js';
import { IS_BLINK } from '../../../platform/engine.js';
import { TILE_SIZE } from '../../plan.js';
import { hasHardware } from '../webgl2/hardware.js';
import { CanvasSurface, type CanvasStock, type CanvasTexture } from './canvas-surface.js';

/** One size serves every tile. */
const CANVAS = { width: TILE_SIZE, height: TILE_SIZE };

/** They stay in the pool afterwards. */
const MAX_LOANS = 32;

let loans = 0;

export function canLend(bounds: Box): boolean {
  const { width, height } = rectOf(bounds);
  if (loans >= MAX_LOANS || width > CANVAS.width || height > CANVAS.height) return false;
  return IS_BLINK && !('document' in globalThis) && !hasHardware();
}

export function lentTexture(
  stock: CanvasStock,
  bounds: Box,
  draw: (surface: CanvasSurface) => void,
): CanvasTexture {
  const { width, height } = rectOf(bounds);
  const context = stock.pool.take(CANVAS);
  const surface = new CanvasSurface(context, bounds, stock);
  // Edges are antialiased as on a canvas of the tile's own size.
  context.save();
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  draw(surface);
  context.restore();

  loans++;
  let closed = false;
  const letGo = (): void => {
    if ('close' in texture.source) return texture.source.close();
    loans--;
    surface.release();
  };
  const texture = {
    source: context.canvas as CanvasTexture['source'],
    width,
    height,
    close(): void {
      if (!closed) letGo();
      closed = true;
    },
  };
  createImageBitmap(context.canvas, 0, 0, width, height).then(
    (bitmap) => {
      if (closed) return bitmap.close();
      letGo();
      texture.source = bitmap;
    },
    () => undefined, // With no memory for a copy, it keeps the canvas.
  );
  return texture;
}
