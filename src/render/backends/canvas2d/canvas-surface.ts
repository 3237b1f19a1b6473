/** The Canvas 2D renderer's `Surface`, which draws, clips, warps and filters on one canvas. */
import {
  areaOf,
  grow,
  intersect,
  isEmpty,
  overlaps,
  rectOf,
  translate,
  type Box,
} from '../../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../../geometry/matrix.js';
import { affineOf, type Projection } from '../../../geometry/projection.js';
import { software } from '../../on-demand.js';
import { fillPath } from '../../raster/path-shapes.js';
import type { Blend, FilterStep, PlacedClip, PlacedTexture, Texture } from '../../plan.js';
import type { Pool } from '../../pool.js';
import type { Clipping, RendererHost, Surface } from '../../renderer.js';
import type { Context } from './canvas-pool.js';
import { traceBox, traceRows, traceShape, trimmed } from '../../raster/trace.js';

export interface CanvasTexture<Source = ImageBitmap | OffscreenCanvas> extends Texture {
  /** The source may be larger than the texture, which is then its top left part. */
  readonly source: Source;
}

/** What the surfaces of one renderer share. */
export interface CanvasResources {
  readonly pool: Pool<Context>;
  readonly host: RendererHost;
}

type SoftClip = Extract<PlacedClip, { shape: unknown }>;

const MAX_KEPT_PIXELS = 256 * 256;

const OPERATIONS: Partial<Record<Blend, GlobalCompositeOperation>> = {
  normal: 'source-over',
  'plus-lighter': 'lighter',
};

const operationOf = (blend: Blend): GlobalCompositeOperation =>
  OPERATIONS[blend] ?? (blend as GlobalCompositeOperation);

/** Bitmaps of another origin. A canvas that draws one can never be read again. */
export const taintedBitmaps = new WeakSet<CanvasTexture['source']>();

export class CanvasSurface implements Surface {
  readonly context: Context;
  readonly bounds: Box;
  /** Whether the canvas holds pixels from another origin, and so cannot be read. */
  tainted = false;
  readonly #stock: CanvasResources;

  /** Clears the canvas. Its top left corner then corresponds to that of `bounds`. */
  constructor(context: Context, bounds: Box, resources: CanvasResources) {
    this.context = context;
    this.bounds = bounds;
    this.#stock = resources;
    context.resetTransform();
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  }

