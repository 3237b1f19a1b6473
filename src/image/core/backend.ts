/**
 * What a consumer knows of the way that its image is shown. It asks for a scale, is told when
 * something has moved on, and takes the picture that is there.
 *
 * `BrowserBackend` is the browser's own image. `ImageUse` is our path, which shows a still as a bitmap and
 * has a `Player` for an animation or a stream. A view shows a picture that is too large to hold through a `Pyramid`.
 */
import type { Size } from '../../geometry/size.js';
import type { ImageError } from '../image-error.js';
import type { ByteSink } from '../net/read-body.js';
import type { Viewer } from './motion.js';

/** Who holds an image's pixels: the browser, or the tracker. */
export type Engine = 'browser' | 'managed';

export type Picture = HTMLCanvasElement | HTMLImageElement;

export interface Progress {
  readonly loaded: number;
  /** The file's length, or 0 if that is not known. */
  readonly total: number;
}

/** What has been learned of an image's file so far. */
export interface ImageFacts {
  /** The size in image pixels. It is the same object for as long as it is the same size. */
  readonly size: Size | undefined;
  /** The whole file has arrived once, or is known to be in the persistent cache. */
  readonly loaded: boolean;
  /** Whether it has more than one frame, if that can be told. */
  readonly animated: boolean | undefined;
  /** Whether it may have transparent pixels, if that can be told. */
  readonly alpha: boolean | undefined;
  /** How far the first download has come. It is a new object at each step. */
  readonly progress?: Progress | undefined;
}

export interface ImageBackend {
  readonly engine: Engine;
  readonly facts: ImageFacts;
  readonly error: ImageError | undefined;
  readonly picture: Picture | undefined;
  /** Everything that was asked for is there. */
  readonly satisfied: boolean;
  /** The consumer should work out again what it needs, and call `want`. */
  stale: boolean;
  /** A locked picture is never discarded. */
  locked: boolean;
  /** Asks for the image at `scale` times its size. A scale of 0 withdraws the request. */
  want(scale: number): void;
  /** Gives back all that the consumer holds, and stops a download that nobody else needs. */
  release(): void;
}

/** The consumer, as a backend sees it. */
export interface ImageClient {
  /**
   * Whether it shows `picture`, keeps a copy of the surface's pixels, draws from the surface, or only
   * keeps the image in memory.
   */
  readonly takes: 'picture' | 'pixels' | 'surface' | 'nothing';
  /** It can show a picture in tiles, and so takes a manifest, and a JPEG past `maxPixels`. */
  readonly takesTiles?: boolean;
  /** Where it shows `picture`. */
  readonly document?: Document;
  /** Without one, an animation stays on its first frame. */
  readonly viewer?: Viewer;
  /** How far it is from the viewport. The nearest is served first. */
  distance(): number;
  /** A guess at the device pixels that it will need, made before the picture's size can give it a box. */
  width?(): number;
  /** It needs the file's own bytes, which are then kept at hand, or read again. */
  wantsFile?(): boolean;
  /** Takes the file as it comes, so that the page need not hold it. */
  readonly sink?: ByteSink;
  /** It has nothing to show, and is being looked at. */
  wantsPreview?(): boolean;
  /** The file has turned out not to need our path, so the browser's own image may show it. */
  prefersBrowser?(): boolean;
  /** The backend has moved on. It is never called from within a call by the client. */
  changed(): void;
}
