/**
 * Implements Gecko's `imgIEncoder`. Each call checks its arguments synchronously, and the encoding
 * runs in a worker.
 */
import { covers, sameSize, type Size } from '../geometry/size.js';
import { ImageError } from '../image/image-error.js';
import { JobWorker } from '../platform/job-worker.js';
import {
  checkFormat,
  checkSize,
  invalid,
  LONGEST_STEP_SECONDS,
  readOptions,
  takePixels,
  type OptionName,
  type Options,
  type PixelData,
} from './arguments.js';
import type { EncodeJob } from './encode-job.js';
import {
  INPUT_FORMAT_HOSTARGB,
  INPUT_FORMAT_RGB,
  INPUT_FORMAT_RGBA,
  type Pixels,
} from './pixels.js';
import type { Bytes } from './png-chunks.js';

interface Format {
  readonly image: readonly OptionName[];
  readonly frame: readonly OptionName[];
  readonly maxSide?: number;
}

const PNG: Format = {
  image: ['transparency', 'skipfirstframe', 'frames', 'plays'],
  frame: ['transparency', 'delay', 'dispose', 'blend', 'xoffset', 'yoffset'],
};

const FORMATS = new Map<string, Format>([
  ['image/png', PNG],
  ['image/apng', PNG],
  ['image/jpeg', { image: ['quality'], frame: [], maxSide: 65500 }],
  ['image/webp', { image: ['quality', 'transparency'], frame: [], maxSide: 16383 }],
]);

const worker = new JobWorker<EncodeJob, Bytes[]>(
  () => new Worker(new URL('./encode.worker.ts', import.meta.url), { type: 'module' }),
  async (job) => (await import('./encode-job.js')).runEncodeJob(job),
  LONGEST_STEP_SECONDS,
);

function outOfOrder(message: string): never {
  throw new ImageError('NS_ERROR_UNEXPECTED', message);
}

interface Plan {
  readonly size: Size;
  readonly options: Options;
  readonly hasAlpha: boolean;
}

/**
 * Encodes one image file. A call that throws changes nothing. Get an encoder from
 * `createEncoder()`.
 */
export class ImageEncoder {
  /** The input format with three bytes per pixel. */
  readonly INPUT_FORMAT_RGB = INPUT_FORMAT_RGB;
  /** The input format with four bytes per pixel, not premultiplied, as in `ImageData`. */
  readonly INPUT_FORMAT_RGBA = INPUT_FORMAT_RGBA;
  /**
   * The input format with a premultiplied 32-bit word per pixel: 0xAARRGGBB in the machine's byte
   * order.
   */
  readonly INPUT_FORMAT_HOSTARGB = INPUT_FORMAT_HOSTARGB;

  readonly #type: string;
  readonly #format: Format;
  /** Each frame's part of the file. One frame is encoded at a time. */
  readonly #frames: Promise<Bytes[]>[] = [];
  #plan: Plan | undefined;
  #ended = false;
  #stream: ReadableStream<Uint8Array> | undefined;
  #wakeStream: (() => void) | undefined;

  /** @internal */
  constructor(type: string, format: Format) {
    this.#type = type;
    this.#format = format;
  }

