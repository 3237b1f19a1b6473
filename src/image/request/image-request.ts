import { shared } from '../../platform/shared-state.js';
import type { ImageError } from '../image-error.js';
import type { ElementLoad } from './element-load.js';

/** The bits of a request's `imageStatus`. Once set, a bit stays set, through a discard too. */
export const RequestStatus = Object.freeze({
  /** The image's size is known. */
  SIZE_AVAILABLE: 0x1,
  /** The whole file has arrived. */
  LOAD_COMPLETE: 0x2,
  /** The request has failed. */
  ERROR: 0x4,
  /** The first frame is ready to paint. */
  FRAME_COMPLETE: 0x8,
  /** Decoding has finished. This is set together with `FRAME_COMPLETE`. */
  DECODE_COMPLETE: 0x10,
  /** The image is known to have more than one frame. */
  IS_ANIMATED: 0x20,
  /** The format allows transparent pixels, whether or not there are any. */
  HAS_TRANSPARENCY: 0x40,
} as const);

/** One element's load of one URL. Its fields are live. */
export interface ImageRequest {
  /** The absolute URL, or the text as given if it is not a URL. */
  readonly URI: string;
  /**
   * The URL after any redirects. On the browser engine redirects cannot be seen, so this is `URI`.
   */
  readonly finalURI: string;
  /** A mask of `RequestStatus` bits. */
  readonly imageStatus: number;
  /** Why the request failed, or null. */
  readonly error: ImageError | null;
}

/** Maps each public request to the `ElementLoad` behind it. */
export const loads = shared('loads', new WeakMap<ImageRequest, ElementLoad>());
