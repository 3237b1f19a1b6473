/**
 * An animation's list of frames, read from its file as that arrives. No pixel is decoded here: each
 * frame knows how to stand alone as a still file, which any browser can decode.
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
  /** It cannot have a transparent pixel. */
  opaque: boolean;
}

/** Bytes of our own, or a span of the animation's file. */
export type FilePart = Uint8Array<ArrayBuffer> | readonly [start: number, end: number];

export interface FileFrame extends Frame {
  stillFile(): FilePart[];
}

export interface FrameTable {
  /** The frames that have arrived whole. A new array says that those before it do not count. */
  frames: FileFrame[];
  /** Repeats after the first play. */
  loopCount: number;
}

/**
 * Fills in a table. `yield end` waits until the file has come as far as `end`, and gives all of it.
 * So a reader is written as if the file were whole, and one that is cut short is simply not resumed.
 */
export type FrameReader = (table: FrameTable) => Generator<number, void, DataView<ArrayBuffer>>;

export function copyBytes(
  data: DataView<ArrayBuffer>,
  start: number,
  end: number,
): Uint8Array<ArrayBuffer> {
  return new Uint8Array(data.buffer, data.byteOffset + start, end - start).slice();
}

/** Numbers are bytes, and text is ASCII. */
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

  /** `bytes` is all of the file so far. It stops at the first frame past `most`. */
  scan(bytes: Uint8Array<ArrayBuffer>, most = Infinity): void {
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (this.#needed <= bytes.length && this.frames.length <= most)
      this.#needed = this.#reading.next(data).value ?? Infinity;
  }
}