  /**
   * A stream of the file's bytes, which delivers each frame as soon as it is encoded. It closes
   * after `endImageEncode()`.
   */
  get stream(): ReadableStream<Uint8Array> {
    let next = 0;
    return (this.#stream ??= new ReadableStream({
      pull: async (stream): Promise<void> => {
        while (next === this.#frames.length && !this.#ended) {
          await new Promise<void>((resolve) => (this.#wakeStream = resolve));
        }
        if (next === this.#frames.length) return stream.close();
        // Enqueue copies, since a reader may transfer its chunks and `blob()` still needs them.
        for (const part of await this.#frames[next++]!) stream.enqueue(part.slice());
      },
    }));
  }

  /** Encodes a whole image in one call. */
  initFromData(
    data: PixelData,
    length: number,
    width: number,
    height: number,
    stride: number,
    inputFormat: number,
    outputOptions = '',
  ): void {
    const plan = this.#makePlan(width, height, inputFormat, outputOptions);
    if (plan.options.frames > 1)
      invalid('initFromData() takes one frame: use startImageEncode() for more');
    const pixels = takePixels(data, length, plan.size, stride, inputFormat);
    this.#plan = plan;
    this.#encode(plan, pixels, readOptions('', []));
    this.endImageEncode();
  }

  /** Begins an image whose frames are added one by one. */
  startImageEncode(width: number, height: number, inputFormat: number, outputOptions = ''): void {
    this.#plan = this.#makePlan(width, height, inputFormat, outputOptions);
  }

  /**
   * Adds the next frame. The first frame must fill the image, and the others must lie within it.
   */
  addImageFrame(
    data: PixelData,
    length: number,
    width: number,
    height: number,
    stride: number,
    frameFormat: number,
    frameOptions = '',
  ): void {
    const plan = this.#openPlan('addImageFrame');
    const { size, options } = plan;
    if (this.#frames.length === options.frames)
      outOfOrder(`One frame too many: frames=${options.frames}`);
    const frame = readOptions(frameOptions, this.#format.frame);
    const own = checkSize(width, height);
    const fits = covers(size, { width: frame.xoffset + width, height: frame.yoffset + height });
    const first = this.#frames.length === 0;
    if (!fits || (first && !sameSize(size, own))) {
      const where = `A frame of ${width}×${height} at ${frame.xoffset}, ${frame.yoffset}`;
      invalid(
        `${where} must ${first ? 'fill' : 'lie within'} the ${size.width}×${size.height} image`,
      );
    }
    this.#encode(plan, takePixels(data, length, own, stride, frameFormat), frame);
  }

  /** Ends the image. Throws if it has fewer frames than the `frames` option announced. */
  endImageEncode(): void {
    const { frames } = this.#openPlan('endImageEncode').options;
    if (this.#frames.length < frames)
      outOfOrder(`Too few frames: ${this.#frames.length} of frames=${frames}`);
    this.#ended = true;
    this.#wakeStream?.();
  }

  /** Resolves with the whole file. Call it after `initFromData()` or `endImageEncode()`. */
  async blob(): Promise<Blob> {
    if (!this.#ended) outOfOrder('blob() comes after initFromData() or endImageEncode()');
    return new Blob((await Promise.all(this.#frames)).flat(), { type: this.#type });
  }

  #makePlan(width: number, height: number, format: number, text: string): Plan {
    if (this.#plan) outOfOrder('This encoder has already begun an image: create another');
    const options = readOptions(text, this.#format.image);
    if (options.skipfirstframe && options.frames < 2)
      invalid('skipfirstframe=yes needs frames=2 or more');
    const hasAlpha = checkFormat(format) !== INPUT_FORMAT_RGB && options.transparency === 1;
    return { size: checkSize(width, height, this.#format.maxSide), options, hasAlpha };
  }

  #openPlan(method: string): Plan {
    if (this.#ended) outOfOrder(`${method}() comes before the image has ended`);
    return this.#plan ?? outOfOrder(`${method}() comes after startImageEncode()`);
  }

  #encode({ options, hasAlpha }: Plan, pixels: Pixels, frame: Options): void {
    const { frames, plays, skipfirstframe, quality } = options;
    const { xoffset: x, yoffset: y, delay, dispose, blend } = frame;
    const animated = {
      animation: { frames, plays, hasAlpha, skipFirst: skipfirstframe === 1 },
      index: this.#frames.length,
      control: { x, y, width: pixels.width, height: pixels.height, delay, dispose, blend },
    };
    const job: EncodeJob = {
      type: this.#type,
      pixels,
      quality: quality / 100,
      transparency: hasAlpha && frame.transparency === 1,
      animated: frames > 1 ? animated : undefined,
    };
    const run = (): Promise<Bytes[]> =>
      worker.run(job, [pixels.data.buffer]).catch((cause: unknown) => {
        throw new ImageError(
          'NS_ERROR_NOT_AVAILABLE',
          `Cannot encode: ${(cause as Error).message}`,
          { cause },
        );
      });
    const encoded = this.#frames.at(-1)?.then(run) ?? run();
    encoded.catch(() => undefined); // `stream` and `blob()` report the error.
    this.#frames.push(encoded);
    this.#wakeStream?.();
  }
}

/**
 * Creates an encoder for `image/png`, `image/apng`, `image/jpeg` or, where the browser can encode
 * it, `image/webp`.
 *
 * @example
 * const { data, width, height } = await view.snapshot();
 * const encoder = createEncoder('image/png');
 * encoder.initFromData(data, data.length, width, height, width * 4, encoder.INPUT_FORMAT_RGBA);
 * const file = await encoder.blob();
 */
export function createEncoder(mimeType: string): ImageEncoder {
  const type = String(mimeType).trim().toLowerCase();
  const format = FORMATS.get(type);
  if (!format) invalid(`There is no encoder for "${type}" (${[...FORMATS.keys()].join(', ')})`);
  return new ImageEncoder(type, format);
}
