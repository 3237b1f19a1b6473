/**
 * The reading and playing half of Gecko's imgIContainer. Everything that needs pixels is in
 * `frame-reader.ts`, which loads on demand.
 */
import type { Rect } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import { OnDemand } from '../../platform/on-demand.js';
import type { FrameSource } from '../core/frame-source.js';
import type { DrawFilter } from './frames/draw-image.js';
import type { FrameReader } from './frames/frame-reader.js';
import { ImageError } from '../image-error.js';
import type { ImageFacts } from '../core/backend.js';
import type { ImageResource } from '../core/image-resource.js';
import type { ImageUse } from '../core/image-use.js';
import { AnimationMode, type Playhead } from '../core/motion.js';

/** The owner of a container's image: an element's request, or an `ImageBuilder`'s `OwnImage`. */
export interface Subject {
  readonly facts: ImageFacts | undefined;
  /** The image's size, if that was known before it started to load. */
  readonly size?: Size | undefined;
  /** This is undefined while the image is only on the browser engine. */
  readonly resource: ImageResource | undefined;
  /** The use that shows or plays the image, while there is one. */
  readonly use: ImageUse | undefined;
  readonly playhead: Playhead;
  locks: number;
  /** Whether the image is never discarded, even while it is unlocked. */
  readonly pinned?: boolean;
  setPlaying(playing: boolean): void;
  /** Called when the container has changed the playhead or the locks. */
  containerChanged(): void;
  /** Creates `resource`, so that pixels can be read. Returns a promise if that takes time. */
  open?(): Promise<unknown> | undefined;
}

const CONSTANTS = {
  /** The default for a `flags` argument. */
  FLAG_NONE: 0x0,
  /** A flag that is accepted as in Gecko, and has no effect. */
  FLAG_SYNC_DECODE: 0x1,
  /** For `whichFrame`: the first frame. */
  FRAME_FIRST: 0,
  /** For `whichFrame`: the frame at `currentFrameIndex`. */
  FRAME_CURRENT: 1,
  /** The largest value that `whichFrame` accepts. */
  FRAME_MAX_VALUE: 1,
  /** The default `animationMode`: the animation repeats as `loopCount` says. */
  kNormalAnimMode: AnimationMode.NORMAL,
  /** An `animationMode`: the animation does not play. */
  kDontAnimMode: AnimationMode.DONT_ANIMATE,
  /** An `animationMode`: the animation plays once and does not repeat. */
  kLoopOnceAnimMode: AnimationMode.LOOP_ONCE,
} as const;

/**
 * A base class with the constants as non-enumerable properties, so that a container spreads and
 * compares as a plain `{ width, height }`.
 */
const Constants = class {} as new () => typeof CONSTANTS;
for (const [name, value] of Object.entries(CONSTANTS))
  Object.defineProperty(Constants.prototype, name, { value });

const readers = new OnDemand("an image's pixels", () => import('./frames/frame-reader.js'));

export function checkInteger(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  const message = `${name} must be a whole number ${range}, not ${String(value)}`;
  throw new ImageError('NS_ERROR_INVALID_ARG', message);
}

/**
 * An image's frames, and which of them is current for one element. It is Gecko's `imgIContainer`.
 *
 * @example
 * const { container } = img;
 * const last = await container.copyFrameAt(container.numFrames - 1);
 */
export class ImageContainer extends Constants {
  /** The width, in image pixels. */
  declare readonly width: number;
  /** The height, in image pixels. */
  declare readonly height: number;
  readonly #subject: Subject;
  #reader: FrameReader | undefined;

  /** @internal */
  constructor(subject: Subject) {
    super();
    this.#subject = subject;
    for (const name of ['width', 'height'] as const) {
      const get = (): number => (subject.facts?.size ?? subject.size)?.[name] ?? 0;
      Object.defineProperty(this, name, { get, enumerable: true });
    }
  }

  /**
   * Whether the image has more than one frame. Throws `NS_ERROR_NOT_AVAILABLE` if that is not
   * known.
   */
  get animated(): boolean {
    const animated = this.#subject.facts?.animated;
    if (animated !== undefined) return animated;
    throw new ImageError('NS_ERROR_NOT_AVAILABLE', 'It is not known whether the image is animated');
  }

  /** The number of frames that can be read so far. */
  get numFrames(): number {
    return this.#frameSource?.frames.length ?? (this.#subject.facts?.loaded ? 1 : 0);
  }

  /** The index of the frame that shows. */
  get currentFrameIndex(): number {
    return this.#frameSource ? this.#subject.playhead.index : 0;
  }

  /** Whether the format guarantees that the current frame's picture has no transparent pixel. */
  get currentFrameIsOpaque(): boolean {
    const { resource, facts } = this.#subject;
    const animation = resource?.source.motion?.animation;
    return animation?.isOpaqueAt(this.currentFrameIndex) ?? facts?.alpha === false;
  }

  /** The size in bytes of the image's file, plus everything that is decoded from it. */
  get dataSize(): number {
    const { resource } = this.#subject;
    if (!resource) return 0;
    const { motion, length, progress } = resource.source;
    return (length || (progress?.loaded ?? motion?.keptBytes ?? 0)) + resource.decodedBytes;
  }

  /**
   * The number of repeats after the first play, or −1 to repeat for ever. Setting it affects only
   * this container.
   */
  get loopCount(): number {
    return this.#subject.playhead.loopCount ?? this.#frameSource?.loopCount ?? 0;
  }
  set loopCount(count: number) {
    this.#subject.playhead.loopCount = checkInteger('loopCount', count, -1, Infinity);
    this.#subject.containerChanged();
  }

