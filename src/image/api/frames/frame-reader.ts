/**
 * Reads a container's pixels. The reader has its own use and playhead, so reading a frame does not
 * change the frame on screen, and reading frames in order costs one decode each. What it decodes
 * counts against the memory budget.
 */
import { boxOf, intersect, isEmpty, roundOut, type Rect } from '../../../geometry/box.js';
import { sameSize } from '../../../geometry/size.js';
import { afterSizeReport } from '../../../platform/element-watcher.js';
import { freeCanvas } from '../../../platform/paint-canvas.js';
import { durationOf, type FrameSource } from '../../core/frame-source.js';
import { checkInteger, type ImageContainer, type Subject } from '../image-container.js';
import type { ImageResource } from '../../core/image-resource.js';
import { fitsSurface } from '../../core/surface-limits.js';
import { ImageError, loadError } from '../../image-error.js';
import { NativeImage } from '../../core/native-image.js';
import { checkDrawing, checkRect, drawImage, type Drawing, type Picture } from './draw-image.js';
import { FrameHold } from './frame-hold.js';
import { MAX_TIMEOUT_MS } from '../../core/clock.js';

const frameSourceOf = ({ source }: ImageResource): FrameSource | undefined =>
  source.motion?.animation?.frameSource;

function unavailable(message: string, cause?: unknown): ImageError {
  return new ImageError('NS_ERROR_NOT_AVAILABLE', message, cause ? { cause } : undefined);
}

function readPixels({ source }: Picture, { x, y, width, height }: Rect): ImageData {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(source, -x, -y);
  try {
    return context.getImageData(0, 0, width, height);
  } catch (error) {
    throw unavailable('The pixels of an image from another origin take CORS to read', error);
  } finally {
    freeCanvas(canvas);
  }
}

export class FrameReader {
  readonly #subject: Subject;
  #hold: FrameHold | undefined;
  /** Reads run one after another, since they share one surface. */
  #queue: Promise<unknown> = Promise.resolve();
  #busy = 0;
  #seeks = 0;
  #idle: ReturnType<typeof setTimeout> | undefined;

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  decode(index: number): Promise<void> {
    return this.#withPicture(index, () => undefined);
  }

  bitmapAt(index: number): Promise<ImageBitmap> {
    return this.#withPicture(index, ({ source }) => createImageBitmap(source));
  }

  pixelsAt(index: number): Promise<ImageData> {
    return this.#withPicture(index, (picture) => readPixels(picture, { x: 0, y: 0, ...picture }));
  }

