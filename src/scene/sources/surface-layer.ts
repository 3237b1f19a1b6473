import type { Size } from '../../geometry/size.js';
import { checkCanvasSize } from '../validate/canvas-limits.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import { stillFrames } from './frames.js';
import { ImagePixels } from './image-pixels.js';

export interface SurfaceLayerOptions extends LayerOptions, Size {
  /** The surface's pixels to a CSS pixel. The default is the screen's. */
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
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  readonly #pixels: ImagePixels;
  readonly #size: Size;
  #back: OffscreenCanvasRenderingContext2D | undefined;
  /** A clone has no back buffer until it is drawn on. This one's is then its starting point. */
  #original: OffscreenCanvas | undefined;
  /** Clones may still start from the back buffer, so it must not be drawn on again. */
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

  /** A context, in CSS pixels, that holds what was drawn before. Nothing shows until it is unlocked. */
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
