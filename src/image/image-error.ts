import { shared } from '../platform/shared-state.js';

export type ImageErrorCode =
  | 'NS_ERROR_UNEXPECTED'
  | 'NS_ERROR_NULL_POINTER'
  | 'NS_ERROR_INVALID_ARG'
  | 'NS_ERROR_CONTENT_BLOCKED'
  | 'NS_ERROR_MALFORMED_URI'
  | 'NS_ERROR_FILE_NOT_FOUND'
  | 'NS_ERROR_NOT_AVAILABLE'
  | 'NS_ERROR_NET_INTERRUPT'
  | 'NS_ERROR_NO_CONTENT'
  | 'NS_ERROR_FILE_TOO_BIG'
  | 'NS_IMAGELIB_ERROR_NO_DECODER'
  | 'NS_IMAGELIB_ERROR_FAILURE';

/** Why an image did not load, or why a call on it was refused. */
export class ImageError extends Error {
  /** The name is always `'ImageError'`. */
  override readonly name = 'ImageError';
  /** Gecko's name for the failure, such as `'NS_ERROR_FILE_NOT_FOUND'`. */
  readonly code: ImageErrorCode;

  constructor(code: ImageErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  /** @internal `instanceof` also accepts an `ImageError` from another copy of the library. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ImageError) return super[Symbol.hasInstance](value);
    return value instanceof Error && value.name === 'ImageError';
  }
}

/** A data: URL can run to megabytes; a message names only its start. */
const MAX_URL_LENGTH = 200;

export function loadError(
  code: ImageErrorCode,
  url: string,
  reason: string,
  cause?: unknown,
): ImageError {
  const shown = url.length > MAX_URL_LENGTH ? `${url.slice(0, MAX_URL_LENGTH)}…` : url;
  return new ImageError(
    code,
    `Cannot load "${shown}": ${reason}`,
    cause === undefined ? undefined : { cause },
  );
}

const transients = shared('transients', new WeakSet<ImageError>());

/** Marks an error as transient, which means that a retry might succeed. */
export function transient(error: ImageError): ImageError {
  transients.add(error);
  return error;
}

/** Makes the error for a reply that has a failing status and no picture. */
export function statusFailed(url: string, status: number, statusText = ''): ImageError {
  const missing = status === 404 || status === 410;
  const error = loadError(
    missing ? 'NS_ERROR_FILE_NOT_FOUND' : 'NS_ERROR_NOT_AVAILABLE',
    url,
    `the server answered ${status} ${statusText}`.trimEnd(),
  );
  return isTransientStatus(status) ? transient(error) : error;
}

export function isTransientStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

/** Makes the error for a native `<img>` that failed, which does not report a cause. */
export function requestFailed(url: string, withCors: boolean): ImageError {
  const causes = withCors ? 'the request failed, CORS refused it' : 'the request failed';
  return transient(
    loadError('NS_ERROR_NOT_AVAILABLE', url, `${causes}, or the reply is not an image`),
  );
}

export function isTransient(error: ImageError): boolean {
  return transients.has(error);
}

/** The event that both elements fire for an image that failed. */
export function errorEvent(error: ImageError): ErrorEvent {
  return new ErrorEvent('error', { error, message: error.message });
}
