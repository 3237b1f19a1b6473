/** The writing half of Gecko's imgIContainer: builds an image from bytes, or frame by frame. */
import type { Rect } from '../../../geometry/box.js';
import { sameSize } from '../../../geometry/size.js';
import { Animation } from '../../backends/animated/animation.js';
import { checkInteger, ImageContainer } from '../image-container.js';
import { fitsSurface, MAX_SURFACE_PIXELS, MAX_SURFACE_SIDE } from '../../core/surface-limits.js';
import { Blend, Dispose, type Frame } from '../../formats/frame-table.js';
import { ImageError } from '../../image-error.js';
import { asBytes } from '../../net/channel.js';
import type { ImageObserver } from '../observers.js';
import { blankFrame, BuiltFrames, type BuiltFrame } from './built-frames.js';
import { checkRect } from './draw-image.js';
import { OwnImage } from './own-image.js';

/** A frame's pixels, for the caller to write. */
export interface FrameData {
  readonly imageData: Uint8ClampedArray<ArrayBuffer>;
}

/**
 * A paletted frame's data. Each pixel is a one-byte index into `paletteData`, whose colours are
 * `0xAARRGGBB`.
 */
export interface PalettedFrameData extends FrameData {
  readonly paletteData: Uint32Array;
}

/** An observer of a container that has no request. */
export type ContainerObserver = ImageObserver<null>;

interface SourceData {
  controller?: ReadableStreamDefaultController<Uint8Array>;
  complete: boolean;
}

function unexpected(message: string): ImageError {
  return new ImageError('NS_ERROR_UNEXPECTED', message);
}

/** A container that belongs to no element. Get one from `createImageContainer()`. */
export class ImageBuilder extends ImageContainer {
  /** For `init()`: the image is decoded as soon as it has loaded, and is never discarded. */
  readonly INIT_FLAG_NONE = 0x0;
  /** For `init()`: the tracker may discard the decoded pixels while they are unlocked. */
  readonly INIT_FLAG_DISCARDABLE = 0x1;
  /** For `init()`: nothing is decoded until pixels are asked for. */
  readonly INIT_FLAG_DECODE_ON_DRAW = 0x2;
  /** For `init()`: allows `newSourceData()`. It cannot be combined with the other flags. */
  readonly INIT_FLAG_MULTIPART = 0x4;
  /** A disposal method: the whole image is cleared before the next frame. */
  readonly kDisposeClearAll = Dispose.CLEAR_ALL;
  /** The default disposal method, which acts as `kDisposeKeep`. */
  readonly kDisposeNotSpecified = Dispose.UNSPECIFIED;
  /** A disposal method: the frame stays beneath the next one. */
  readonly kDisposeKeep = Dispose.KEEP;
  /** A disposal method: the frame's area is cleared before the next frame. */
  readonly kDisposeClear = Dispose.CLEAR;
  /** A disposal method: the frame's area is restored to what it was before the frame. */
  readonly kDisposeRestorePrevious = Dispose.PREVIOUS;
  /** A blend method: the frame replaces the pixels in its area. */
  readonly kBlendSource = Blend.SOURCE;
  /** The default blend method: the frame is drawn over the pixels in its area. */
  readonly kBlendOver = Blend.OVER;
  /** A frame format of four bytes a pixel, not premultiplied, as in `ImageData`. */
  readonly FORMAT_RGBA = 0;
  /** A frame format like `FORMAT_RGBA`, but opaque: the fourth byte is ignored. */
  readonly FORMAT_RGBX = 1;

  readonly #image: OwnImage;
  #state: 'new' | 'open' | 'closed' = 'new';
  #type = '';
  #multipart = false;
  #frameSource: BuiltFrames | undefined;
  #source: SourceData | undefined;

  /** @internal */
  constructor(document: Document) {
    const image = new OwnImage(document);
    super(image);
    this.#image = image;
    image.container = this;
  }

