import type { Size } from '../../../geometry/size.js';
import { IS_WEBKIT_LINUX } from '../../../platform/engine.js';
import { AllocationError, type OutputCanvas } from '../../renderer.js';
import { Pool } from '../../pool.js';

export type Context = OffscreenCanvasRenderingContext2D;

/**
 * WebKit on Linux (2.50) crashes the page when a worker draws on an accelerated canvas, and now and
 * then reads one back blank.
 */
const AVOID_GPU = IS_WEBKIT_LINUX;

export function contextOf(canvas: OutputCanvas): Context {
  // Stated even when false, since Chromium otherwise takes a canvas off the GPU after a few snapshots.
  const context = canvas.getContext('2d', { willReadFrequently: AVOID_GPU }) as Context | null;
  if (!context) throw new AllocationError('The browser gave no 2D context for a canvas');
  return context;
}

export function resize(canvas: OutputCanvas, { width, height }: Size): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

export function canvasPool(): Pool<Context> {
  return new Pool(
    ({ width, height }) => contextOf(new OffscreenCanvas(width, height)),
    ({ canvas }) => resize(canvas, { width: 0, height: 0 }),
  );
}
