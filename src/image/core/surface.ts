import { covers, rgbaBytes, type Size } from '../../geometry/size.js';
import { retireCanvas } from '../../platform/bitmap-canvas.js';
import { paintCanvas } from '../../platform/paint-canvas.js';

/** Whoever shows a surface's pixels. */
export interface SurfaceHolder {
  readonly locked: boolean;
  /** Whether the holder is close enough to the viewport that it will soon be seen. */
  readonly near: boolean;
  /** Called when the surface is discarded. The holder must release its canvas. */
  discarded(): void;
}

/** Drawn smaller than half its size, a surface would alias and waste memory. */
const MAX_OVERSIZE = 2;

/** Whether a surface of this size is right to show at `target`. */
export function fits(surface: Size, target: Size): boolean {
  const largest = { width: target.width * MAX_OVERSIZE, height: target.height * MAX_OVERSIZE };
  return covers(surface, target) && covers(largest, surface);
}

/**
 * One image decoded at one size. The pixels live in the very canvas that an element shows, so an
 * image on screen exists once. Each further holder gets a copy, which is counted.
 */
export class Surface implements Size {
  readonly width: number;
  readonly height: number;
  /** The bytes of the working buffers that keep an animated picture's pixels up to date. */
  extraBytes = 0;
  /** The holders, each with the canvas that it shows, or none if it keeps its own copy elsewhere. */
  readonly #holders = new Map<SurfaceHolder, HTMLCanvasElement | undefined>();
  readonly #onDiscard: () => void;
  /** The document that the surface was made for. It is undefined once the surface is discarded. */
  #home: Document | undefined;
  #canvas: HTMLCanvasElement;
  #lent = false;
  /**
   * The holders that need no pixels of their own, and only keep the surface from being discarded.
   */
  readonly #keepers = new Set<SurfaceHolder>();

  constructor(canvas: HTMLCanvasElement, onDiscard: () => void) {
    this.width = canvas.width;
    this.height = canvas.height;
    this.#canvas = canvas;
    this.#home = canvas.ownerDocument;
    this.#onDiscard = onDiscard;
  }

  /** The canvas to draw from. Use it at once, since the surface may replace or release it. */
  get canvas(): HTMLCanvasElement {
    return this.#canvas;
  }

  get lent(): boolean {
    return this.#lent;
  }

  get bytes(): number {
    return rgbaBytes(this) * (this.#holders.size + (this.#lent ? 0 : 1)) + this.extraBytes;
  }

  get locked(): boolean {
    return this.#everyone.some((holder) => holder.locked);
  }

  get near(): boolean {
    return this.#everyone.some((holder) => holder.near);
  }

  get held(): boolean {
    return this.#holders.size + this.#keepers.size > 0;
  }

  /** Rejects for pixels from another origin, which may be shown but not read. */
  async copyPixels(): Promise<ImageBitmap> {
    this.#canvas.getContext('2d')?.getImageData(0, 0, 1, 1);
    return createImageBitmap(this.#canvas);
  }

  /**
   * Gives the holder a canvas to put in `document`. It is a copy if the surface's canvas is already
   * lent or is in another document, since a canvas loses its pixels when its document is destroyed.
   */
  lend(holder: SurfaceHolder, document = this.#canvas.ownerDocument): HTMLCanvasElement {
    const copies = this.#lent || document !== this.#canvas.ownerDocument;
    const canvas = copies ? paintCanvas(document, this.#canvas, this) : this.#canvas;
    this.#lent ||= !copies;
    this.#holders.set(holder, canvas);
    return canvas;
  }

  /** Counts a copy that the holder makes for itself. */
  mirror(holder: SurfaceHolder): void {
    this.#holders.set(holder, undefined);
  }

  /** Adds a holder that needs no pixels of its own. */
  keep(holder: SurfaceHolder): void {
    this.#keepers.add(holder);
  }

  release(holder: SurfaceHolder): void {
    this.#keepers.delete(holder);
    const canvas = this.#holders.get(holder);
    this.#holders.delete(holder);
    if (!canvas) return;
    if (canvas === this.#canvas) {
      const heir = this.#anyLentCanvas();
      this.#lent = heir !== undefined;
      // A canvas that moved with its element to another document loses its pixels when that
      // document is destroyed.
      if (!heir && this.#home && canvas.ownerDocument !== this.#home) this.discard();
      if (!heir) return;
      this.#canvas = heir;
    }
    retireCanvas(canvas);
  }

  discard(): void {
    if (!this.#home) return; // Its canvas may be another surface's by now.
    this.#home = undefined;
    this.#onDiscard();
    for (const holder of this.#everyone) holder.discarded();
    retireCanvas(this.#canvas);
  }

  get #everyone(): SurfaceHolder[] {
    return [...this.#holders.keys(), ...this.#keepers];
  }

  #anyLentCanvas(): HTMLCanvasElement | undefined {
    for (const canvas of this.#holders.values())
      if (canvas && canvas.ownerDocument === this.#home) return canvas;
    return undefined;
  }
}
