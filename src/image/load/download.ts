/** One trip to the network, or to a Blob, for an image's bytes. */
import { area } from '../../geometry/size.js';
import type { Header } from '../formats/header.js';
import { readHeader } from '../formats/read-header.js';
import { ImageError, loadError } from '../image-error.js';
import type { ImageAddress } from './address.js';
import type { BufferPool, PooledBytes } from './buffer-pool.js';
import { readBody } from './read-body.js';

const MAX_PIXELS = 16384 * 16384;
const MAX_BYTES = 512 * 1024 * 1024;

/** Servers that pick a format from this header would otherwise see `fetch`'s bare wildcard. */
const ACCEPT = 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8';

export interface Download {
  readonly data: PooledBytes;
  /** Absent for a format that we do not read, which the browser may still know. */
  readonly header: Header | undefined;
  /** The Content-Type, without its parameters. */
  readonly type: string;
}

export interface DownloadListener {
  progressed(): void;
  headerRead(header: Header): void;
}

function contentType(response: Response): string {
  return (response.headers.get('content-type') ?? '').split(';')[0]!.trim().toLowerCase();
}

/**
 * Asks for the image as `<img>` would. Resolves with `undefined` when only the browser's own image
 * can go on: the request was refused, was redirected to another origin, or found an endless stream.
 * `again` prefers the copy in the HTTP cache, however stale, since that is what was shown before.
 */
export async function requestImage(
  { url, cors }: ImageAddress,
  again: boolean,
  signal: AbortSignal,
): Promise<Response | undefined> {
  const response = await fetch(url, {
    signal,
    mode: cors ? 'cors' : 'no-cors',
    credentials: cors === 'anonymous' ? 'same-origin' : 'include',
    cache: again ? 'force-cache' : 'default',
    headers: { accept: ACCEPT },
  }).catch(() => undefined);
  if (!response || response.type === 'opaque') return undefined;
  return contentType(response) === 'multipart/x-mixed-replace' ? undefined : response;
}

function statusError(url: string, { status, statusText }: Response): ImageError {
  const missing = status === 404 || status === 410;
  return loadError(
    missing ? 'NS_ERROR_FILE_NOT_FOUND' : 'NS_ERROR_NOT_AVAILABLE',
    url,
    `the server answered ${status} ${statusText}`.trimEnd(),
  );
}

/** Reads a reply, reporting its header as soon as that has arrived. Rejects with an ImageError. */
export async function readImage(
  url: string,
  response: Response,
  pool: BufferPool,
  listener: DownloadListener,
): Promise<Download> {
  const tooBig = (reason: string): ImageError => loadError('NS_ERROR_FILE_TOO_BIG', url, reason);
  const checkLength = (length: number): void => {
    if (length > MAX_BYTES) throw tooBig('the file is larger than the limit of 512 MB');
  };
  let header = 'incomplete' as ReturnType<typeof readHeader>;
  const progress = (bytes: Uint8Array): void => {
    checkLength(bytes.length);
    listener.progressed();
    if (header !== 'incomplete') return;
    header = readHeader(bytes);
    if (typeof header === 'string') return;
    if (area(header) > MAX_PIXELS) {
      throw tooBig(`${header.width}×${header.height} is more than the limit of 268 megapixels`);
    }
    listener.headerRead(header);
  };

  const expected = Number(response.headers.get('content-length')) || 0;
  checkLength(expected);
  const body = response.body ?? new Blob().stream();
  const data = await readBody(body, expected, pool, progress).catch((error: unknown) => {
    if (error instanceof ImageError) throw error;
    throw loadError('NS_ERROR_NET_INTERRUPT', url, 'the download was cut off', error);
  });

  // As with <img>, a picture shows whatever status it came with.
  const type = contentType(response);
  if (typeof header !== 'string') return { data, header, type };
  const empty = data.bytes.length === 0;
  if (!empty && (response.ok || type.startsWith('image/')))
    return { data, header: undefined, type };
  pool.give(data);
  throw response.ok
    ? loadError('NS_ERROR_NO_CONTENT', url, 'the file is empty')
    : statusError(url, response);
}