  /** `kNormalAnimMode`, `kDontAnimMode` or `kLoopOnceAnimMode`. */
  get animationMode(): number {
    return this.#subject.playhead.mode;
  }
  set animationMode(mode: number) {
    this.#subject.playhead.mode = checkInteger('animationMode', mode, 0, 2);
    this.#subject.containerChanged();
  }

  /** The part of the image that the current frame draws. */
  getCurrentFrameRect(): Rect {
    const frame = this.#frameSource?.frames[this.currentFrameIndex];
    const { x = 0, y = 0, width = this.width, height = this.height } = frame ?? {};
    return { x, y, width, height };
  }

  /** How many milliseconds a frame shows for. */
  getFrameTimeout(index: number): Promise<number> {
    return this.#read((reader) => reader.timeoutOf(index));
  }

  /** Returns `FRAME_FIRST` or `FRAME_CURRENT` as a bitmap, which the caller must close. */
  async getFrame(whichFrame: number, flags = 0): Promise<ImageBitmap> {
    const index = this.#indexOf(whichFrame, flags);
    return this.#read((reader) => reader.bitmapAt(index));
  }

  /** Returns a copy of the pixels of `FRAME_FIRST` or `FRAME_CURRENT`. */
  async copyFrame(whichFrame: number, flags = 0): Promise<ImageData> {
    return this.copyFrameAt(this.#indexOf(whichFrame, flags));
  }

  /** Returns the whole picture as it looks at frame `index`, once that frame has downloaded. */
  copyFrameAt(index: number): Promise<ImageData> {
    return this.#read((reader) => reader.pixelsAt(index));
  }

  /** Returns a new container of one frame: the part of `whichFrame` that lies in `rect`. */
  async extractFrame(whichFrame: number, rect: Rect, flags = 0): Promise<ImageContainer> {
    const index = this.#indexOf(whichFrame, flags);
    const part = { x: rect?.x, y: rect?.y, width: rect?.width, height: rect?.height };
    return this.#read((reader) => reader.extract(index, part));
  }

  /**
   * Fills `fill` with the current frame, tiled, sampling no pixel outside `subimage`. It draws
   * synchronously if the frame is decoded. Otherwise it draws later, with the transform that the
   * context had at the call.
   */
  async draw(
    context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
    filter: DrawFilter,
    userSpaceToImageSpace: DOMMatrixInit,
    fill: Rect,
    subimage?: Rect | null,
    flags = 0,
  ): Promise<void> {
    const index = this.#indexOf(this.FRAME_CURRENT, flags);
    if (typeof context?.getTransform !== 'function')
      throw new ImageError('NS_ERROR_INVALID_ARG', 'draw() needs a 2D context');
    const transform = context.getTransform();
    const matrix = DOMMatrix.fromMatrix(userSpaceToImageSpace);
    const drawing = { context, transform, filter, matrix, fill, subimage };
    return this.#read((reader) => reader.draw(index, drawing));
  }

  /** Resolves when the current frame is decoded at full size. */
  requestDecode(): Promise<void> {
    const index = this.currentFrameIndex;
    return this.#read((reader) => reader.decode(index));
  }

  /** Keeps what is decoded from being discarded. It does not decode. */
  lockImage(): void {
    this.#changeLocks(1);
  }

  /** Undoes one `lockImage()`. */
  unlockImage(): void {
    if (this.#subject.locks === 0)
      throw new ImageError('NS_ERROR_UNEXPECTED', 'unlockImage() has no lockImage() to undo');
    this.#changeLocks(-1);
  }

  /** Resumes the animation from the current frame. */
  startAnimation(): void {
    this.#subject.setPlaying(true);
  }

  /** Pauses the animation on the current frame. */
  stopAnimation(): void {
    this.#subject.setPlaying(false);
  }

  /** Goes back to the first frame of the first play. */
  resetAnimation(): void {
    this.#subject.playhead.rewind();
    this.#subject.containerChanged();
  }

  /** Makes a frame the current one, and resolves when it shows. */
  seek(index: number): Promise<void> {
    return this.#read((reader) => reader.seek(index));
  }

  /** @internal */
  protected releaseFrames(): void {
    this.#reader?.release();
  }

  get #frameSource(): FrameSource | undefined {
    return this.#subject.resource?.source.motion?.animation?.frameSource;
  }

  #indexOf(whichFrame: number, flags: number): number {
    checkInteger('flags', flags, this.FLAG_NONE, this.FLAG_SYNC_DECODE);
    checkInteger('whichFrame', whichFrame, this.FRAME_FIRST, this.FRAME_MAX_VALUE);
    return whichFrame === this.FRAME_FIRST ? 0 : this.currentFrameIndex;
  }

  #changeLocks(change: 1 | -1): void {
    this.#subject.locks += change;
    this.#subject.containerChanged();
    this.#reader?.relock();
  }

  /** Runs `action` with the frame reader, synchronously if its code and the resource are ready. */
  async #read<T>(action: (reader: FrameReader) => T | Promise<T>): Promise<T> {
    const code = readers.code ?? (await readers.load(true));
    const opening = this.#subject.open?.();
    if (opening) await opening;
    return action((this.#reader ??= new code.FrameReader(this.#subject)));
  }
}

const containers = new WeakMap<Subject, ImageContainer>();

/** Returns the container of an element's request, creating it on first use. */
export function containerFor(subject: Subject): ImageContainer {
  if (!containers.has(subject)) containers.set(subject, new ImageContainer(subject));
  return containers.get(subject)!;
}
