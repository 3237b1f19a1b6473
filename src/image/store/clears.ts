/**
 * Counts this page's calls to clear the persistent cache, synchronously, so that a load can tell
 * whether it began before one. Other tabs learn of a clear from the marks that it leaves in the
 * database.
 */
import { shared } from '../../platform/shared-state.js';

const clears = shared('clears', { count: 0, latest: new Map<string | undefined, number>() });

/** Records a clear of `partition`, or of all partitions if none is given. */
export function noteClear(partition?: string): void {
  clears.latest.set(partition, ++clears.count);
}

export function clearsSoFar(): number {
  return clears.count;
}

/** Whether the partition has been cleared since `clearsSoFar` returned `count`. */
export function clearedSince(count: number, partition: string): boolean {
  return [undefined, partition].some((name) => (clears.latest.get(name) ?? 0) > count);
}
