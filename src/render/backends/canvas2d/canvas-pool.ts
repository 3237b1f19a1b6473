/** Creates, resizes and pools the canvases of the Canvas 2D renderer. */
import type { Size } from '../../../geometry/size.js';
import { IS_WEBKIT_LINUX } from '../../../platform/engine.js';
import { AllocationError, type OutputCanvas } from '../../renderer.js';
import { Pool } from '../../pool.js';
import { CanvasReserve } from './canvas-reserve.js';

export type Context = OffscreenCanvasRenderingContext2D;

/**
 * WebKit on Linux (2.50) crashes the page when a worker draws on an accelerated canvas, and now and
 * then reads one back blank.
 */
const AVOID_GPU = IS_WEBKIT_LINUX;

export function contextOf(canvas: OutputCanvas): Context {
  // The option is passed even when false, since Chromium otherwise takes a canvas off the GPU after
  // a few snapshots.
  const context = canvas.getContext('2d', { willReadFrequently: AVOID_GPU }) as Context | null;
  if (!context) throw new AllocationError('The browser gave no 2D context for a canvas');
  return context;
}

export function resize(canvas: OutputCanvas, { width, height }: Size): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

const newCanvas = ({ width, height }: Size): Context =>
  contextOf(new OffscreenCanvas(width, height));

/**
 * All of a thread's views share one reserve, since a view that blocks the thread stops them all.
 */
export const canvasReserve = new CanvasReserve(newCanvas);

export function canvasPool(): Pool<Context> {
  return new Pool(
    newCanvas,
    ({ canvas }) => resize(canvas, { width: 0, height: 0 }),
    canvasReserve,
  );
}
