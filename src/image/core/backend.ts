/**
 * The interface between an image's consumer and the backend that shows the image. The consumer asks
 * for a scale, is notified when the backend's state changes, and takes whatever picture is ready.
 *
 * `BrowserBackend` is a native `<img>`. `ImageUse` is the managed backend, which shows a still
 * image as a bitmap and has a `Player` for an animation or a stream. A view uses a `Pyramid` of
 * tiles for a picture that is too large to hold.
 */
import type { Size } from '../../geometry/size.js';
import type { ImageError } from '../image-error.js';
import type { ByteSink } from '../net/read-body.js';
import type { Viewer } from './motion.js';

/** Which engine holds an image's pixels: the browser, or the library (`managed`). */
export type Engine = 'browser' | 'managed';

export type Picture = HTMLCanvasElement | HTMLImageElement;

export interface Progress {
  readonly loaded: number;
  /** The file's length, or 0 if that is not known. */
  readonly total: number;
}

/** What has been learned of an image's file so far. */
export interface ImageFacts {
  /** The size in image pixels. The object's identity changes only when the size does. */
  readonly size: Size | undefined;
  /** Whether the whole file has been downloaded once, or is known to be in the persistent cache. */
  readonly loaded: boolean;
  /** Whether the image has more than one frame, or undefined if that is not known. */
  readonly animated: boolean | undefined;
  /** Whether the image may have transparent pixels, or undefined if that is not known. */
  readonly alpha: boolean | undefined;
  /** The progress of the first download. Each update is a new object. */
  readonly progress?: Progress | undefined;
}

export interface ImageBackend {
  readonly engine: Engine;
  readonly facts: ImageFacts;
  readonly error: ImageError | undefined;
  readonly picture: Picture | undefined;
  /** Whether the picture that `want` asked for is ready. */
  readonly satisfied: boolean;
  /** Whether the consumer should work out again what it needs, and call `want`. */
  stale: boolean;
  /** A locked picture is never discarded. */
  locked: boolean;
  /** Asks for the image at `scale` times its size. A scale of 0 withdraws the request. */
  want(scale: number): void;
  /** Releases all that the consumer holds, and aborts a download that nobody else needs. */
  release(): void;
}

/** The consumer, as a backend sees it. */
export interface ImageClient {
  /**
   * How the client consumes the image. It shows `picture`, keeps its own copy of the surface's
   * `pixels`, draws from the `surface`, or takes `nothing` and only keeps the image in memory.
   */
  readonly takes: 'picture' | 'pixels' | 'surface' | 'nothing';
  /** Whether the client can show tiles, and so accepts a manifest or a JPEG over `maxPixels`. */
  readonly takesTiles?: boolean;
  /** The document in which the client shows `picture`. */
  readonly document?: Document;
  /** The client's playback state. Without a viewer, an animation stays on its first frame. */
  readonly viewer?: Viewer;
  /**
   * Returns the distance from the viewport, in viewport sizes. The nearest client is served first.
   */
  distance(): number;
  /**
   * Estimates the width in device pixels that the client will need, before the picture's size is
   * known.
   */
  width?(): number;
  /** Whether the client needs the file's bytes, which are then kept in memory or read again. */
  wantsFile?(): boolean;
  /** Receives the file's chunks as they arrive, so that the page need not hold the whole file. */
  readonly sink?: ByteSink;
  /** Whether the client is visible and has no picture, so a partial download is worth showing. */
  wantsPreview?(): boolean;
  /**
   * Whether the file has turned out not to need managed decoding, so a native `<img>` may show it.
   */
  prefersBrowser?(): boolean;
  /** Called when the backend's state has changed, but never from within a call by the client. */
  changed(): void;
}
