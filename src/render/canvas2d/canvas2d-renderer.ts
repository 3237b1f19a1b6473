import { rectOf, type Box } from '../../geometry/box.js';
import { software } from '../on-demand.js';
import type { Texture } from '../plan.js';
import { AllocationError, type Renderer, type RendererHost } from '../renderer.js';
import { canvasPool, contextOf, resize, type Context } from './canvas-pool.js';
import {
  CanvasSurface,
  foreignBitmaps,
  type CanvasStock,
  type CanvasTexture,
} from './canvas-surface.js';
import { canLend, lentTexture } from './lent-texture.js';

/** Draws with the browser's Canvas 2D, and does in software the filters and perspective it lacks. */
export class Canvas2dRenderer implements Renderer {
  readonly name = 'canvas2d';
  readonly lost = false;
  readonly stock: CanvasStock;
  #tile: Context | undefined;

  constructor(host: RendererHost) {
    this.stock = { pool: canvasPool(), host };
  }

  rasterize(bounds: Box, _plain: boolean, draw: (surface: CanvasSurface) => void): Texture {
    return canLend(bounds) ? lentTexture(this.stock, bounds, draw) : this.toBitmap(bounds, draw);
  }

  toBitmap(bounds: Box, draw: (surface: CanvasSurface) => void): CanvasTexture<ImageBitmap> {
    const context = (this.#tile ??= contextOf(new OffscreenCanvas(1, 1)));
    resize(context.canvas, rectOf(bounds));
    const surface = new CanvasSurface(context, bounds, this.stock);
    draw(surface);
    let bitmap: ImageBitmap;
    try {
      bitmap = context.canvas.transferToImageBitmap();
    } catch (cause) {
      throw new AllocationError('The browser had no memory for a tile', { cause });
    }
    if (surface.tainted) {
      foreignBitmaps.add(bitmap);
      this.#tile = undefined;
    }
    return {
      source: bitmap,
      width: bitmap.width,
      height: bitmap.height,
      close: () => bitmap.close(),
    };
  }

  textureOf(bitmap: ImageBitmap): Texture {
    const { width, height } = bitmap;
    return { source: bitmap, width, height, close: () => undefined } as CanvasTexture;
  }

  present(screen: CanvasSurface, draw: (surface: CanvasSurface) => void): void {
    draw(screen);
  }

  /** It can be used again afterwards. */
  dispose(): void {
    this.stock.pool.clear();
    software.code?.dropSpareMemory();
    if (this.#tile) resize(this.#tile.canvas, { width: 0, height: 0 });
    this.#tile = undefined;
  }
}
