import { loadError, type ImageError } from '../image-error.js';
import { fileAt } from './file-url.js';

export type CorsMode = 'anonymous' | 'use-credentials';

/** How an image is to be asked for. */
export interface RequestOptions {
  readonly cors?: CorsMode | null;
  readonly referrerPolicy?: ReferrerPolicy;
  readonly priority?: RequestPriority;
  /** Keep it in the persistent cache: under this key, or under its URL if the key is empty. */
  readonly persistAs?: string;
  /** How many times the persistent cache had been cleared when the load began, which is before its code has come. */
  readonly clearsBefore?: number;
  /** The page already has an `<img>` of it, whose download the browser's own image will share. */
  readonly preferNative?: boolean;
  /** It is a camera stream, which the browser's own image does not always tell. */
  readonly stream?: boolean;
  /** The URL is not trusted: it is asked for with CORS, and with no cookies, referrer or fetch hook. */
  readonly credentialless?: boolean;
  /** Whether the request goes past every cache. */
  readonly reload?: boolean;
}

/** All that decides which bytes a load gets. */
export interface ImageAddress extends RequestOptions {
  readonly url: string;
  readonly sameOrigin: boolean;
  /** The bytes themselves, for an image that was given as a Blob. */
  readonly file?: Blob;
}

/** Whether a script may read the reply. Only the browser's own image can show one that it may not. */
export function isReadable(address: ImageAddress): boolean {
  const { sameOrigin, cors, credentialless, preferNative } = address;
  return Boolean(sameOrigin || cors || credentialless) && !preferNative;
}

/** Loads with the same key share everything. */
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
