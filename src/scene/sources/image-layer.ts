import type { YuvPlanes } from '../../compositor/textures/yuv.js';
import { providerOf } from '../../image/request/image-provider.js';
import type { ImageRendering } from '../../display-list/primitives.js';
import * as is from '../validate/field-checks.js';
import { rendering } from '../validate/schemas.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import { imgFrames, stillFrames, videoFrames, yuvFrames, type Frames } from './frames.js';
import { ImagePixels, type ImageLook } from './image-pixels.js';
import { lentFrames } from './lent-frames.js';

/** `HTMLElement` is for a `<moz-img>`. */
export type LayerImage =
  Exclude<ImageBitmapSource, Blob | SVGImageElement> | HTMLElement | YuvPlanes;

export interface ImageLayerOptions extends LayerOptions, ImageLook {
  readonly source?: LayerImage | null;
}

const look = is.record(
  {},
  { width: is.orNull(is.length), height: is.orNull(is.length), rendering },
);

/** By name, since it may come from another window. */
function framesOf(source: unknown): Frames {
  const provider = providerOf(source);
  if (provider) return lentFrames(source as Element, provider);
  const kind = /\w+(?=])/.exec(Object.prototype.toString.call(source))![0];
  if (kind === 'HTMLImageElement') return imgFrames(source as HTMLImageElement);
  if (kind === 'HTMLVideoElement') return videoFrames(source as HTMLVideoElement);
  if (kind === 'VideoFrame') {
    const frame = source as VideoFrame;
    if (frame.displayWidth === 0) throw new is.FieldProblem('is a VideoFrame that has been closed');
    return stillFrames(frame, { width: frame.displayWidth, height: frame.displayHeight });
  }
  if (/^(HTMLCanvasElement|OffscreenCanvas|ImageBitmap|ImageData)$/.test(kind)) {
    const { width, height } = source as ImageBitmap;
    if (kind === 'ImageBitmap' && width === 0)
      throw new is.FieldProblem('is an ImageBitmap that has been closed');
    return stillFrames(source as ImageBitmap, { width, height });
  }
  if (is.isRecord(source) && 'planes' in source) return yuvFrames(source);
  return is.expected('an image, a canvas, a video, a frame or YUV planes', source);
}

/**
 * A layer that shows a picture below its items, from its top left. An image or video element is followed
 * as it changes. Anything else is copied when it is given, so the caller may reuse or close it at once.
 */
export class ImageLayer extends Layer {
  readonly #pixels: ImagePixels;
  #source: LayerImage | null = null;

  constructor({ source = null, width, height, rendering, ...options }: ImageLayerOptions = {}) {
    super(options);
    const node = nodeOf(this);
    node.pixels = this.#pixels = new ImagePixels(() => node.changed());
    this.#change({ width, height, rendering });
    this.source = source;
  }

  /** Null shows nothing, and gives the copy back. */
  get source(): LayerImage | null {
    return this.#source;
  }
  set source(source: LayerImage | null) {
    this.#pixels.frames =
      source === null
        ? undefined
        : is.argument('The layer', () => is.at('source', () => framesOf(source)));
    this.#source = source;
  }

  /** The size that it is drawn at. Assign null to follow the picture's own size and proportions. */
  get width(): number {
    return this.#pixels.size.width;
  }
  set width(width: number | null) {
    this.#change({ width });
  }

  get height(): number {
    return this.#pixels.size.height;
  }
  set height(height: number | null) {
    this.#change({ height });
  }

  /** As `image-rendering`. */
  get rendering(): ImageRendering {
    return this.#pixels.look.rendering ?? 'auto';
  }
  set rendering(rendering: ImageRendering) {
    this.#change({ rendering });
  }

  /** Copies the source again. For a WebGL canvas, call this in the task that drew it. */
  refresh(): void {
    const source = this.#source;
    this.source = source;
  }

  /** @internal */
  protected override blankCopy(): Layer {
    const copy = new ImageLayer(this.#pixels.look);
    copy.#source = this.#source;
    copy.#pixels.frames = this.#pixels.frames;
    return copy;
  }

  #change(changes: ImageLook): void {
    this.#pixels.look = is.argument('The layer', () => look({ ...this.#pixels.look, ...changes }));
  }
}
