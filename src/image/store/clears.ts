/**
 * Counts this page's calls to clear the persistent cache, at once, so that a load can tell whether it
 * began before one. Other tabs learn of a clear from the marks that it leaves in the database.
 */
import { shared } from '../../platform/shared-state.js';

const clears = shared('clears', { count: 0, latest: new Map<string | undefined, number>() });

/** No partition means all of them. */
export function noteClear(partition?: string): void {
  clears.latest.set(partition, ++clears.count);
}

export function clearsSoFar(): number {
  return clears.count;
}

/** Whether the partition has been cleared since `clearsSoFar` gave `count`. */
export function clearedSince(count: number, partition: string): boolean {
  return [undefined, partition].some((name) => (clears.latest.get(name) ?? 0) > count);
}
