import type { YuvPlanes } from '../../compositor/textures/yuv.js';
import { providerOf } from '../../image/request/image-provider.js';
import type { ImageRendering } from '../../display-list/primitives.js';
import * as is from '../validate/field-checks.js';
import { rendering } from '../validate/schemas.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import { imgFrames, stillFrames, videoFrames, yuvFrames, type Frames } from './frames.js';
import { ImagePixels, type ImageDisplayOptions } from './image-pixels.js';
import { lentFrames } from './lent-frames.js';

/** A source that an image layer can show. `HTMLElement` stands for a `<moz-img>`. */
export type LayerImage =
  Exclude<ImageBitmapSource, Blob | SVGImageElement> | HTMLElement | YuvPlanes;

/** The sources that are copied at the moment that they are given. */
type StillImage =
  HTMLCanvasElement | OffscreenCanvas | ImageBitmap | ImageData | VideoFrame | YuvPlanes;

const MAX_QUEUED_FRAMES = 256;

export interface ImageLayerOptions extends LayerOptions, ImageDisplayOptions {
  /** The picture to show: an image, a video, a canvas, a bitmap, a frame or YUV planes. */
  readonly source?: LayerImage | null;
}

const look = is.record(
  {},
  { width: is.orNull(is.length), height: is.orNull(is.length), rendering },
);

/** Returns a source's class name. `instanceof` would fail for a source from another window. */
const kindOf = (source: unknown): string =>
  /\w+(?=])/.exec(Object.prototype.toString.call(source))![0];

function framesOf(source: unknown): Frames {
  const provider = providerOf(source);
  if (provider) return lentFrames(source as Element, provider);
  const kind = kindOf(source);
  if (kind === 'HTMLImageElement') return imgFrames(source as HTMLImageElement);
  if (kind === 'HTMLVideoElement') return videoFrames(source as HTMLVideoElement);
  return copiedFrames(source, 'an image, a canvas, a video, a frame or YUV planes');
}

function copiedFrames(source: unknown, expected: string): Frames {
  const kind = kindOf(source);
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
  return is.expected(expected, source);
}

/**
 * A layer that shows a picture below its items, from its top left. An image or video element is followed
 * as it changes. Anything else is copied when it is given, so the caller may reuse or close it at once.
 *
 * @example
 * view.root.append(new ImageLayer({ source: video, width: 640 }));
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

  /**
   * The picture to show. Null shows nothing, and frees the layer's copy. Assigning empties the
   * queue of frames.
   */
  get source(): LayerImage | null {
    return this.#source;
  }
  set source(source: LayerImage | null) {
    this.#pixels.frames =
      source === null
        ? undefined
        : is.argument('The layer', () => is.at('source', () => framesOf(source)));
    this.#pixels.queue = [];
    this.#source = source;
  }

  /** The number of queued frames that are not due yet. */
  get queuedFrames(): number {
    const now = performance.now();
    return this.#pixels.queue.filter(({ time }) => time > now).length;
  }

  /**
   * The width at which the picture is drawn. Assign null to follow its own size and proportions.
   */
  get width(): number {
    return this.#pixels.size.width;
  }
  set width(width: number | null) {
    this.#change({ width });
  }

  /**
   * The height at which the picture is drawn. Assign null to follow its own size and proportions.
   */
  get height(): number {
    return this.#pixels.size.height;
  }
  set height(height: number | null) {
    this.#change({ height });
  }

  /** How the pixels are scaled, as by `image-rendering`. */
  get rendering(): ImageRendering {
    return this.#pixels.look.rendering ?? 'auto';
  }
  set rendering(rendering: ImageRendering) {
    this.#change({ rendering });
  }

  /**
   * Copies a picture, to be shown from `time` on, by the clock of `performance.now()`. The
   * compositor picks the frame, so a busy page does not delay it. Frames already queued for that
   * time or later are dropped.
   */
  queueFrame(source: StillImage, time: number): void {
    is.argument('The time', () => is.coordinate(time));
    const pixels = this.#pixels;
    pixels.catchUp();
    const earlier = pixels.queue.filter((frame) => frame.time < time);
    if (earlier.length >= MAX_QUEUED_FRAMES)
      throw new RangeError(`At most ${MAX_QUEUED_FRAMES} frames can wait for their time`);
    const frames = is.argument('The frame', () =>
      copiedFrames(source, 'a canvas, an ImageBitmap, ImageData, a VideoFrame or YUV planes'),
    );
    pixels.queue = [...earlier, { time, frames }];
    pixels.catchUp();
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
    copy.#pixels.queue = this.#pixels.queue;
    return copy;
  }

  #change(changes: ImageDisplayOptions): void {
    this.#pixels.look = is.argument('The layer', () => look({ ...this.#pixels.look, ...changes }));
  }
}
