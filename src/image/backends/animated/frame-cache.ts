/**
 * An animation's decoded frames, shared by its players. A small animation keeps them all, and is
 * decoded once. A large one keeps only the frames that a player has claimed, and is decoded again
 * on every loop.
 */
import { rgbaBytes } from '../../../geometry/size.js';
import type { ImageResource } from '../../core/image-resource.js';
import type { Decoded } from '../../core/memory-budget.js';
import { loadError, type ImageError } from '../../image-error.js';
import type { FrameSource } from '../../core/frame-source.js';

/**
 * The most decoded bytes for which an animation keeps all its frames. It is also how far kept
 * frames may take the document's total past the budget.
 */
const KEPT_BYTES = 20 * 1024 * 1024;

/** A frame that is being decoded, or has been. */
export interface Slot {
  pixels?: ImageBitmap;
  error?: ImageError;
  /** Resolves when `pixels` or `error` is set, or when the decode of a dropped slot has ended. */
  readonly settled: Promise<void>;
}

export class FrameCache implements Decoded {
  bytes = 0;
  readonly #frameSource: FrameSource;
  readonly #resource: ImageResource;
  readonly #slots = new Map<number, Slot>();
  readonly #claims = new Map<object, readonly number[]>();
  /** How many frames `#allBytes` counts. */
  #measured = 0;
  #allBytes = 0;

  constructor(frameSource: FrameSource, resource: ImageResource) {
    this.#frameSource = frameSource;
    this.#resource = resource;
  }

  get locked(): boolean {
    return this.#claims.size > 0;
  }

  /**
   * Unclaimed frames can be decoded again at the next play, so they are always allowed to expire.
   */
  get held(): boolean {
    return this.locked;
  }

  readonly near = false;

  peek(index: number): Slot | undefined {
    return this.#slots.get(index);
  }

  /** Decodes and keeps these frames for `owner`, in place of those that it claimed before. */
  claim(owner: object, indexes: readonly number[]): void {
    const before = this.#claims.get(owner);
    if (!before && indexes.length === 0) return;
    if (indexes.length > 0) this.#claims.set(owner, indexes);
    else this.#claims.delete(owner);
    for (const index of indexes) if (!this.#slots.has(index)) this.#decode(index);
    const keeps = this.#keepsFrames;
    for (const index of before ?? []) {
      // A failure is forgotten with its claim, so that a later play tries again.
      if (!keeps || this.#slots.get(index)?.error) this.#dropUnclaimed(index);
    }
    if (this.locked) return;
    this.#count();
    this.#restWhenIdle();
  }

  /** Called when the frame source has gained frames. */
  grew(): void {
    const { frames } = this.#frameSource;
    const fitted = this.#allBytes <= KEPT_BYTES;
    for (; this.#measured < frames.length; this.#measured++)
      this.#allBytes += rgbaBytes(frames[this.#measured]!);
    if (fitted && this.#allBytes > KEPT_BYTES)
      for (const index of this.#slots.keys()) this.#dropUnclaimed(index);
  }

  /** Drops the decoded frames from index `from` onwards, after an edit. */
  forget(from: number): void {
    for (const index of this.#slots.keys()) if (index >= from) this.#drop(index);
    if (from < this.#measured) this.#measured = this.#allBytes = 0;
    this.grew();
  }

  discard(): void {
    for (const index of this.#slots.keys()) this.#drop(index);
    this.#restWhenIdle();
  }

  get #keepsFrames(): boolean {
    const { decodedBytes, limit } = this.#resource.memory;
    return this.#allBytes <= KEPT_BYTES && decodedBytes <= limit + KEPT_BYTES;
  }

  #decode(index: number): void {
    const arrived = (pixels: ImageBitmap): void => {
      if (this.#slots.get(index) !== slot) return pixels.close();
      slot.pixels = pixels;
      this.bytes += rgbaBytes(pixels);
      this.#count();
    };
    const failed = (cause: unknown): void => {
      const reason = `frame ${index} cannot be decoded (${String(cause)})`;
      const { url } = this.#resource.source.address;
      slot.error = loadError('NS_IMAGELIB_ERROR_FAILURE', url, reason, cause);
      if (this.#slots.get(index) === slot) this.#dropUnclaimed(index);
    };
    const settled = this.#frameSource.decode(index).then(arrived, failed);
    const slot: Slot = { settled: settled.then(() => this.#restWhenIdle()) };
    this.#slots.set(index, slot);
  }

  #dropUnclaimed(index: number): void {
    for (const claimed of this.#claims.values()) if (claimed.includes(index)) return;
    this.#drop(index);
  }

  #drop(index: number): void {
    const pixels = this.#slots.get(index)?.pixels;
    this.#slots.delete(index);
    if (!pixels) return;
    this.bytes -= rgbaBytes(pixels);
    pixels.close();
    this.#count();
  }

  #count(): void {
    if (this.bytes > 0) this.#resource.track(this);
    else this.#resource.untrack(this);
  }

  /** Releases the decoder once no frame is likely to need it, since we cannot count its memory. */
  #restWhenIdle(): void {
    const slots = [...this.#slots.values()];
    if (slots.some(({ pixels, error }) => !pixels && !error)) return;
    if (
      this.#resource.uses.size === 0 ||
      slots.length === this.#frameSource.frames.length ||
      !this.locked
    )
      this.#frameSource.releaseDecoder?.();
  }
}
