/** The decoders that an application has added with `registerDecoder`, for each document. */
import { shared } from '../../platform/shared-state.js';

/** Decodes a format that the browser cannot show. */
export interface RegisteredDecoder {
  /** The format's media type. A later decoder of the same type replaces this one. */
  readonly type: string;
  /** Returns whether a file is in this format, given up to its first 4,096 bytes. */
  sniff(bytes: Uint8Array): boolean;
  /**
   * Decodes the whole picture, upright. A returned `ImageBitmap` or `VideoFrame` is closed for you.
   */
  decode(
    file: Blob,
    options: { readonly signal: AbortSignal },
  ): ImageBitmapSource | Promise<ImageBitmapSource>;
}

/** Each document's decoders, by type. */
export const decoders = shared('decoders', new WeakMap<Document, Map<string, RegisteredDecoder>>());

export function addDecoder(document: Document, decoder: RegisteredDecoder): () => void {
  const { type, sniff, decode } = Object(decoder) as Record<string, unknown>;
  if (typeof type !== 'string' || typeof sniff !== 'function' || typeof decode !== 'function')
    throw new TypeError('A decoder needs a type, and the functions sniff and decode');
  const known = decoders.get(document) ?? new Map<string, RegisteredDecoder>();
  decoders.set(document, known.set(type, decoder));
  return (): void => void (known.get(type) === decoder && known.delete(type));
}
