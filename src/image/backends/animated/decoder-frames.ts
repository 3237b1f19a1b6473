/**
 * The frames of an animated AVIF. They are video frames that depend on each other, so they are
 * decoded with `ImageDecoder`.
 */
import { sameSize } from '../../../geometry/size.js';
import { IS_GECKO } from '../../../platform/engine.js';
import { Blend, Dispose, FOR_EVER, type Frame } from '../../formats/frame-table.js';
import type { Header } from '../../formats/header.js';
import type { FrameSource } from '../../core/frame-source.js';

export class DecoderFrames implements FrameSource {
  readonly width: number;
  readonly height: number;
  readonly complete = true;
  frames: readonly Frame[] = [];
  loopCount = 0;
  readonly #file: Blob;
  #decoder: Promise<ImageDecoder> | undefined;
  /** The index after that of the last frame that the decoder returned. */
  #next = 0;
  /** Decodes run one at a time, since a decode may replace the decoder. */
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(file: Blob, { width, height }: Header) {
    this.width = width;
    this.height = height;
    this.#file = file;
  }

  /** Opens the file. Resolves with undefined if the browser cannot decode its frames. */
  static async open(file: Blob, header: Header): Promise<DecoderFrames | undefined> {
    const frameSource = new DecoderFrames(file, header);
    try {
      const { frameCount, repetitionCount } = (await frameSource.#open()).tracks.selectedTrack!;
      frameSource.loopCount = Number.isFinite(repetitionCount) ? repetitionCount : FOR_EVER;
      const { width, height, alpha } = header;
      // A frame's timeout is known once it has been decoded, which is before it is shown.
      frameSource.frames = Array.from({ length: frameCount }, () => ({
        ...{ x: 0, y: 0, width, height, timeout: 0, opaque: !alpha },
        ...{ dispose: Dispose.KEEP, blend: Blend.SOURCE },
      }));
      return frameSource;
    } catch {
      return undefined;
    } finally {
      frameSource.releaseDecoder();
    }
  }

  get playable(): number {
    return this.frames.length;
  }

  decode(index: number): Promise<ImageBitmap> {
    const pixels = this.#queue.then(() => this.#decode(index));
    this.#queue = pixels.catch(() => undefined);
    return pixels;
  }

  releaseDecoder(): void {
    this.#queue = this.#queue.then(() => this.#close());
  }

  async #decode(index: number): Promise<ImageBitmap> {
    // Firefox keeps every frame up to the requested one until we close it, and never returns the
    // same frame twice. So we take the frames in order, and reopen the decoder to go back.
    if (IS_GECKO && index < this.#next) this.#close();
    const decoder = await this.#open();
    while (IS_GECKO && this.#next < index)
      (await decoder.decode({ frameIndex: this.#next++ })).image.close();
    const { image } = await decoder.decode({ frameIndex: index });
    this.#next = index + 1;
    try {
      if (!sameSize({ width: image.displayWidth, height: image.displayHeight }, this))
        throw new Error('its size is not the one in the header');
      this.frames[index]!.timeout = (image.duration ?? 0) / 1000;
      return await createImageBitmap(image);
    } finally {
      image.close();
    }
  }

  #close(): void {
    this.#next = 0;
    this.#decoder?.then((decoder) => decoder.close()).catch(() => undefined);
    this.#decoder = undefined;
  }

  #open(): Promise<ImageDecoder> {
    return (this.#decoder ??= this.#file.arrayBuffer().then(async (data) => {
      const decoder = new ImageDecoder({ data, type: this.#file.type, transfer: [data] });
      try {
        await Promise.all([decoder.tracks.ready, decoder.completed]);
        return decoder;
      } catch (error) {
        decoder.close();
        throw error;
      }
    }));
  }
}
