/**
 * Builds an animation's table of frames from its file, as the file arrives. No pixels are decoded
 * here. Instead each frame can be turned into a still file, which any browser can decode.
 */
import type { Rect } from '../../geometry/box.js';

/** What happens to a frame's area before the next frame. The values are Gecko's. */
export const Dispose = { CLEAR_ALL: -1, UNSPECIFIED: 0, KEEP: 1, CLEAR: 2, PREVIOUS: 3 } as const;

/** Whether a frame replaces its area or is drawn over it. */
export const Blend = { SOURCE: 0, OVER: 1 } as const;

export const FOR_EVER = -1;

export interface Frame extends Rect {
  /** How long the frame shows, in milliseconds, as the file states it. */
  timeout: number;
  dispose: number;
  blend: number;
  /** Whether the frame is certain to have no transparent pixels. */
  opaque: boolean;
}

/** A piece of a frame's still file: either new bytes, or a range of the animation's file. */
export type FilePart = Uint8Array<ArrayBuffer> | readonly [start: number, end: number];

export interface FileFrame extends Frame {
  stillFile(): FilePart[];
}

export interface FrameTable {
  /** The frames that have fully arrived. Replacing the array invalidates all the earlier frames. */
  frames: FileFrame[];
  /** The number of repeats after the first play, or `FOR_EVER`. */
  loopCount: number;
}

/**
 * A generator that fills in a frame table. `yield end` waits until `end` bytes have arrived, and
 * evaluates to all of the file so far. So a reader is written as if the file were complete, and for
 * a truncated file it is simply never resumed.
 */
export type FrameReader = (table: FrameTable) => Generator<number, void, DataView<ArrayBuffer>>;

export function copyBytes(
  data: DataView<ArrayBuffer>,
  start: number,
  end: number,
): Uint8Array<ArrayBuffer> {
  return new Uint8Array(data.buffer, data.byteOffset + start, end - start).slice();
}

/** Builds a byte array from numbers, which are single bytes, and ASCII strings. */
export function bytesOf(...parts: (string | number)[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    parts.flatMap((part) =>
      typeof part === 'string' ? [...part].map((letter) => letter.charCodeAt(0)) : part,
    ),
  );
}

export function littleEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, at) => (value >>> (at * 8)) & 255);
}

/** Runs a reader over a file that grows. */
export class FrameScanner implements FrameTable {
  frames: FileFrame[] = [];
  loopCount = 0;
  readonly #reading: ReturnType<FrameReader>;
  #needed: number;

  constructor(read: FrameReader) {
    this.#reading = read(this);
    this.#needed = this.#reading.next().value ?? Infinity;
  }

  /**
   * Reads on in `bytes`, which is all of the file so far. Stops once there are more than `most`
   * frames.
   */
  scan(bytes: Uint8Array<ArrayBuffer>, most = Infinity): void {
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (this.#needed <= bytes.length && this.frames.length <= most)
      this.#needed = this.#reading.next(data).value ?? Infinity;
  }
}
