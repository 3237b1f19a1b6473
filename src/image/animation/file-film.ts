/**
 * The frames of a GIF, APNG or WebP. The file is kept as Blobs, which the browser may move to disk, and
 * a frame is decoded from slices of them, so playing copies no compressed bytes.
 */
import { area, type Size } from '../../geometry/size.js';
import { IS_GECKO } from '../../platform/engine.js';
import { fitsSurface } from '../container/surface.js';
import {
  FrameScanner,
  type FileFrame,
  type FilePart,
  type FrameReader,
} from '../formats/frame-table.js';
import { readGifFrames } from '../formats/gif-frames.js';
import type { Header } from '../formats/header.js';
import { readPngFrames } from '../formats/png-frames.js';
import { readWebpFrames } from '../formats/webp-frames.js';
import type { Film } from './film.js';

export const FRAME_READERS: Readonly<Record<string, FrameReader>> = {
  'image/gif': readGifFrames,
  'image/png': readPngFrames,
  'image/webp': readWebpFrames,
};

export class FileFilm implements Film {
  readonly width: number;
  readonly height: number;
  complete = false;
  readonly #type: string;
  readonly #table: FrameScanner;
  /** The file so far, in order, each piece with where it starts. */
  #pieces: { readonly start: number; readonly blob: Blob }[] = [];
  #kept = 0;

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
    this.#table.scan(bytes);
  }

  /** Copies what is new in `bytes`, so that the frames found so far can be decoded. */
  keep(bytes: Uint8Array<ArrayBuffer>): void {
    if (bytes.length === this.#kept) return;
    this.#pieces.push({ start: this.#kept, blob: new Blob([bytes.subarray(this.#kept)]) });
    this.#kept = bytes.length;
  }

  /** Gives the whole file, which shares its memory with the film. */
  finish(): Blob {
    const blob = new Blob(
      this.#pieces.map((piece) => piece.blob),
      { type: this.#type },
    );
    this.#pieces = [{ start: 0, blob }];
    this.complete = true;
    return blob;
  }

  async decode(index: number): Promise<ImageBitmap> {
    const frame = this.frames[index]!;
    if (area(frame) === 0) return createImageBitmap(new ImageData(1, 1));
    if (!fitsSurface(frame)) throw new RangeError(`it is ${frame.width}×${frame.height} pixels`);
    const parts = frame.stillFile().flatMap((part) => this.#resolve(part));
    const type = this.#type;
    const file = new Blob(parts, { type });
    // Firefox hands its decoder a Blob part by part, and its WebP decoder fails on such short ones.
    const inOnePart = IS_GECKO && type === 'image/webp';
    return createImageBitmap(inOnePart ? new Blob([await file.arrayBuffer()], { type }) : file);
  }

  #resolve(part: FilePart): BlobPart[] {
    if (part instanceof Uint8Array) return [part];
    const [from, to] = part;
    return this.#pieces
      .filter(({ start, blob }) => start < to && start + blob.size > from)
      .map(({ start, blob }) => blob.slice(Math.max(0, from - start), to - start));
  }
}
