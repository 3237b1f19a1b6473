/** The interface of a picture that is decoded one region at a time. */
import type { Rect } from '../../../geometry/box.js';

/**
 * A rectangle of whole pixels that lies inside one level of the upright picture. Level `n` is the
 * picture at 1/2ⁿ, with its size rounded up. Its pixel `x` is the mean of the full-size pixels from
 * `x × 2ⁿ` up to `(x + 1) × 2ⁿ`.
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
  /** The most pixels in a picture that is decoded whole. A picture that is indexed has no limit. */
  readonly maxPixels: number;
  /**
   * Called before a picture is decoded whole, with the memory it would take. Returns false to
   * refuse.
   */
  mayHold(bytes: number): boolean;
}

export interface RegionRequest {
  readonly signal?: AbortSignal;
  /** Whether to decode without waiting for the rest of the file. Missing rows are transparent. */
  readonly partial?: boolean;
}

/**
 * A picture that is decoded by region. Its promises reject with an `ImageError` or an abort's
 * reason.
 */
export interface RegionSource {
  /** The bytes held: the file, plus either an index and an overview, or decoded levels. */
  readonly bytes: number;
  /**
   * The fraction of the picture that can be shown so far, from 0 to 1. A progressive JPEG may still
   * be coarse at 1.
   */
  readonly progress: number;
  /** The overview's level. It and the coarser levels are made from memory, at almost no cost. */
  readonly overviewLevel: number;
  /** Returns what `bytes` will be once a region of this level has been decoded. */
  bytesFor(level: number): number;
  /**
   * Copies the file's next bytes. Resolves once they are read, and `progress` and `bytes` are up to
   * date.
   */
  append(bytes: Uint8Array): Promise<void>;
  /** Signals the end of the file. A truncated JPEG keeps the rows that it has. */
  finish(): Promise<void>;
  /** Decodes a region once its bytes have arrived. The caller closes the bitmap. */
  decode(region: Region, request?: RegionRequest): Promise<ImageBitmap>;
  /** Frees the memory, and rejects pending calls with an `AbortError`. */
  close(): void;
}
