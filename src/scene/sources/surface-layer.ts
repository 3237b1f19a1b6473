import type { Size } from '../../geometry/size.js';
import { checkCanvasSize } from '../validate/canvas-limits.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import { stillFrames } from './frames.js';
import { ImagePixels } from './image-pixels.js';

export interface SurfaceLayerOptions extends LayerOptions, Size {
  /** The surface's pixels per CSS pixel. The default is `devicePixelRatio`. */
  readonly pixelRatio?: number;
}

const dimensions = is.record({ width: is.positive, height: is.positive, pixelRatio: is.positive });

/**
 * A layer to draw on. It has two buffers: the view shows the last finished one while you draw the next.
 *
 * @example
 * const surface = new SurfaceLayer({ width: 300, height: 200 });
 * surface.lockSurface().fillRect(10, 10, 50, 50);
 * surface.unlockSurface();
 */
export class SurfaceLayer extends Layer {
  /** The surface's width in CSS pixels. */
  readonly width: number;
  /** The surface's height in CSS pixels. */
  readonly height: number;
  /** The surface's pixels per CSS pixel. */
  readonly pixelRatio: number;
  readonly #pixels: ImagePixels;
  readonly #size: Size;
  #back: OffscreenCanvasRenderingContext2D | undefined;
  /**
   * The canvas to copy into the back buffer when that is created. A clone has no back buffer until
   * it is drawn on.
   */
  #original: OffscreenCanvas | undefined;
  /**
   * Whether a clone may still copy the back buffer, in which case it must not be drawn on again.
   */
  #lent = false;
  #drawing = false;

  constructor({ width, height, pixelRatio = devicePixelRatio, ...options }: SurfaceLayerOptions) {
    super(options);
    is.argument('The layer', () => dimensions({ width, height, pixelRatio }));
    [this.width, this.height, this.pixelRatio] = [width, height, pixelRatio];
    const size = (this.#size = {
      width: Math.ceil(width * pixelRatio),
      height: Math.ceil(height * pixelRatio),
    });
    checkCanvasSize('A surface', size);
    const node = nodeOf(this);
    node.pixels = this.#pixels = new ImagePixels(() => node.changed());
    this.#pixels.look = { width, height };
  }

  /**
   * Returns a context, in CSS pixels, that holds what was drawn before. New drawing does not show
   * until `unlockSurface()`.
   */
  lockSurface(): OffscreenCanvasRenderingContext2D {
    if (this.#drawing) throw new DOMException('The surface is locked already', 'InvalidStateError');
    if (this.#lent)
      [this.#original, this.#back, this.#lent] = [this.#back!.canvas, undefined, false];
    const { width, height } = this.#size;
    const context = (this.#back ??= new OffscreenCanvas(width, height).getContext('2d')!);
    if (this.#original) context.drawImage(this.#original, 0, 0);
    this.#original = undefined;
    this.#drawing = true;
    context.save();
    context.scale(width / this.width, height / this.height);
    return context;
  }

  /** Shows what has been drawn. */
  unlockSurface(): void {
    if (!this.#drawing) throw new DOMException('The surface is not locked', 'InvalidStateError');
    this.#drawing = false;
    this.#back!.restore();
    this.#pixels.frames = stillFrames(this.#back!.canvas, this.#size);
  }

  /** @internal */
  protected override blankCopy(): Layer {
    if (this.#drawing)
      throw new DOMException('A surface cannot be cloned while it is locked', 'InvalidStateError');
    const { width, height, pixelRatio } = this;
    const copy = new SurfaceLayer({ width, height, pixelRatio });
    copy.#pixels.frames = this.#pixels.frames;
    copy.#original = this.#back?.canvas ?? this.#original;
    this.#lent = this.#back !== undefined;
    return copy;
  }
}
