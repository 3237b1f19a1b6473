/**
 * Owns a view's canvas and the renderer that draws to it. It replaces the renderer when another is
 * wanted, the WebGL2 context is lost, or memory runs out.
 */
import {
  boxOf,
  EMPTY,
  encloses,
  isEmpty,
  overlaps,
  translate,
  union,
  type Box,
} from '../geometry/box.js';
import { sameSize, type Size } from '../geometry/size.js';
import { IS_WEBKIT_LINUX } from '../platform/engine.js';
import { contextOf, resize, type Context } from '../render/backends/canvas2d/canvas-pool.js';
import { CanvasSurface } from '../render/backends/canvas2d/canvas-surface.js';
import { Canvas2dRenderer } from '../render/backends/canvas2d/canvas2d-renderer.js';
import { webgl2 } from '../render/on-demand.js';
import { traceBox } from '../render/raster/trace.js';
import type { Content, Texture } from '../render/plan.js';
import type {
  OutputCanvas,
  Renderer,
  RendererHost,
  RendererName,
  Surface,
} from '../render/renderer.js';
import { hasHardware } from '../render/backends/webgl2/hardware.js';
import type { Needs } from './needs.js';
import type { Recovery } from './protocol.js';

/** After the WebGL2 context has been lost this many times, the view stays on Canvas 2D. */
const MAX_LOSSES = 3;

/**
 * Returns the box in which two plans differ. Returns `undefined` unless both consist only of
 * textures, with the same bounds.
 */
function changedArea(before: readonly Content[], after: readonly Content[]): Box | undefined {
  if (before.length !== after.length) return undefined;
  let changed = EMPTY;
  for (const [index, next] of after.entries()) {
    const last = before[index]!;
    if (last.type !== 'texture' || next.type !== 'texture') return undefined;
    if (!encloses(last.bounds, next.bounds) || !encloses(next.bounds, last.bounds))
      return undefined;
    const { partialRepaint, bounds } = next;
    if (partialRepaint?.of === last.texture)
      changed = union(changed, translate(partialRepaint.damage, bounds.minX, bounds.minY));
    else if (last.texture !== next.texture || last.pixelated !== next.pixelated)
      changed = union(changed, bounds);
  }
  return changed;
}

export interface OutputHost extends RendererHost {
  /** Closes every texture at once, because the renderer or its context is gone. */
  dropTextures(): void;
  recovered(recovery: Recovery): void;
}

export class Output {
  renderer: Renderer;
  readonly #software: Canvas2dRenderer;
  readonly #host: OutputHost;
  readonly #context: Context;
  /** The plan that the canvas currently shows. */
  #shown: readonly Content[] | undefined;
  #losses = 0;
  #noWebgl2 = false;

  constructor(canvas: OutputCanvas, host: OutputHost) {
    this.#host = host;
    this.#context = contextOf(canvas);
    this.renderer = this.#software = new Canvas2dRenderer(host);
    // Losing the GPU also loses an accelerated 2D canvas, and the bitmaps made from such canvases.
    canvas.addEventListener('contextrestored', () => {
      host.dropTextures();
      host.recovered({
        reason: 'context-lost',
        message: "The canvas's context was lost, and is back",
      });
      host.lost();
    });
  }

  /** Whether `choose` would try WebGL2, whose code must then have loaded. */
  takesWebgl2(wanted: RendererName | 'auto', needs: Needs): boolean {
    if (this.#noWebgl2) return false;
    if (wanted !== 'auto') return wanted === 'webgl2';
    if (needs.shaders > 0 || this.renderer.name === 'webgl2') return true;
    // Canvas 2D composites on the GPU too, so for plain tiles WebGL2 would only add two copies.
    // WebKit reports every GPU as Apple's, even one that is emulated.
    return needs.effects && !IS_WEBKIT_LINUX && hasHardware();
  }

  /** Switches to the wanted renderer if it is available, and otherwise to Canvas 2D. */
  choose(wanted: RendererName | 'auto', needs: Needs): void {
    if (this.renderer.lost) {
      this.#noWebgl2 = ++this.#losses >= MAX_LOSSES;
      this.#use(this.#software);
      this.#host.recovered({ reason: 'context-lost', message: 'The WebGL2 context was lost' });
    }
    if (!this.takesWebgl2(wanted, needs)) return this.#use(this.#software);
    if (this.renderer.name === 'webgl2') return;
    const renderer = webgl2.code!.Webgl2Renderer.open(this.#software, this.#host);
    if (renderer) return this.#use(renderer);
    this.#noWebgl2 = true;
    this.#host.recovered({
      reason: 'webgl2-unavailable',
      message: 'The browser has no WebGL2 here',
    });
  }

  /** Recovers from a failed allocation: frees all the caches, and stops using WebGL2 for good. */
  recoverFromAllocationFailure(message: string): void {
    this.#noWebgl2 = true;
    this.#host.dropTextures();
    this.#use(this.#software);
    this.#software.dispose();
    this.#host.recovered({ reason: 'allocation-failed', message });
  }

  stamp(bounds: Box, contents: readonly Content[]): Texture | undefined {
    return this.renderer === this.#software ? this.#software.stamp(bounds, contents) : undefined;
  }

  /** Updates the canvas. `draw` is given only the contents that overlap the area that changed. */
  present(
    size: Size,
    contents: readonly Content[],
    draw: (surface: Surface, part: readonly Content[]) => void,
  ): void {
    const context = this.#context;
    const { canvas } = context;
    const screen = boxOf({ x: 0, y: 0, ...size });
    const changed =
      sameSize(canvas, size) && this.#shown ? changedArea(this.#shown, contents) : undefined;
    this.#shown = undefined;
    resize(canvas, size);
    if (isEmpty(screen)) return;
    if (!changed || !isEmpty(changed)) {
      context.save();
      try {
        if (changed) {
          context.resetTransform();
          context.beginPath();
          traceBox(context, changed);
          context.clip();
        }
        const part = changed
          ? contents.filter(({ bounds }) => overlaps(bounds, changed))
          : contents;
        this.renderer.present(
          new CanvasSurface(context, screen, this.#software.resources),
          (surface) => draw(surface, part),
        );
      } finally {
        context.restore();
      }
    }
    this.#shown = contents;
    if (contents.length === 0) this.#software.dispose();
  }

  /** Draws to a new bitmap instead of the view's canvas. */
  drawApart(bounds: Box, draw: (surface: Surface) => void): ImageBitmap {
    return this.#software.toBitmap(bounds, (surface) => this.renderer.present(surface, draw))
      .source;
  }

  copy(): Promise<ImageBitmap> {
    return createImageBitmap(this.#context.canvas);
  }

  readPixels(): ImageData {
    const { width, height } = this.#context.canvas;
    return this.#context.getImageData(0, 0, width, height);
  }

  dispose(): void {
    this.#use(this.#software);
    this.#software.dispose();
    resize(this.#context.canvas, { width: 0, height: 0 });
  }

  #use(renderer: Renderer): void {
    if (renderer === this.renderer) return;
    this.#host.dropTextures();
    if (this.renderer !== this.#software) this.renderer.dispose();
    this.renderer = renderer;
  }
}
