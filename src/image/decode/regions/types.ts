/** What a caller sees of a picture that is decoded a region at a time. */
import type { Rect } from '../../../geometry/box.js';

/**
 * Whole pixels of the upright picture at a level. Level `n` is the picture at 1/2ⁿ, rounded up: its pixel `x`
 * is the mean of the picture's from `x × 2ⁿ` up to `(x + 1) × 2ⁿ`. A region lies inside its level.
 */
export interface Region extends Rect {
  readonly level: number;
}

export interface RegionOptions {
  /** Names the file in errors. */
  readonly url: string;
  /** The colour space of the bitmaps. */
  readonly colorSpace: PredefinedColorSpace;
  /** The file's length, or 0 if that is not known. */
  readonly expectedBytes: number;
  /** The largest picture that may be decoded whole. One that is read by region has no limit. */
  readonly maxPixels: number;
  /** Asked before a picture is decoded whole, with what `bytes` would come to. */
  mayHold(bytes: number): boolean;
}

export interface RegionRequest {
  readonly signal?: AbortSignal;
  /** Answers without waiting for the rest of the file. What has not arrived is transparent. */
  readonly partial?: boolean;
}

/** Its promises reject with an `ImageError`, or with the reason of an abort. */
export interface RegionSource {
  /** The memory that it holds: the file, and an index and an overview or else decoded levels. */
  readonly bytes: number;
  /** The share of the picture that can be shown so far, from 0 to 1. A progressive JPEG's may still be coarse. */
  readonly progress: number;
  /** This level and the coarser ones come from an overview that is at hand, and cost next to nothing. */
  readonly overviewLevel: number;
  /** What `bytes` comes to once a region of this level has been decoded. */
  bytesFor(level: number): number;
  /** Copies the file's next bytes. Resolves once they are read, and `progress` and `bytes` are up to date. */
  append(bytes: Uint8Array): Promise<void>;
  /** Says that no more bytes will come. A JPEG that was cut short keeps the rows that it has. */
  finish(): Promise<void>;
  /** Waits until the region has arrived. The caller closes the bitmap. */
  decode(region: Region, request?: RegionRequest): Promise<ImageBitmap>;
  /** Gives back the memory, and rejects what is pending with an `AbortError`. */
  close(): void;
}
