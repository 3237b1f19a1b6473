/**
 * Tile textures for a worker in which transferring a canvas blocks on the main thread (see
 * `canvas-reserve.ts`). A tile is drawn on a pooled canvas, which serves as its texture until an
 * ImageBitmap copy is ready.
 */
import { rectOf, type Box } from '../../../geometry/box.js';
import { TILE_SIZE } from '../../plan.js';
import { MAX_LOANS, newCanvasWaits } from './canvas-reserve.js';
import { CanvasSurface, type CanvasResources, type CanvasTexture } from './canvas-surface.js';

/** Every tile uses a canvas of this one size. */
const CANVAS = { width: TILE_SIZE, height: TILE_SIZE };

let loans = 0;

export function canLend(bounds: Box): boolean {
  const { width, height } = rectOf(bounds);
  if (loans >= MAX_LOANS || width > CANVAS.width || height > CANVAS.height) return false;
  return newCanvasWaits();
}

/** Draws on a pooled canvas. The caller must release the surface that is returned. */
export function drawPooled(
  resources: CanvasResources,
  bounds: Box,
  draw: (surface: CanvasSurface) => void,
): CanvasSurface {
  const { width, height } = rectOf(bounds);
  const context = resources.pool.take({
    width: Math.max(width, CANVAS.width),
    height: Math.max(height, CANVAS.height),
  });
  const surface = new CanvasSurface(context, bounds, resources);
  // The clip makes edges antialias as they would on a canvas of the tile's own size.
  context.save();
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  draw(surface);
  context.restore();
  return surface;
}

export function lentTexture(
  resources: CanvasResources,
  bounds: Box,
  draw: (surface: CanvasSurface) => void,
): CanvasTexture {
  const { width, height } = rectOf(bounds);
  const surface = drawPooled(resources, bounds, draw);
  const { context } = surface;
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