  create(bounds: Box): CanvasSurface {
    return this.sibling(this.#stock.pool.take(rectOf(bounds)), bounds);
  }

  /** Returns a surface on a canvas that the caller owns. That surface must not be released. */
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

  /** Maps this surface's bounds, with a small margin, back through `matrix`. */
  areaUnder(matrix: Matrix): Box {
    return transformBox(invert(matrix) ?? IDENTITY, grow(this.bounds, 2));
  }

  /**
   * Chromium does not antialias the clips of an OffscreenCanvas, so `clip()` is used only for whole
   * pixels. Content with a soft clip is drawn on a separate surface, and masked. That also measured
   * as fast as drawing the middle directly and masking only the corners, and several times faster
   * for small shapes.
   */
  clipped({ clips, bounds, readsBack }: Clipping, draw: (surface: CanvasSurface) => void): void {
    if (clips.length === 0) return draw(this);
    const area = intersect(bounds, this.bounds);
    if (isEmpty(area)) return;
    const soft = clips.filter((clip) => 'shape' in clip);
    this.context.save();
    for (const clip of clips) if (!('shape' in clip)) this.#clipHard(clip, area);
    if (soft.length === 0) {
      draw(this);
    } else {
      const apart = this.create(readsBack ? this.bounds : area);
      if (readsBack) apart.drawSurface(this, 1, 'normal');
      draw(apart);
      apart.#cutTo(soft);
      if (readsBack) this.#makeRoom(soft);
      this.drawSurface(apart, 1, readsBack ? 'plus-lighter' : 'normal');
      apart.release();
    }
    this.context.restore();
  }

  /** Makes the surface opaque. */
  fill(): void {
    const { width, height } = rectOf(this.bounds);
    Object.assign(this.#begin(1), { fillStyle: '#000' }).fillRect(0, 0, width, height);
  }

  withCanvas(_bounds: Box, draw: (canvas: CanvasSurface) => void): void {
    draw(this);
  }

  drawTexture({ texture, bounds, pixelated }: PlacedTexture, opacity: number, blend?: Blend): void {
    const { source } = texture as CanvasTexture;
    const { x, y, width, height } = rectOf(bounds);
    this.tainted ||= taintedBitmaps.has(source);
    const context = this.#begin(opacity);
    context.imageSmoothingEnabled = !pixelated;
    context.imageSmoothingQuality = width * 2 < texture.width ? 'medium' : 'low';
    if (blend) context.globalCompositeOperation = operationOf(blend);
    const [left, top] = [x - this.bounds.minX, y - this.bounds.minY];
    context.drawImage(source, 0, 0, texture.width, texture.height, left, top, width, height);
    if (blend) context.globalCompositeOperation = 'source-over';
  }

  /**
   * Replaces all but `box` with a texture of the surface's size. Drawing under a clip would be
   * simpler, but a curve that a clip cuts is antialiased a little differently.
   */
  restoreAround(box: Box, texture: Texture): void {
    const { context, bounds } = this;
    context.save();
    context.beginPath();
    this.setMatrix(IDENTITY);
    traceBox(context, bounds);
    traceBox(context, intersect(box, bounds));
    context.clip('evenodd');
    context.clearRect(bounds.minX, bounds.minY, texture.width, texture.height);
    this.drawTexture({ type: 'texture', texture, bounds }, 1);
    context.restore();
  }

  drawSurface(source: CanvasSurface, opacity: number, blend: Blend): void {
    const { x, y, width, height } = rectOf(source.bounds);
    this.tainted ||= source.tainted;
    const context = this.#begin(opacity);
    context.globalCompositeOperation = operationOf(blend);
    const [left, top] = [x - this.bounds.minX, y - this.bounds.minY];
    context.drawImage(source.context.canvas, 0, 0, width, height, left, top, width, height);
    context.globalCompositeOperation = 'source-over';
  }

  drawWarped(source: CanvasSurface, projection: Projection, bounds: Box, opacity: number): void {
    const matrix = affineOf(projection);
    if (matrix || source.tainted) {
      // Pixels that cannot be read can still be drawn in patches so small that each is nearly affine.
      for (const [box, mapped] of matrix
        ? [[bounds, matrix] as const]
        : software.code!.affinePatches(projection, bounds)) {
        this.clipped({ clips: [{ box }], bounds: box }, () =>
          this.drawMapped(source, mapped, opacity),
        );
      }
      return;
    }
    const warped = this.#holding(
      software.code!.warpPixels(source.#read(), source.bounds, projection, bounds),
      bounds,
    );
    this.drawSurface(warped, opacity, 'normal');
    warped.release();
  }

  /** Draws a surface of another pixel space. `matrix` maps that space to this surface's. */
  drawMapped(source: CanvasSurface, matrix: Matrix, opacity: number): void {
    this.tainted ||= source.tainted;
    const context = this.#begin(opacity);
    this.setMatrix(multiply(matrix, translation(source.bounds.minX, source.bounds.minY)));
    context.imageSmoothingEnabled = true;
    context.imageSmoothingQuality = 'low';
    context.drawImage(source.context.canvas, 0, 0);
  }

  filter(steps: readonly FilterStep[], source: (step: FilterStep) => CanvasSurface): Surface {
    const { host } = this.#stock;
    const { bounds } = steps.at(-1)!;
    let unfiltered: CanvasSurface | undefined;
    const pixels = software.code!.runFilter(steps, host, (step) => {
      const surface = source(step);
      const read = surface.tainted ? undefined : surface.#read();
      if (!read) {
        host.problem({
          name: 'SecurityError',
          message: 'A picture from another origin needs CORS to be filtered',
        });
        if (step.op === 'paint' && !unfiltered) {
          unfiltered = this.create(bounds);
          unfiltered.drawMapped(surface, scaling(1 / step.scale.x, 1 / step.scale.y), 1);
        }
      }
      surface.release();
      return read;
    });
    return unfiltered ?? this.#holding(pixels, bounds);
  }

  #read(): ImageData {
    const { width, height } = rectOf(this.bounds);
    return this.context.getImageData(0, 0, width, height);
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

  #clipHard(clip: Exclude<PlacedClip, SoftClip>, area: Box): void {
    const { context } = this;
    context.beginPath();
    this.setMatrix(IDENTITY);
    if ('planes' in clip) traceRows(context, clip.planes, area);
    else if (overlaps(clip.box, area)) traceBox(context, intersect(clip.box, this.bounds));
    context.clip();
  }

  /** Erases what is outside the clips. */
  #cutTo(clips: readonly SoftClip[]): void {
    const { context } = this;
    context.save();
    Object.assign(context, { globalAlpha: 1, fillStyle: '#000' });
    for (const { shape, matrix, invert } of clips) {
      context.globalCompositeOperation = 'destination-in';
      if ('path' in shape) {
        fillPath(this, matrix, shape.path, shape.fillRule);
        continue;
      }
      // A canvas uses 32-bit floats, so the shape is traced from a nearby origin.
      const far = this.areaUnder(matrix);
      const [x, y] = [Math.round(far.minX), Math.round(far.minY)];
      const [visible, part] = [translate(far, -x, -y), trimmed(shape, far)];
      this.setMatrix(multiply(matrix, translation(x, y)));
      context.beginPath();
      traceShape(context, { ...part, ...translate(part, -x, -y) });
      // `destination-in` gives exactly the edge of a fill, but touches every pixel. So a large
      // surface uses `destination-out`, which touches only the pixels outside the shape.
      const erases = invert || areaOf(this.bounds) > MAX_KEPT_PIXELS;
      if (erases) context.globalCompositeOperation = 'destination-out';
      if (erases && !invert) traceBox(context, visible);
      context.fill(erases && !invert ? 'evenodd' : 'nonzero');
    }
    context.restore();
  }

  /** Erases what is inside the clips. */
  #makeRoom(clips: readonly SoftClip[]): void {
    const mask = this.create(this.bounds);
    mask.fill();
    mask.#cutTo(clips);
    this.drawSurface(mask, 1, 'destination-out');
    mask.release();
  }
}