  /**
   * Starts the container, and must be called first. As in browsers, the format is detected from the
   * bytes, unless `mimeType` is that of SVG.
   */
  init(observer: ContainerObserver | null, mimeType: string, flags = 0): void {
    if (this.#state !== 'new') throw unexpected('init() was called already');
    checkInteger('flags', flags, 0, 0x7);
    const multipart = (flags & this.INIT_FLAG_MULTIPART) !== 0;
    if (multipart && flags !== this.INIT_FLAG_MULTIPART) {
      const message = 'INIT_FLAG_MULTIPART rules out INIT_FLAG_DISCARDABLE and _DECODE_ON_DRAW';
      throw new ImageError('NS_ERROR_INVALID_ARG', message);
    }
    if (typeof mimeType !== 'string' || !/^[ -~]*$/.test(mimeType))
      throw new ImageError('NS_ERROR_INVALID_ARG', `${String(mimeType)} is not a MIME type`);
    const image = this.#image;
    if (observer !== null && observer !== undefined) image.observers.add(observer);
    image.pinned = !(flags & this.INIT_FLAG_DISCARDABLE);
    image.decodesOnLoad = !(flags & this.INIT_FLAG_DECODE_ON_DRAW);
    [this.#state, this.#type, this.#multipart] = ['open', mimeType, multipart];
  }

  /** Adds the next `count` bytes of the file, by default all of `data`. They are copied. */
  addSourceData(data: BufferSource, count?: number): void {
    const bytes = asBytes(data);
    const length = checkInteger('count', count ?? bytes.length, 0, bytes.length);
    this.#openSource('addSourceData()').controller?.enqueue(bytes.subarray(0, length));
  }

  /** Says that all of the file has been added. */
  sourceDataComplete(): void {
    const source = this.#openSource('sourceDataComplete()');
    source.controller?.close();
    source.complete = true;
  }

  /** With `INIT_FLAG_MULTIPART`, says that the source data that follows is a new picture. */
  newSourceData(): void {
    this.#checkOpen('newSourceData()');
    if (!this.#multipart) throw unexpected('newSourceData() takes INIT_FLAG_MULTIPART');
    if (!this.#source?.complete) throw unexpected('newSourceData() follows sourceDataComplete()');
    this.#source = undefined;
  }

  /** Sets the size, before any frame is added. It may be called again with the same size. */
  setSize(width: number, height: number): void {
    this.#checkOpen('setSize()');
    const size = this.#checkSize(width, height);
    const known = this.#image.resource?.source.size;
    if (known && sameSize(known, size)) return;
    if (known) throw unexpected(`The size is ${this.width}×${this.height} already`);
    if (this.#image.resource) throw unexpected('The size comes from the source data');
    const resource = this.#image.start();
    resource.source.setSize(size);
    resource.source.loaded = true;
    this.#frameSource = new BuiltFrames(size);
    resource.setMotion(new Animation(this.#frameSource, resource));
  }

  /** Adds a transparent frame. Write its pixels, and then call `frameUpdated` or `endFrameDecode`. */
  appendFrame(x: number, y: number, width: number, height: number, format: number): FrameData {
    return this.ensureCleanFrame(this.numFrames, x, y, width, height, format);
  }

  /** Like `appendFrame`, but for a frame of 2 to the power `paletteDepth` colours. */
  appendPalettedFrame(
    x: number,
    y: number,
    width: number,
    height: number,
    format: number,
    paletteDepth: number,
  ): PalettedFrameData {
    checkInteger('paletteDepth', paletteDepth, 1, 8);
    const frame = this.#putFrame(this.numFrames, { x, y, width, height }, format, paletteDepth);
    return { imageData: frame.data, paletteData: frame.palette! };
  }

  /** Replaces frame `index` with a transparent one, or appends one if `index` is `numFrames`. */
  ensureCleanFrame(
    index: number,
    x: number,
    y: number,
    width: number,
    height: number,
    format: number,
  ): FrameData {
    return { imageData: this.#putFrame(index, { x, y, width, height }, format).data };
  }

  /** Says that the frame's pixels in `rect` were written. */
  frameUpdated(index: number, rect: Rect): void {
    checkRect('The rectangle', rect);
    this.#editFrame(index, {});
  }

  /** Says that all of the frame's pixels were written, so it may be played. */
  endFrameDecode(index: number): void {
    this.#editFrame(index, { ended: true });
  }

  /** Says that there are no more frames, so the animation may loop. */
  decodingComplete(): void {
    this.#buildingFrames('decodingComplete()').complete = true;
    this.#edited(0);
  }

  /** Sets what happens to the frame's area before the next frame, as a `kDispose` constant. */
  setFrameDisposalMethod(index: number, method: number): void {
    checkInteger('The disposal method', method, Dispose.CLEAR_ALL, Dispose.PREVIOUS);
    this.#editFrame(index, { dispose: method });
  }

  /** Sets whether the frame replaces its area (`kBlendSource`) or is drawn over it (`kBlendOver`). */
  setFrameBlendMethod(index: number, method: number): void {
    checkInteger('The blend method', method, Blend.SOURCE, Blend.OVER);
    this.#editFrame(index, { blend: method });
  }

  /** Sets how many milliseconds the frame shows for. With −1 the frame shows for ever. */
  setFrameTimeout(index: number, timeout: number): void {
    checkInteger('The timeout', timeout, -1, Infinity);
    this.#editFrame(index, { timeout: timeout < 0 ? Infinity : timeout });
  }

  /** Says that the frame is opaque. The alpha of pixels that you wrote is then ignored. */
  setFrameHasNoAlpha(index: number): void {
    this.#editFrame(index, { opaque: true });
  }

  /** Releases all of the container's memory, locked or not. */
  close(): void {
    this.#state = 'closed';
    this.#frameSource = this.#source = undefined;
    this.releaseFrames();
    this.#image.close();
  }

  #checkOpen(action: string): void {
    if (this.#state === 'new') throw unexpected(`${action} follows init()`);
    if (this.#state === 'closed') throw unexpected(`${action} cannot follow close()`);
  }

  #checkSize(width: number, height: number): { width: number; height: number } {
    const size = {
      width: checkInteger('width', width, 1, MAX_SURFACE_SIDE),
      height: checkInteger('height', height, 1, MAX_SURFACE_SIDE),
    };
    if (fitsSurface(size)) return size;
    const message = `${width}×${height} is more than the limit of ${MAX_SURFACE_PIXELS} pixels`;
    throw new ImageError('NS_ERROR_INVALID_ARG', message);
  }

  #openSource(action: string): SourceData {
    this.#checkOpen(action);
    if (this.#frameSource) throw unexpected(`${action} does not mix with setSize() and frames`);
    if (this.#source?.complete) throw unexpected(`${action} cannot follow sourceDataComplete()`);
    if (this.#source) return this.#source;
    const source: SourceData = { complete: false };
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => void (source.controller = controller),
      // The engine has rejected the file. The observer and every pending promise get the error.
      cancel: () => (source.controller = undefined),
    });
    this.#image.start(new Response(body, { headers: { 'content-type': this.#type } }));
    this.#image.containerChanged();
    return (this.#source = source);
  }

  #buildingFrames(action: string): BuiltFrames {
    this.#checkOpen(action);
    if (this.#frameSource) return this.#frameSource;
    throw unexpected(`${action} follows setSize()`);
  }

  #putFrame(index: number, rect: Rect, format: number, paletteDepth?: number): BuiltFrame {
    const frameSource = this.#buildingFrames('Adding a frame');
    checkInteger('The frame index', index, 0, frameSource.frames.length);
    if (frameSource.complete && index === frameSource.frames.length)
      throw unexpected('No frame can be added after decodingComplete()');
    checkInteger('x', rect.x, 0, frameSource.width - 1);
    checkInteger('y', rect.y, 0, frameSource.height - 1);
    this.#checkSize(rect.width, rect.height);
    checkInteger('format', format, this.FORMAT_RGBA, this.FORMAT_RGBX);
    const frame = (frameSource.frames[index] = blankFrame(
      rect,
      format === this.FORMAT_RGBX,
      paletteDepth,
    ));
    this.#edited(index);
    return frame;
  }

  #editFrame(index: number, changes: Partial<BuiltFrame>): void {
    this.#checkOpen('Changing a frame');
    const frames: readonly Frame[] =
      this.#image.resource?.source.motion?.animation?.frameSource.frames ?? [];
    if (frames.length === 0)
      throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'The container has no frame to change');
    Object.assign(frames[checkInteger('The frame index', index, 0, frames.length - 1)]!, changes);
    this.#edited(index);
  }

  #edited(index: number): void {
    this.#image.resource?.source.motion?.animation?.edited(index);
    this.#image.containerChanged();
  }
}

/**
 * Makes a container of one frame. It is decoded when it is drawn and can be discarded, so it does
 * not need to be closed.
 */
export function containerOf(
  { data, width, height }: ImageData,
  document: Document,
): ImageContainer {
  const builder = new ImageBuilder(document);
  builder.init(null, '', builder.INIT_FLAG_DISCARDABLE | builder.INIT_FLAG_DECODE_ON_DRAW);
  builder.setSize(width, height);
  const opaque = data.every((value, at) => at % 4 < 3 || value === 255);
  const format = opaque ? builder.FORMAT_RGBX : builder.FORMAT_RGBA;
  builder.appendFrame(0, 0, width, height, format).imageData.set(data);
  builder.loopCount = 0;
  builder.decodingComplete();
  return builder;
}
