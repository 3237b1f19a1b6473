import { grow, intersect, isEmpty, rectOf, type Box } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { affineOf, type Projection } from '../../geometry/projection.js';
import { pathOf } from '../paths.js';
import type { Blend, FilterStep, PlacedClip, PlacedTexture, Texture } from '../plan.js';
import type { Pool } from '../pool.js';
import type { RendererHost, Surface } from '../renderer.js';
import { runFilter } from '../software/run-filter.js';
import { warpPixels } from '../software/warp.js';
import type { Context } from './canvas-pool.js';
import { traceBox, traceRows, traceShape, trimmed } from './trace.js';

export interface BitmapTexture extends Texture {
  readonly bitmap: ImageBitmap;
}

/** What the surfaces of one renderer share. */
export interface CanvasStock {
  readonly pool: Pool<Context>;
  readonly host: RendererHost;
}

const OPERATIONS: Partial<Record<Blend, GlobalCompositeOperation>> = {
  normal: 'source-over',
  'plus-lighter': 'lighter',
};

/** Bitmaps of another origin. A canvas that draws one can never be read again. */
export const foreignBitmaps = new WeakSet<ImageBitmap>();

export class CanvasSurface implements Surface {
  readonly context: Context;
  readonly bounds: Box;
  /** It holds pixels of another origin. */
  tainted = false;
  readonly #stock: CanvasStock;

  /** Clears the canvas, whose top left then stands for that of `bounds`. */
  constructor(context: Context, bounds: Box, stock: CanvasStock) {
    this.context = context;
    this.bounds = bounds;
    this.#stock = stock;
    context.resetTransform();
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  }

  create(bounds: Box): CanvasSurface {
    return this.sibling(this.#stock.pool.take(rectOf(bounds)), bounds);
  }

  /** A surface on a canvas that the caller owns, and so does not release. */
  sibling(context: Context, bounds: Box): CanvasSurface {
    return new CanvasSurface(context, bounds, this.#stock);
  }

  release(): void {
    if (this.tainted) this.context.canvas.width = 0;
    else this.#stock.pool.give(this.context);
  }

  setMatrix([a, b, c, d, e, f]: Matrix): void {
    this.context.setTransform(a, b, c, d, e - this.bounds.minX, f - this.bounds.minY);
  }

  /** What a space that `matrix` leads from shows of this surface, and a little more. */
  areaUnder(matrix: Matrix): Box {
    return transformBox(invert(matrix) ?? IDENTITY, grow(this.bounds, 2));
  }

  clipped(clips: readonly PlacedClip[], bounds: Box, draw: () => void): void {
    if (clips.length === 0) return draw();
    this.context.save();
    for (const clip of clips) this.#clip(clip, intersect(bounds, this.bounds));
    draw();
    this.context.restore();
  }

  withCanvas(_bounds: Box, draw: (canvas: CanvasSurface) => void): void {
    draw(this);
  }

  drawTexture({ texture, bounds, pixelated }: PlacedTexture, opacity: number): void {
    const { bitmap } = texture as BitmapTexture;
    const { x, y, width, height } = rectOf(bounds);
    this.tainted ||= foreignBitmaps.has(bitmap);
    const context = this.#begin(opacity);
    context.imageSmoothingEnabled = !pixelated;
    context.imageSmoothingQuality = width * 2 < bitmap.width ? 'medium' : 'low';
    context.drawImage(bitmap, x - this.bounds.minX, y - this.bounds.minY, width, height);
  }

  drawSurface(source: CanvasSurface, opacity: number, blend: Blend): void {
    const { x, y, width, height } = rectOf(source.bounds);
    this.tainted ||= source.tainted;
    const context = this.#begin(opacity);
    context.globalCompositeOperation = OPERATIONS[blend] ?? (blend as GlobalCompositeOperation);
    const [left, top] = [x - this.bounds.minX, y - this.bounds.minY];
    context.drawImage(source.context.canvas, 0, 0, width, height, left, top, width, height);
    context.globalCompositeOperation = 'source-over';
  }

  drawWarped(source: CanvasSurface, projection: Projection, bounds: Box, opacity: number): void {
    const matrix = affineOf(projection);
    if (matrix) {
      return this.clipped([{ box: bounds }], bounds, () =>
        this.drawMapped(source, matrix, opacity),
      );
    }
    const pixels = source.#read();
    if (!pixels) return;
    const warped = this.#holding(warpPixels(pixels, source.bounds, projection, bounds), bounds);
    this.drawSurface(warped, opacity, 'normal');
    warped.release();
  }

  /** Draws a surface of another pixel space, from which `matrix` leads to this one's. */
  drawMapped(source: CanvasSurface, matrix: Matrix, opacity: number): void {
    this.tainted ||= source.tainted;
    const context = this.#begin(opacity);
    this.setMatrix(multiply(matrix, translation(source.bounds.minX, source.bounds.minY)));
    context.imageSmoothingEnabled = true;
    context.imageSmoothingQuality = 'low';
    context.drawImage(source.context.canvas, 0, 0);
  }

  filter(steps: readonly FilterStep[], source: (step: FilterStep) => CanvasSurface): Surface {
    const pixels = runFilter(steps, this.#stock.host, (step) => {
      const surface = source(step);
      const read = surface.#read();
      surface.release();
      return read;
    });
    return this.#holding(pixels, steps.at(-1)!.bounds);
  }

  #read(): ImageData | undefined {
    const { width, height } = rectOf(this.bounds);
    if (!this.tainted) return this.context.getImageData(0, 0, width, height);
    this.#stock.host.problem({
      name: 'SecurityError',
      message: 'A picture from another origin needs CORS to be filtered or seen in perspective',
    });
    return undefined;
  }

  #holding(pixels: ImageData, bounds: Box): CanvasSurface {
    const surface = this.create(bounds);
    surface.context.putImageData(pixels, 0, 0);
    return surface;
  }

  #begin(opacity: number): Context {
    this.#stock.host.drawCall();
    this.context.resetTransform();
    this.context.globalAlpha = opacity;
    return this.context;
  }

  #clip(clip: PlacedClip, area: Box): void {
    const { context } = this;
    context.beginPath();
    if (!('shape' in clip)) {
      this.setMatrix(IDENTITY);
      if ('planes' in clip) traceRows(context, clip.planes, area);
      else if (!isEmpty(intersect(clip.box, area)))
        traceBox(context, intersect(clip.box, this.bounds));
      return context.clip();
    }
    const { shape, matrix, invert } = clip;
    this.setMatrix(matrix);
    const visible = this.areaUnder(matrix);
    if ('path' in shape) return context.clip(pathOf(shape.path), shape.fillRule);
    traceShape(context, trimmed(shape, visible));
    if (invert) traceBox(context, visible);
    context.clip(invert ? 'evenodd' : 'nonzero');
  }
}
