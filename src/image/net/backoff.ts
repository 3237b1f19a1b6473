const LONGEST_MS = 30_000;

/**
 * The wait before a try that follows `failures` earlier retries. It doubles from `first`, and is spread
 * so that a page of images does not return to a struggling server all at once.
 */
export function backoff(first: number, failures: number): number {
  return Math.min(LONGEST_MS, first * 2 ** failures) * (1 + Math.random() / 4);
}
