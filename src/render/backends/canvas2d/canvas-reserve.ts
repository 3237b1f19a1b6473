/**
 * In Chromium (156) without a GPU, a worker's first draw on a canvas that is new, resized or
 * transferred asks the main thread for a GPU context, and blocks until it is refused. That would
 * stall an animation for as long as the page is busy. So while an animation runs, the worker keeps
 * a reserve of canvases that have been drawn on already.
 */
import { area, covers, type Size } from '../../../geometry/size.js';
import { IS_BLINK } from '../../../platform/engine.js';
import { TILE_SIZE } from '../../plan.js';
import { hasHardware } from '../webgl2/hardware.js';

/** How long the reserve is kept after an animation, since short ones tend to follow each other. */
const LINGER_MS = 5000;

/** The most tiles that may use a pooled canvas as their texture at once. See `lent-texture.ts`. */
export const MAX_LOANS = 32;

/** How far a backdrop filter or a resampling is likely to read past the view. */
const MARGIN = 64;

type Context = OffscreenCanvasRenderingContext2D;

export function newCanvasWaits(): boolean {
  return IS_BLINK && !('document' in globalThis) && !hasHardware();
}

/**
 * Returns enough canvas sizes for a view full of new tiles, a few nested effects and a rotating
 * layer.
 */
function sizesFor({ width, height }: Size): Size[] {
  const squares = (count: number, side: number): Size[] =>
    Array<Size>(count).fill({ width: side, height: side });
  const tiles = Math.ceil(width / TILE_SIZE + 1) * Math.ceil(height / TILE_SIZE + 1);
  return [
    ...squares(Math.min(MAX_LOANS, tiles) + 4, TILE_SIZE),
    ...squares(4, 2 * TILE_SIZE),
    ...Array<Size>(3).fill({ width: width + MARGIN, height: height + MARGIN }),
    ...squares(1, Math.ceil(Math.hypot(width, height)) + MARGIN),
  ];
}

export class CanvasReserve {
  readonly #make: (size: Size) => Context;
  readonly #members = new WeakSet<Context>();
  /** The views that hold the reserve, each with its release timer if that has been started. */
  readonly #holders = new Map<object, ReturnType<typeof setTimeout> | undefined>();
  #idle: Context[] = [];
  #view: Size = { width: 0, height: 0 };

  constructor(make: (size: Size) => Context) {
    this.#make = make;
  }

  /** Holds the reserve for a view of this size, and allocates the canvases if necessary. */
  hold(holder: object, view: Size): void {
    if (!newCanvasWaits()) return;
    clearTimeout(this.#holders.get(holder));
    this.#holders.set(holder, undefined);
    if (covers(this.#view, view)) return;
    const width = Math.max(view.width, this.#view.width);
    const height = Math.max(view.height, this.#view.height);
    this.#free();
    // The size is rounded up, so that a view that is being resized does not reallocate in every
    // frame.
    const whole = (length: number): number => Math.ceil(length / MARGIN) * MARGIN;
    this.#view = { width: whole(width), height: whole(height) };
    for (const size of sizesFor(this.#view)) {
      const context = this.#make(size);
      context.clearRect(0, 0, 1, 1);
      context.getImageData(0, 0, 1, 1);
      this.#members.add(context);
      this.#idle.push(context);
    }
  }

  releaseSoon(holder: object): void {
    if (!this.#holders.has(holder) || this.#holders.get(holder) !== undefined) return;
    const timer = setTimeout(() => this.release(holder), LINGER_MS);
    this.#holders.set(holder, timer);
  }

  release(holder: object): void {
    clearTimeout(this.#holders.get(holder));
    this.#holders.delete(holder);
    if (this.#holders.size === 0) this.#free();
  }

  /** Takes the smallest idle canvas that is large enough, if there is one. */
  take(wanted: Size): Context | undefined {
    const [best] = this.#idle
      .filter(({ canvas }) => covers(canvas, wanted))
      .sort((a, b) => area(a.canvas) - area(b.canvas));
    if (best) this.#idle.splice(this.#idle.indexOf(best), 1);
    return best;
  }

  /** Takes a canvas back if it belongs to the reserve, and returns whether it does. */
  takeBack(context: Context): boolean {
    if (!this.#members.has(context)) return false;
    if (this.#holders.size > 0) this.#idle.push(context);
    else context.canvas.width = 0;
    return true;
  }

  #free(): void {
    for (const { canvas } of this.#idle) canvas.width = 0;
    this.#idle = [];
    this.#view = { width: 0, height: 0 };
  }
}
