import { shared } from '../../platform/shared-state.js';
import type { ImageError } from '../image-error.js';
import type { ElementLoad } from './element-load.js';

/** The bits of a request's `imageStatus`. Once set, a bit stays set, through a discard too. */
export const RequestStatus = Object.freeze({
  SIZE_AVAILABLE: 0x1,
  LOAD_COMPLETE: 0x2,
  ERROR: 0x4,
  FRAME_COMPLETE: 0x8,
  DECODE_COMPLETE: 0x10,
  IS_ANIMATED: 0x20,
  /** The format allows transparent pixels, whether or not there are any. */
  HAS_TRANSPARENCY: 0x40,
} as const);

/** One element's load of one URL. Its fields are live. */
export interface ImageRequest {
  /** The absolute URL, or the text as given if it is not a URL. */
  readonly URI: string;
  /** Where the request ended, after any redirects. The browser's own image does not tell, and gives `URI`. */
  readonly finalURI: string;
  /** A mask of `RequestStatus` bits. */
  readonly imageStatus: number;
  /** Why the request failed, or null. */
  readonly error: ImageError | null;
}

/** What stands behind each request. */
export const loads = shared('loads', new WeakMap<ImageRequest, ElementLoad>());
