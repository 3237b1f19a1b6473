/** The source of an image or surface layer: one picture, which may be replaced now or at given times. */
import type { PlacedPixels, TileRange, VisibleRegion } from '../../compositor/protocol.js';
import { area, sameSize, scaleSize, type Size } from '../../geometry/size.js';
import { LARGE_PIXELS } from '../../image/core/surface-limits.js';
import { isPixelated, type ImageRendering } from '../../display-list/primitives.js';
import type { ElementTiles } from './element-tiles.js';
import { tileCode } from './tile-code.js';
import { QueueUploader, type QueuedFrame } from './frame-queue.js';
import type { Frames, FrameUse } from './frames.js';
import {
  closePixels,
  type Outbox,
  type TextureUploader,
  type PixelSource,
} from '../model/pixel-source.js';

export interface ImageDisplayOptions {
  /**
   * The width at which the picture is drawn. By default it follows the picture's size and
   * proportions.
   */
  readonly width?: number | null;
  /**
   * The height at which the picture is drawn. By default it follows the picture's size and
   * proportions.
   */
  readonly height?: number | null;
  /** How the pixels are scaled, as by `image-rendering`. The default is `auto`. */
  readonly rendering?: ImageRendering;
}

/**
 * The reference count of each picture. Cloned layers share theirs, and the last to release it
 * closes it.
 */
const holders = new WeakMap<Frames, number>();

function hold(frames: Frames | undefined): void {
  if (frames) holders.set(frames, (holders.get(frames) ?? 0) + 1);
}

function release(frames: Frames | undefined): void {
  if (frames && holders.set(frames, holders.get(frames)! - 1).get(frames) === 0) frames.close();
}

