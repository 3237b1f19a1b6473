/**
 * An image's address: its resolved URL, plus the request options that decide which bytes it gets.
 */
import { loadError, type ImageError } from '../image-error.js';
import { fileAt } from './file-url.js';

export type CorsMode = 'anonymous' | 'use-credentials';

/** The options for requesting an image. */
export interface RequestOptions {
  readonly cors?: CorsMode | null;
  readonly referrerPolicy?: ReferrerPolicy;
  readonly priority?: RequestPriority;
  /**
   * Keeps the image in the persistent cache under this key, or under its URL if the key is empty.
   */
  readonly persistAs?: string;
  /**
   * How many times the persistent cache had been cleared when the load began. It is recorded here
   * because the cache's code loads later.
   */
  readonly clearsBefore?: number;
  /** Whether to use a native `<img>`, to share the download of one that the page already has. */
  readonly preferNative?: boolean;
  /** Whether the image is a camera stream, which a native `<img>` does not always reveal. */
  readonly stream?: boolean;
  /**
   * Whether the URL is untrusted, and so is requested with CORS and with no cookies, referrer or
   * fetch hook.
   */
  readonly credentialless?: boolean;
  /** Whether the request bypasses every cache. */
  readonly reload?: boolean;
}

/** Everything that decides which bytes a load gets. */
export interface ImageAddress extends RequestOptions {
  readonly url: string;
  readonly sameOrigin: boolean;
  /** The bytes themselves, for an image that was given as a Blob. */
  readonly file?: Blob;
}

/** Whether a script may read the response. If not, only a native `<img>` can show the image. */
export function isReadable(address: ImageAddress): boolean {
  const { sameOrigin, cors, credentialless, preferNative } = address;
  return Boolean(sameOrigin || cors || credentialless) && !preferNative;
}

/** Returns the key by which loads are shared. Loads with the same key use one resource. */
export function sharingKey(address: ImageAddress): string {
  const { url, cors, referrerPolicy, persistAs, stream, credentialless } = address;
  const mode = credentialless ? 'credentialless' : cors;
  const options = [mode, referrerPolicy ?? '', persistAs, isReadable(address), !stream];
  return JSON.stringify(options) + url;
}

export function resolveAddress(
  src: string,
  options: RequestOptions,
  document: Document,
): ImageAddress | ImageError {
  if (src.trim() === '') return loadError('NS_ERROR_MALFORMED_URI', src, 'the URL is empty');
  let url: URL;
  try {
    url = new URL(src, document.baseURI);
  } catch {
    return loadError('NS_ERROR_MALFORMED_URI', src, 'it is not a valid URL');
  }
  const file = fileAt(src);
  if (file) return { url: src, sameOrigin: true, file };
  const sameOrigin = url.protocol === 'data:' || url.origin === document.defaultView?.origin;
  return { ...options, url: url.href, sameOrigin };
}
