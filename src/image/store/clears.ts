/**
 * Counts this page's calls to clear the persistent cache, at once, so that a load can tell whether it
 * began before one. Other tabs learn of a clear from the marks that it leaves in the database.
 */
import { shared } from '../../platform/shared-state.js';

const counts = shared('clears', new Map<string | undefined, number>());

/** No partition means all of them. */
export function noteClear(partition?: string): void {
  counts.set(partition, (counts.get(partition) ?? 0) + 1);
}

/** Gives a function that tells whether the partition has been cleared since this call. */
export function watchForClear(partition: string): () => boolean {
  const count = (): number => (counts.get(undefined) ?? 0) + (counts.get(partition) ?? 0);
  const before = count();
  return () => count() !== before;
}
