/**
 * Downloads a response as an image. It parses the header as soon as that arrives, and enforces the
 * limits on bytes and pixels.
 */
import { area, type Size } from '../../geometry/size.js';
import type { Header } from '../formats/header.js';
import { readHeader } from '../formats/read-header.js';
import { ImageError, loadError, transient } from '../image-error.js';
import type { ImageSettings } from '../settings.js';
import type { BufferPool, PooledBytes } from './buffer-pool.js';
import { retriable } from './backoff.js';
import { isOutage } from './cache-rules.js';
import { contentType } from './media-type.js';
import { readBody, type ByteSink } from './read-body.js';

export interface Download {
  readonly data: PooledBytes;
  /**
   * The header, or undefined for a format that we cannot parse but the browser may still decode.
   */
  readonly header: Header | undefined;
  readonly type: string;
}

export interface Reading {
  readonly url: string;
  readonly pool: BufferPool;
  readonly settings: ImageSettings;
  readonly signal: AbortSignal;
  /** Called when a picture exceeds `maxPixels`. Returns whether to keep reading it anyway. */
  readonly readsPast?: (header: Header, error: ImageError) => boolean;
  /**
   * Called once, when the header has arrived. If it returns a sink, the file goes to that sink and
   * the download's `data` is empty.
   */
  readonly divert?: (header: Header) => Promise<ByteSink | undefined> | undefined;
  /** Called with all the bytes so far, and with the total length, which is 0 if it is not known. */
  progressed(bytes: Uint8Array<ArrayBuffer>, total: number, header: Header | undefined): void;
}

function pixelsError(
  url: string,
  size: Size,
  { maxPixels }: ImageSettings,
): ImageError | undefined {
  if (area(size) <= maxPixels) return undefined;
  const reason = `${size.width}×${size.height} is more than the limit of ${maxPixels} pixels (maxPixels)`;
  return loadError('NS_ERROR_FILE_TOO_BIG', url, reason);
}

export function checkPixels(url: string, size: Size, settings: ImageSettings): void {
  const error = pixelsError(url, size, settings);
  if (error) throw error;
}

export function checkLength(url: string, length: number, { maxSourceBytes }: ImageSettings): void {
  if (length <= maxSourceBytes) return;
  const reason = `the file is larger than the limit of ${maxSourceBytes} bytes (maxSourceBytes)`;
  throw loadError('NS_ERROR_FILE_TOO_BIG', url, reason);
}

function statusError(url: string, { status, statusText, headers }: Response): ImageError {
  const missing = status === 404 || status === 410;
  const error = loadError(
    missing ? 'NS_ERROR_FILE_NOT_FOUND' : 'NS_ERROR_NOT_AVAILABLE',
    url,
    `the server answered ${status} ${statusText}`.trimEnd(),
  );
  return isOutage(status) ? retriable(error, headers) : error;
}

/**
 * Reads the response's body. Rejects with an `ImageError`, which is transient if the read is cut
 * off or aborted.
 */
export async function readImage(response: Response, reading: Reading): Promise<Download> {
  const { url, pool, settings, signal } = reading;
  const { headers } = response;
  const expected = Math.max(0, Math.floor(Number(headers.get('content-length')))) || 0;
  checkLength(url, expected, settings);
  // With an encoding, the stated length is not that of the bytes we see.
  const total = headers.has('content-encoding') ? 0 : expected;

  let header = 'incomplete' as ReturnType<typeof readHeader>;
  const progress = (bytes: Uint8Array<ArrayBuffer>): Promise<ByteSink | undefined> | void => {
    checkLength(url, bytes.length, settings);
    const first = header === 'incomplete';
    if (first) header = readHeader(bytes);
    const known = typeof header === 'string' ? undefined : header;
    const error = known && pixelsError(url, known, settings);
    if (error && !reading.readsPast?.(known, error)) throw error;
    reading.progressed(bytes, bytes.length <= total ? total : 0, known);
    if (first && known) return reading.divert?.(known);
  };
  const body = response.body ?? new Blob().stream();
  const data = await readBody(body, expected, pool, signal, progress).catch((error: unknown) => {
    if (error instanceof ImageError) throw error;
    throw transient(loadError('NS_ERROR_NET_INTERRUPT', url, 'the download was cut off', error));
  });

  // As with <img>, a picture shows whatever status it came with.
  const type = contentType(headers);
  if (typeof header !== 'string') return { data, header, type };
  const empty = data.bytes.length === 0;
  if (!empty && (response.ok || type.startsWith('image/')))
    return { data, header: undefined, type };
  pool.give(data);
  throw response.ok
    ? loadError('NS_ERROR_NO_CONTENT', url, 'the file is empty')
    : statusError(url, response);
}
