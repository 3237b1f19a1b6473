import { rectOf, type Box } from '../../../geometry/box.js';
import { IS_BLINK } from '../../../platform/engine.js';
import { software, stamping } from '../../on-demand.js';
import type { Content, Texture } from '../../plan.js';
import { AllocationError, type Renderer, type RendererHost } from '../../renderer.js';
import type { Stamper } from '../../raster/stamp/stamper.js';
import { hasHardware } from '../webgl2/hardware.js';
import { canvasPool, contextOf, resize, type Context } from './canvas-pool.js';
import {
  CanvasSurface,
  taintedBitmaps,
  type CanvasResources,
  type CanvasTexture,
} from './canvas-surface.js';
import { canLend, lentTexture } from './lent-texture.js';

/** With fewer rounded rectangles, handing stamped pixels to a canvas costs more than is saved. */
const MIN_STAMPED = 100;

/** A label that has not been stamped before costs about twice what it would on a canvas. */
function stampingPays(contents: readonly Content[]): boolean {
  let gain = 0;
  for (const run of contents) {
    if (run.type !== 'run') return false;
    for (const leaf of run.leaves) gain += leaf.type !== 'rect' ? -1 : leaf.radius ? 1 : 0;
  }
  return gain >= MIN_STAMPED;
}

/** Draws with the browser's Canvas 2D, and does in software the filters and perspective it lacks. */
export class Canvas2dRenderer implements Renderer {
  readonly name = 'canvas2d';
  readonly lost = false;
  readonly resources: CanvasResources;
  #tile: Context | undefined;
  #stamper: Stamper | undefined;

  constructor(host: RendererHost) {
    this.resources = { pool: canvasPool(), host };
  }

  rasterize(bounds: Box, _plain: boolean, draw: (surface: CanvasSurface) => void): Texture {
    return canLend(bounds)
      ? lentTexture(this.resources, bounds, draw)
      : this.toBitmap(bounds, draw);
  }

  /** Returns `undefined` if stamping would not help, or if its code has not loaded yet. */
  stamp(bounds: Box, contents: readonly Content[]): Texture | undefined {
    if (!IS_BLINK || !stampingPays(contents) || hasHardware()) return undefined;
    const { code } = stamping;
    if (!code) stamping.load().catch(() => undefined);
    if (!code?.canStamp(contents)) return undefined;
    const stamper = (this.#stamper ??= new code.Stamper());
    return this.rasterize(bounds, true, (surface) => stamper.stamp(surface, contents));
  }

  toBitmap(bounds: Box, draw: (surface: CanvasSurface) => void): CanvasTexture<ImageBitmap> {
    const context = (this.#tile ??= contextOf(new OffscreenCanvas(1, 1)));
    resize(context.canvas, rectOf(bounds));
    const surface = new CanvasSurface(context, bounds, this.resources);
    draw(surface);
    let bitmap: ImageBitmap;
    try {
      bitmap = context.canvas.transferToImageBitmap();
    } catch (cause) {
      throw new AllocationError('The browser had no memory for a tile', { cause });
    }
    if (surface.tainted) {
      taintedBitmaps.add(bitmap);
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

  /** Frees the renderer's memory. The renderer can still be used afterwards. */
  dispose(): void {
    this.resources.pool.clear();
    this.#stamper?.dispose();
    this.#stamper = undefined;
    software.code?.dropSpareMemory();
    if (this.#tile) resize(this.#tile.canvas, { width: 0, height: 0 });
    this.#tile = undefined;
  }
}
