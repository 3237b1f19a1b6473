import { boxOf, rectOf, type Box } from '../../../geometry/box.js';
import { scaleSize } from '../../../geometry/size.js';
import { resize } from '../canvas2d/canvas-pool.js';
import { newCanvasWaits } from '../canvas2d/canvas-reserve.js';
import { drawPooled } from '../canvas2d/lent-texture.js';
import type { CanvasSurface } from '../canvas2d/canvas-surface.js';
import type { Canvas2dRenderer } from '../canvas2d/canvas2d-renderer.js';
import type { PlacedClip } from '../../plan.js';
import type { Renderer, RendererHost, Surface } from '../../renderer.js';
import { Device, type GlTexture } from './device.js';
import { GlSurface, type GlResources } from './gl-surface.js';

/** Keeps tiles as textures, and composites and filters in shaders. Canvas 2D rasterizes its items. */
export class Webgl2Renderer implements Renderer, GlResources {
  readonly name = 'webgl2';
  readonly device: Device;
  readonly host: RendererHost;
  readonly #software: Canvas2dRenderer;
  readonly #onLost: () => void;
  /** The cached clip masks of this frame and of the previous frame. */
  #masks = new Map<string, GlTexture>();
  #oldMasks = new Map<string, GlTexture>();

  /** Returns a new renderer, or `undefined` if WebGL2 is unavailable. */
  static open(software: Canvas2dRenderer, host: RendererHost): Webgl2Renderer | undefined {
    const onLost = (): void => host.lost();
    const device = Device.join(onLost);
    return device && new Webgl2Renderer(device, software, host, onLost);
  }

  private constructor(
    device: Device,
    software: Canvas2dRenderer,
    host: RendererHost,
    onLost: () => void,
  ) {
    this.device = device;
    this.host = host;
    this.#software = software;
    this.#onLost = onLost;
  }

  get lost(): boolean {
    return this.device.gl.isContextLost();
  }

  rasterize(bounds: Box, plain: boolean, draw: (surface: Surface) => void): GlTexture {
    if (plain) return this.upload(bounds, draw);
    const { gl } = this.device;
    const surface = new GlSurface(bounds, this);
    draw(surface);
    surface.bindForReading();
    const size = rectOf(bounds);
    const texture = this.device.texture(size, null);
    gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, size.width, size.height);
    surface.release();
    return texture;
  }

  upload(bounds: Box, draw: (canvas: CanvasSurface) => void): GlTexture {
    if (newCanvasWaits()) {
      const surface = drawPooled(this.#software.resources, bounds, draw);
      const texture = this.device.texture(rectOf(bounds), surface.context.canvas);
      surface.release();
      return texture;
    }
    const drawn = this.#software.toBitmap(bounds, draw);
    const texture = this.device.texture(drawn, drawn.source);
    drawn.close();
    return texture;
  }

  textureOf(bitmap: ImageBitmap): GlTexture {
    const scale = this.device.maxSide / Math.max(bitmap.width, bitmap.height);
    if (scale >= 1) return this.device.texture(bitmap, bitmap);
    const bounds = boxOf({ x: 0, y: 0, ...scaleSize(bitmap, scale) });
    const texture = this.#software.textureOf(bitmap);
    return this.upload(bounds, (canvas) =>
      canvas.drawTexture({ type: 'texture', texture, bounds }, 1),
    );
  }

  mask(clips: readonly PlacedClip[], bounds: Box): GlTexture {
    const key = JSON.stringify([clips, bounds]);
    const texture =
      this.#masks.get(key) ??
      this.#oldMasks.get(key) ??
      this.upload(bounds, (canvas) => canvas.clipped({ clips, bounds }, (inner) => inner.fill()));
    this.#oldMasks.delete(key);
    this.#masks.set(key, texture);
    return texture;
  }

  present(screen: CanvasSurface, draw: (surface: Surface) => void): void {
    const { gl } = this.device;
    const { canvas } = gl;
    const { width, height } = rectOf(screen.bounds);
    const surface = new GlSurface(screen.bounds, this);
    draw(surface);
    surface.bindForReading();
    // The shared canvas only grows, so views of different sizes do not reallocate it in every
    // frame.
    resize(canvas, {
      width: Math.max(canvas.width, width),
      height: Math.max(canvas.height, height),
    });
    const top = gl.drawingBufferHeight;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.scissor(0, top - height, width, height);
    gl.blitFramebuffer(
      0,
      0,
      width,
      height,
      0,
      top,
      width,
      top - height,
      gl.COLOR_BUFFER_BIT,
      gl.NEAREST,
    );
    surface.release();
    screen.context.globalAlpha = 1;
    if (!this.lost) screen.context.drawImage(canvas, 0, 0, width, height, 0, 0, width, height);
    this.#retireMasks();
  }

  dispose(): void {
    this.#retireMasks();
    this.#retireMasks();
    this.device.leave(this.#onLost);
  }

  #retireMasks(): void {
    for (const texture of this.#oldMasks.values()) texture.close();
    this.#oldMasks = this.#masks;
    this.#masks = new Map();
  }
}