  async extract(index: number, rect: Rect): Promise<ImageContainer> {
    const asked = roundOut(boxOf(checkRect('The rectangle', rect)));
    const pixels = await this.#withPicture(index, (picture) => {
      const box = intersect(asked, boxOf({ x: 0, y: 0, ...picture }));
      if (isEmpty(box))
        throw new ImageError('NS_ERROR_INVALID_ARG', 'The rectangle holds no pixel of the image');
      const [width, height] = [box.maxX - box.minX, box.maxY - box.minY];
      return readPixels(picture, { x: box.minX, y: box.minY, width, height });
    });
    const { containerOf } = await import('./image-builder.js');
    return containerOf(pixels, this.#resource.document);
  }

  draw(index: number, drawing: Drawing): Promise<void> {
    const checked = checkDrawing(drawing);
    return this.#withPicture(index, (picture) => drawImage(picture, checked));
  }

  async timeoutOf(index: number): Promise<number> {
    const frameSource = await this.#working((hold) => this.#framesUpTo(index, hold));
    if (!frameSource) return 0;
    // A frame source that uses `ImageDecoder` learns a frame's timeout only by decoding the frame.
    if (frameSource.releaseDecoder && frameSource.frames[index]!.timeout === 0)
      await this.decode(index);
    return durationOf(frameSource.frames[index]!);
  }

  async seek(index: number): Promise<void> {
    const turn = ++this.#seeks;
    const { source } = this.#resource;
    const frameSource = await this.#working((hold) => this.#framesUpTo(index, hold, true));
    // If a later seek has started in the meantime, that one wins.
    if (!frameSource || turn !== this.#seeks) return;
    const subject = this.#subject;
    subject.playhead.moveTo(index);
    subject.containerChanged();
    await Promise.resolve(); // Lets an element that was using a native <img> create its player.
    await subject.use?.player?.caughtUp?.();
    await new Promise<void>(afterSizeReport); // The element takes a new canvas only after this.
    if (!source.motion) throw unavailable('The frames turned out not to be readable');
  }

  /**
   * Updates the hold's lock, and schedules the release of an idle, unlocked hold after `expiry`.
   */
  relock(): void {
    const hold = this.#hold;
    if (!hold) return;
    const locked = this.#subject.locks > 0 || this.#subject.pinned === true;
    hold.use.locked = locked || this.#busy > 0;
    clearTimeout(this.#idle);
    if (this.#busy > 0) return;
    if (!hold.use.surface) return this.release();
    const { expiry } = hold.use.resource.settings;
    if (!locked && expiry <= MAX_TIMEOUT_MS) this.#idle = setTimeout(() => this.release(), expiry);
  }

  release(): void {
    clearTimeout(this.#idle);
    this.#hold?.release();
    this.#hold = undefined;
  }

  get #resource(): ImageResource {
    const { resource } = this.#subject;
    if (resource) return resource;
    throw unavailable('The container has no image');
  }

  /** Keeps the image in use and locked while `action` runs. */
  async #working<T>(action: (hold: FrameHold) => Promise<T>): Promise<T> {
    const resource = this.#resource;
    if (this.#hold?.use.resource !== resource) this.release();
    const hold = (this.#hold ??= new FrameHold(resource, undefined, () => this.relock()));
    this.#busy++;
    this.relock();
    try {
      return await action(hold);
    } finally {
      this.#busy--;
      this.relock();
    }
  }

  /**
   * Waits until frame `index` has downloaded. Returns undefined for an image with no frame source.
   */
  async #framesUpTo(
    index: number,
    hold: FrameHold,
    toSeek = false,
  ): Promise<FrameSource | undefined> {
    checkInteger('The frame index', index, 0, Infinity);
    const { resource } = hold.use;
    const { source } = resource;
    await hold.until(() => source.loaded || index < (frameSourceOf(resource)?.frames.length ?? 0));
    const frameSource = frameSourceOf(resource);
    const uncontrolled = !frameSource && (source.motion !== undefined || source.animated !== false);
    if (uncontrolled && (toSeek || index > 0)) {
      const reason = source.motion ? 'is a stream' : 'shows through the browser’s own image';
      throw unavailable(`Frame control is unavailable: the image ${reason}`);
    }
    if (frameSource?.frames.length === 0) throw unavailable('The image has no frame yet');
    checkInteger('The frame index', index, 0, (frameSource?.frames.length ?? 1) - 1);
    return frameSource;
  }

  /** Returns a surface that already holds the frame at full size, if there is one. */
  #atHand(index: number): Picture | undefined {
    const { source } = this.#resource;
    for (const use of [this.#subject.use, this.#hold?.use]) {
      const surface = use?.resource.source === source ? use.surface : undefined;
      const shown = source.motion ? use?.player?.shownIndex : 0;
      if (surface && shown === index && sameSize(surface, source.size!))
        return { source: surface.canvas, ...source.size! };
    }
    return undefined;
  }

  /**
   * Calls `read` with the frame's picture. The call is synchronous if the frame is decoded already.
   */
  async #withPicture<T>(index: number, read: (picture: Picture) => T | Promise<T>): Promise<T> {
    const picture = this.#busy === 0 && this.#atHand(index);
    if (picture) return read(picture);
    return this.#working(async (hold) => {
      await this.#framesUpTo(index, hold);
      const result = this.#queue.then(() => this.#decodeAndRead(index, hold, read));
      this.#queue = result.catch(() => undefined);
      return result;
    });
  }

  async #decodeAndRead<T>(
    index: number,
    hold: FrameHold,
    read: (picture: Picture) => T | Promise<T>,
  ): Promise<T> {
    const { use } = hold;
    const { source } = use.resource;
    if (!source.motion && !fitsSurface(source.size!)) return this.#readLarge(read);
    use.viewer.playhead.moveTo(index);
    await hold.until(() => hold.decode());
    // A frame that failed to decode has moved the playhead back. Moving there again repeats the
    // failure, so that the caller sees it.
    use.viewer.playhead.moveTo(index);
    await use.player?.caughtUp?.();
    if (!use.surface || (index > 0 && !source.motion)) throw unavailable('The frame was lost');
    return read({
      source: use.surface.canvas,
      width: use.surface.width,
      height: use.surface.height,
    });
  }

  /**
   * Reads a picture that is too large for a surface. It comes from a registered decoder or a native
   * `<img>`, and is released straight afterwards.
   */
  async #readLarge<T>(read: (picture: Picture) => T | Promise<T>): Promise<T> {
    const { document, source } = this.#resource;
    const { address, byteSource } = source;
    const { signal } = new AbortController();
    const whole = source.decoder && (await source.decodeByRegistered(signal));
    const image = new NativeImage(document);
    try {
      if (whole) return await read({ source: whole, ...source.size! });
      const from = byteSource.file ?? address.url;
      if (await image.load(address, from, signal))
        return await image.draw((source) => read({ source, ...image.size }));
      throw loadError('NS_ERROR_NOT_AVAILABLE', address.url, 'it could not be read at full size');
    } finally {
      whole?.close();
      image.dispose();
    }
  }
}
