/** The few things that a renderer must do. `paint.ts` draws a plan with them, the same way for all. */
import type { Box } from '../geometry/box.js';
import type { Projection } from '../geometry/projection.js';
import type { CanvasSurface } from './backends/canvas2d/canvas-surface.js';
import type { Blend, FilterStep, PlacedClip, PlacedTexture, Texture } from './plan.js';

export type RendererName = 'canvas2d' | 'webgl2';

/** The element's canvas on the page, or the OffscreenCanvas that controls it from the worker. */
export type OutputCanvas = HTMLCanvasElement | OffscreenCanvas;

export interface Clipping {
  readonly clips: readonly PlacedClip[];
  /** A box around everything that will be drawn and not clipped away. */
  readonly bounds: Box;
  /** Whether what will be drawn blends with, or reads, what is there already. */
  readonly readsBack?: boolean;
}

/**
 * Pixels to draw on, which cover the box `bounds` of a larger space. A surface starts transparent.
 */
export interface Surface {
  readonly bounds: Box;
  /** Another surface of the same renderer, from its pool. */
  create(bounds: Box): Surface;
  release(): void;
  /**
   * Calls `draw` under the clips. It must draw on the surface that it is given, which may be a new
   * one.
   */
  clipped(clipping: Clipping, draw: (surface: Surface) => void): void;
  /** Calls `draw` with a canvas that covers `bounds`. Items are always rasterized by Canvas 2D. */
  withCanvas(bounds: Box, draw: (canvas: CanvasSurface) => void): void;
  drawTexture(placed: PlacedTexture, opacity: number, blend?: Blend): void;
  drawSurface(source: Surface, opacity: number, blend: Blend): void;
  drawWarped(source: Surface, projection: Projection, bounds: Box, opacity: number): void;
  /** Runs the steps and returns the last result. `source` supplies the paint and backdrop steps. */
  filter(steps: readonly FilterStep[], source: (step: FilterStep) => Surface): Surface;
}

/** Something that could not be drawn as asked. The rest of the picture still is. */
export interface RenderProblem {
  readonly name: string;
  readonly message: string;
}

export interface Renderer {
  readonly name: RendererName;
  /** Whether the context and its textures have been lost, so that the renderer must be replaced. */
  readonly lost: boolean;
  /**
   * Paints a new texture. `plain` promises that `draw` needs nothing but Canvas 2D's own drawing.
   */
  rasterize(bounds: Box, plain: boolean, draw: (surface: Surface) => void): Texture;
  /** Returns a texture for a bitmap. Closing the texture leaves the bitmap open. */
  textureOf(bitmap: ImageBitmap): Texture;
  /** Replaces what `screen` shows. */
  present(screen: CanvasSurface, draw: (surface: Surface) => void): void;
  dispose(): void;
}

/** What a renderer tells its compositor. */
export interface RendererHost {
  problem(problem: RenderProblem): void;
  lost(): void;
  drawCall(): void;
}

/** The browser had no memory for a canvas or a texture. */
export class AllocationError extends Error {
  override readonly name = 'AllocationError';
}
