/** When to try again after a failure. */
import { shared } from '../../platform/shared-state.js';
import { transient, type ImageError } from '../image-error.js';
import { parseHttpDate, parseSeconds } from './cache-rules.js';

/** What a view shows is tried again for about two minutes in all. */
export const FIRST_RETRY_MS = 1000;
export const MAX_RETRIES = 8;

const LONGEST_MS = 30_000;
/** An image fails at once, in place of loading for longer than this. */
const LONGEST_RETRY_AFTER_MS = 10 * 60_000;

const retryAfter = shared('retry-after', new WeakMap<ImageError, number>());

/** Marks a failure as worth another try, no sooner than the reply's `Retry-After` says. */
export function retriable(error: ImageError, headers: Headers): ImageError {
  const value = headers.get('retry-after');
  const now = parseHttpDate(headers.get('date')) || Date.now();
  const wait = parseSeconds(value) || parseHttpDate(value) - now || 0;
  retryAfter.set(error, Math.min(wait, LONGEST_RETRY_AFTER_MS));
  return wait > LONGEST_RETRY_AFTER_MS ? error : transient(error);
}

/**
 * The wait before a try that follows `failures` earlier retries and then `error`. It doubles from
 * `first`, and is spread so that a page of images does not return to a struggling server all at once.
 */
export function backoff(first: number, failures: number, error?: ImageError): number {
  const asked = (error && retryAfter.get(error)) ?? 0;
  return Math.max(asked, Math.min(LONGEST_MS, first * 2 ** failures)) * (1 + Math.random() / 4);
}