/** The longest delay for `setTimeout`, which takes a signed 32-bit number. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export class ImagePixels implements PixelSource {
  readonly #resized: () => void;
  readonly #uploaders = new Set<PictureUploader>();
  #frames: Frames | undefined;
  #queue: readonly QueuedFrame[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #look: ImageDisplayOptions = {};
  #size: Size = { width: 0, height: 0 };

  constructor(resized: () => void) {
    this.#resized = resized;
  }

  get size(): Size {
    return this.#size;
  }

  get tainted(): boolean {
    return !!this.#frames?.tainted || this.#queue.some(({ frames }) => frames.tainted);
  }

  get frames(): Frames | undefined {
    return this.#frames;
  }

  set frames(frames: Frames | undefined) {
    const old = this.#frames;
    this.#frames = frames;
    hold(frames);
    this.measure();
    for (const uploader of this.#uploaders) uploader.follow();
    release(old);
  }

  /** The pictures whose time is still to come, soonest first. */
  get queue(): readonly QueuedFrame[] {
    return this.#queue;
  }

  set queue(queue: readonly QueuedFrame[]) {
    const old = this.#queue;
    if (old.length + queue.length === 0) return;
    this.#queue = queue;
    for (const { frames } of queue) hold(frames);
    this.measure();
    for (const uploader of this.#uploaders) uploader.followQueue();
    for (const { frames } of old) release(frames);
    clearTimeout(this.#timer);
    if (queue.length === 0) return;
    const delay = Math.min(MAX_DELAY_MS, Math.ceil(queue[0]!.time - performance.now()));
    this.#timer = setTimeout(() => this.catchUp(), delay);
  }

  /**
   * Makes the latest frame that is due the current picture. A compositor has usually shown it
   * already.
   */
  catchUp(): void {
    const now = performance.now();
    const last = this.#queue.findLastIndex(({ time }) => time <= now);
    if (last >= 0) this.frames = this.#queue[last]!.frames;
    this.queue = this.#queue.slice(last + 1);
  }

  get look(): ImageDisplayOptions {
    return this.#look;
  }

  set look(look: ImageDisplayOptions) {
    this.#look = look;
    this.measure();
    for (const uploader of this.#uploaders) uploader.place(true);
  }

  /** Recomputes the drawn size, and calls `resized` if it has changed. */
  measure(): void {
    const natural = (this.#frames ?? this.#queue[0]?.frames)?.size ?? { width: 0, height: 0 };
    const { width, height } = this.#look;
    const ratio = natural.width / natural.height;
    const size = {
      width: (width ?? (typeof height === 'number' ? height * ratio : natural.width)) || 0,
      height: (height ?? (typeof width === 'number' ? width / ratio : natural.height)) || 0,
    };
    if (sameSize(size, this.#size)) return;
    this.#size = size;
    this.#resized();
  }

  uploader(outbox: Outbox): TextureUploader {
    const uploader: PictureUploader = new PictureUploader(this, outbox, () =>
      this.#uploaders.delete(uploader),
    );
    this.#uploaders.add(uploader);
    return uploader;
  }
}

/**
 * Copies one picture at a time to a compositor, and only while it is in view. The old picture shows
 * until the new one is ready.
 */
class PictureUploader implements TextureUploader {
  readonly #source: ImagePixels;
  readonly #outbox: Outbox;
  readonly #leave: () => void;
  readonly #ahead: QueueUploader;
  #use: FrameUse | undefined;
  #region: VisibleRegion | undefined;
  #ranges: readonly TileRange[] = [];
  /**
   * The tiles of a picture that has been shown too large to copy whole. The value is `due` while
   * the code for tiles is loading.
   */
  #tiles: ElementTiles | 'due' | undefined;
  /**
   * Whether the tiles place the picture differently from a stretched copy, which is then not shown.
   */
  #framed = false;
  #shown: { readonly key: number; readonly tainted: boolean } | undefined;
  /**
   * Whether the compositor's copy is out of date. `awaited` means that `rendered()` waits for it.
   */
  #outdated: 'no' | 'yes' | 'awaited' = 'no';
  /** Whether a copy is being made, and whether `rendered()` waits for it. */
  #copying: 'no' | 'yes' | 'awaited' = 'no';
  #disposed = false;

  constructor(source: ImagePixels, outbox: Outbox, leave: () => void) {
    this.#source = source;
    this.#outbox = outbox;
    this.#leave = leave;
    this.#ahead = new QueueUploader(outbox, (awaited) => this.place(awaited));
    this.follow();
  }

  get settled(): boolean {
    const { width, height } = this.#source.size;
    // A picture with no size yet must be waited for, since it may turn out to be in view.
    if (!this.#region && width * height > 0) return true;
    return (
      !this.#use?.loading &&
      this.#tiles !== 'due' &&
      this.#tiles?.settled !== false &&
      this.#ahead.settled &&
      this.#copying !== 'awaited' &&
      !(this.#region && this.#outdated === 'awaited')
    );
  }

  follow(): void {
    const old = this.#use;
    this.#use = this.#source.frames?.use((awaited) => this.#changed(awaited));
    this.#see();
    old?.release();
    const key = this.#ahead.take(this.#source.frames);
    if (key === undefined) return this.#changed(true);
    this.#outdated = 'no';
    this.#replace({ key, tainted: this.#source.tainted }, false);
  }

  followQueue(): void {
    this.#ahead.follow(this.#region ? this.#source.queue : []);
  }

  setVisibleRegion(region: VisibleRegion | undefined, ranges: readonly TileRange[]): void {
    this.#region = region;
    this.#ranges = ranges;
    this.followQueue();
    this.#dropUnseen();
    this.#see();
    void this.#copy();
  }

  place(awaited: boolean): void {
    const { size, look } = this.#source;
    const placed = (key: number): PlacedPixels[] => [{ key, rect: { x: 0, y: 0, ...size } }];
    this.#outbox.show(this.#shown && !this.#framed ? placed(this.#shown.key) : [], {
      queue: this.#ahead.copies.map(({ time, key }) => ({ time, placed: placed(key) })),
      pixelated: isPixelated(look.rendering),
      tainted: this.#shown?.tainted || this.#source.queue.some(({ frames }) => frames.tainted),
      awaited,
    });
  }

  dispose(): void {
    this.#disposed = true;
    this.#use?.release();
    if (this.#tiles !== 'due') this.#tiles?.close();
    this.#ahead.dispose();
    this.#leave();
  }

  #see(): void {
    const { size, frames } = this.#source;
    const stretch = frames
      ? Math.max(size.width / frames.size.width, size.height / frames.size.height)
      : 1;
    // A lazy picture with no size would never be in view, and so never load and get one.
    const scale =
      size.width * size.height === 0 && this.#use?.blank ? 1 : (this.#region?.scale ?? 0);
    this.#use?.setScale(this.#seeTiles(scale * (Number.isFinite(stretch) ? stretch : 1)));
  }

  /**
   * Updates the tiles, and returns the scale at which the whole picture is needed. With tiles, that
   * is only the scale of an overview.
   */
  #seeTiles(scale: number): number {
    const { frames, tainted, size } = this.#source;
    const original = this.#use?.original;
    const natural = frames?.size ?? size;
    // An SVG may keep its aspect ratio in a box of another shape, which a stretched copy cannot do.
    const misfit = Math.abs(size.width - (size.height * natural.width) / natural.height) > 1;
    const frame = original?.vector && misfit && scale > 0 ? size : undefined;
    let tiles = this.#tiles === 'due' ? undefined : this.#tiles;
    if (tiles && !tiles.serves(original, misfit ? size : undefined)) tiles = void tiles.close();
    const needed = scaleSize(natural, scale);
    const large = original && (tiles ?? frame ?? area(needed) > LARGE_PIXELS);
    const code = large ? tileCode(this.#outbox.host) : undefined;
    tiles ??= code && new code.ElementTiles(original!, frame, tainted, this.#outbox);
    this.#tiles = large ? (tiles ?? 'due') : undefined;
    tiles?.see(this.#ranges, needed);
    const framed = !!tiles?.frame && tiles.state !== 'whole';
    if (framed !== this.#framed) {
      this.#framed = framed;
      this.place(true);
    }
    const overview = Math.sqrt(LARGE_PIXELS / area(natural)) / 4;
    return !large || tiles?.state === 'whole' ? scale : Math.min(scale, overview);
  }

  /**
   * Releases the compositor's copy if the layer is out of view and its picture was removed or
   * discarded. Nothing is copied out of view, so no new copy would replace it.
   */
  #dropUnseen(): void {
    if (!this.#shown || this.#region || this.#use?.blank === false) return;
    this.#outdated = 'awaited';
    this.#replace(undefined, false);
  }

  #changed(awaited: boolean): void {
    if (this.#outdated !== 'awaited') this.#outdated = awaited ? 'awaited' : 'yes';
    this.#source.measure();
    this.#dropUnseen();
    this.#see();
    if (awaited) this.#outbox.host.changed();
    void this.#copy();
  }

  async #copy(): Promise<void> {
    while (this.#region && this.#outdated !== 'no' && this.#copying === 'no' && !this.#disposed) {
      const use = this.#use;
      const { tainted } = this.#source;
      [this.#copying, this.#outdated] = [this.#outdated, 'no'];
      const pixels = await use
        ?.grab()
        .catch((error: unknown) => void (use === this.#use && this.#outbox.host.failed(error)));
      const awaited = this.#copying === 'awaited';
      this.#copying = 'no';
      if (this.#disposed) return closePixels(pixels);
      // A queued frame replaced this picture while it was being copied.
      if (use !== this.#use && this.#outdated === 'no') {
        closePixels(pixels);
        this.#outbox.host.changed();
      } else if (pixels) this.#replace({ key: this.#outbox.add(pixels), tainted }, awaited);
      else if (!this.#use?.loading && this.#outdated === 'no') this.#replace(undefined, awaited);
      else this.#outbox.host.changed();
    }
  }

  #replace(shown: { key: number; tainted: boolean } | undefined, awaited: boolean): void {
    if (this.#shown) this.#outbox.remove(this.#shown.key);
    this.#shown = shown;
    this.place(awaited);
  }
}
