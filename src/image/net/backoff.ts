/** Decides how long to wait before retrying a failed load. */
import { shared } from '../../platform/shared-state.js';
import { transient, type ImageError } from '../image-error.js';
import { parseHttpDate, parseSeconds } from './cache-rules.js';

/** With these limits, an image in a view is retried for about two minutes in all. */
export const FIRST_RETRY_MS = 1000;
export const MAX_RETRIES = 8;

const LONGEST_MS = 30_000;
/** If `Retry-After` asks for a longer wait than this, the image fails at once instead. */
const LONGEST_RETRY_AFTER_MS = 10 * 60_000;

const retryAfter = shared('retry-after', new WeakMap<ImageError, number>());

/**
 * Marks an error as transient, to be retried no sooner than the response's `Retry-After` allows.
 */
export function retriable(error: ImageError, headers: Headers): ImageError {
  const value = headers.get('retry-after');
  const now = parseHttpDate(headers.get('date')) || Date.now();
  const wait = parseSeconds(value) || parseHttpDate(value) - now || 0;
  retryAfter.set(error, Math.min(wait, LONGEST_RETRY_AFTER_MS));
  return wait > LONGEST_RETRY_AFTER_MS ? error : transient(error);
}

/**
 * Returns the milliseconds to wait after `error`, when there have been `failures` retries already.
 * The wait doubles from `first`, and has jitter so that a page of images does not return to a
 * struggling server all at once.
 */
export function backoff(first: number, failures: number, error?: ImageError): number {
  const asked = (error && retryAfter.get(error)) ?? 0;
  return Math.max(asked, Math.min(LONGEST_MS, first * 2 ** failures)) * (1 + Math.random() / 4);
}
