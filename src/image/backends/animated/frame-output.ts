/**
 * The surface on which a player shows its frames. It is usually the `FrameCompositor`'s own canvas,
 * so a frame costs one draw. Only a picture shown at under half its size, which would alias, is
 * scaled down to a separate canvas.
 */
import { covers, rgbaBytes, scaleSize, type Size } from '../../../geometry/size.js';
import { blankCanvas, freeCanvas, repaint } from '../../../platform/paint-canvas.js';
import type { ImageResource } from '../../core/image-resource.js';
import { fits, type Surface } from '../../core/surface.js';
import type { FrameCompositor } from './frame-compositor.js';

/**
 * Returns the sizes of the steps that scale a picture down to `target`. Each is at least half the
 * previous one, a ratio that every browser scales well.
 */
function stepsDown(natural: Size, target: Size): Size[] {
  if (fits(natural, target)) return [];
  const steps = [target];
  for (let size; !covers((size = scaleSize(steps[0]!, 2)), natural);) {
    const { width, height } = natural;
    steps.unshift({ width: Math.min(width, size.width), height: Math.min(height, size.height) });
  }
  return steps;
}

export class FrameOutput {
  readonly compositor: FrameCompositor;
  readonly surface: Surface;
  readonly #resource: ImageResource;
  readonly #steps: CanvasRenderingContext2D[];

  /** Takes ownership of `compositor`. `discarded` is called when the surface is discarded. */
  constructor(
    compositor: FrameCompositor,
    target: Size,
    resource: ImageResource,
    discarded: () => void,
  ) {
    this.compositor = compositor;
    this.#resource = resource;
    this.#steps = stepsDown(compositor.canvas, target).map((size) =>
      Object.assign(blankCanvas(resource.document, size), { imageSmoothingQuality: 'low' }),
    );
    this.surface = resource.makeSurface(this.#steps.at(-1)?.canvas ?? compositor.canvas, () => {
      discarded();
      compositor.free();
      for (const { canvas } of this.#steps) freeCanvas(canvas);
    });
    this.refresh();
  }

  /** Updates the scaled canvases and the byte count, after the compositor has drawn. */
  refresh(): void {
    const { compositor, surface } = this;
    let [source, extraBytes] = [compositor.canvas, compositor.spareBytes];
    for (const step of this.#steps) {
      repaint(step, source);
      extraBytes += rgbaBytes(source);
      source = step.canvas;
    }
    if (extraBytes === surface.extraBytes) return;
    surface.extraBytes = extraBytes;
    this.#resource.touch(surface);
  }
}
