import { loadError, type ImageError } from '../image-error.js';

export type CorsMode = 'anonymous' | 'use-credentials';

/** All that decides which bytes a load gets. Loads with equal addresses share everything. */
export interface ImageAddress {
  readonly url: string;
  readonly cors: CorsMode | null;
  /** Whether a script may read the reply. Only the browser's own image can show one that is not. */
  readonly readable: boolean;
}

export function resolveAddress(
  src: string,
  cors: CorsMode | null,
  document: Document,
): ImageAddress | ImageError {
  if (src.trim() === '') return loadError('NS_ERROR_MALFORMED_URI', src, 'the URL is empty');
  let url: URL;
  try {
    url = new URL(src, document.baseURI);
  } catch {
    return loadError('NS_ERROR_MALFORMED_URI', src, 'it is not a valid URL');
  }
  const own = url.protocol === 'data:' || url.origin === document.defaultView?.origin;
  return { url: url.href, cors, readable: own || cors !== null };
}
