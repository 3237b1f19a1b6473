/**
 * The frames of a GIF, APNG or WebP. Each is kept as a still file in its own Blob, which the
 * browser may move to disk. The Blobs are reused on every loop, because Chromium copies a slice of
 * a Blob and frees the copy only at the next garbage collection.
 */
import { area, type Size } from '../../../geometry/size.js';
import { fitsSurface } from '../../core/surface-limits.js';
import {
  FrameScanner,
  type FileFrame,
  type FilePart,
  type FrameReader,
} from '../../formats/frame-table.js';
import { readGifFrames } from '../../formats/gif-frames.js';
import type { Header } from '../../formats/header.js';
import { readPngFrames } from '../../formats/png-frames.js';
import { readWebpFrames } from '../../formats/webp-frames.js';
import type { FrameSource } from '../../core/frame-source.js';

export const FRAME_READERS: Readonly<Record<string, FrameReader>> = {
  'image/gif': readGifFrames,
  'image/png': readPngFrames,
  'image/webp': readWebpFrames,
};

/** The frame limit, since each frame costs a Blob. A longer animation is left to the browser. */
export const MOST_FRAMES = 20_000;

/**
 * A frame smaller than this becomes a Blob only when it is first decoded, which may never happen.
 */
const SMALL_BYTES = 16 * 1024;

export class FileFrames implements FrameSource {
  readonly width: number;
  readonly height: number;
  complete = false;
  bytes = 0;
  readonly #type: string;
  readonly #table: FrameScanner;
  #files: (Blob | Uint8Array<ArrayBuffer>)[] = [];
  #scratch = new Uint8Array(0);

  constructor({ type, width, height }: Size & Pick<Header, 'type'>) {
    this.width = width;
    this.height = height;
    this.#type = type;
    this.#table = new FrameScanner(FRAME_READERS[type]!);
  }

  get frames(): readonly FileFrame[] {
    return this.#table.frames;
  }

  get playable(): number {
    return this.frames.length;
  }

  get loopCount(): number {
    return this.#table.loopCount;
  }

  /** Finds the frames in `bytes`, which is all of the file so far. */
  scan(bytes: Uint8Array<ArrayBuffer>): void {
    const { frames } = this;
    this.#table.scan(bytes, MOST_FRAMES);
    if (this.frames !== frames) [this.#files, this.bytes] = [[], 0];
  }

  /** Copies out of `bytes` the frames that `scan` has found since the last call. */
  keep(bytes: Uint8Array<ArrayBuffer>): void {
    const resolve = (part: FilePart): Uint8Array =>
      part instanceof Uint8Array ? part : bytes.subarray(...part);
    for (const frame of this.frames.slice(this.#files.length)) {
      const parts = frame.stillFile().map(resolve);
      const length = parts.reduce((sum, part) => sum + part.length, 0);
      // Join the parts first. Firefox feeds a Blob to its WebP decoder part by part, and that
      // fails.
      if (length > this.#scratch.length) this.#scratch = new Uint8Array(length * 2);
      let at = 0;
      for (const part of parts) {
        this.#scratch.set(part, at);
        at += part.length;
      }
      const file = this.#scratch.subarray(0, length);
      this.#files.push(length < SMALL_BYTES ? file.slice() : this.#asBlob(file));
      this.bytes += length;
    }
  }

  finish(): void {
    this.complete = true;
    this.#scratch = new Uint8Array(0);
  }

  async decode(index: number): Promise<ImageBitmap> {
    const frame = this.frames[index]!;
    if (area(frame) === 0) return createImageBitmap(new ImageData(1, 1));
    if (!fitsSurface(frame)) throw new RangeError(`it is ${frame.width}×${frame.height} pixels`);
    return createImageBitmap((this.#files[index] = this.#asBlob(this.#files[index]!)));
  }

  #asBlob(file: Blob | Uint8Array<ArrayBuffer>): Blob {
    return file instanceof Blob ? file : new Blob([file], { type: this.#type });
  }
}
