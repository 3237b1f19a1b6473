/** Queues the writes to the persistent cache, and runs them one at a time in the background. */
import type { ImageSettings } from '../settings.js';
import { evict, markUsed, storedBytes } from './database.js';
import type { Entry } from './records.js';

let queue: Promise<unknown> = Promise.resolve();

/**
 * A write blocks every read, so last-use times are written in a batch after this delay, by when a
 * screenful of images has been read.
 */
const NOTE_USES_MS = 2000;
const used = new Map<string, Entry>();
let noting: ReturnType<typeof setTimeout> | undefined;

export function noteUse(entry: Entry): void {
  used.set(entry.stamp, { ...entry, usedAt: Date.now() });
  noting ??= setTimeout(writeUses, NOTE_USES_MS);
}

function writeUses(): void {
  clearTimeout(noting);
  noting = undefined;
  const entries = [...used.values()];
  used.clear();
  if (entries.length > 0) queue = queue.then(() => markUsed(entries)).catch(() => undefined);
}

function enqueue<T>(work: () => Promise<T>): Promise<T> {
  writeUses();
  const done = queue.then(work);
  queue = done.catch(() => undefined);
  return done;
}

/**
 * Queues a write, and never rejects, since a cache write is allowed to fail. If the quota is
 * exceeded, it evicts half of the cache and tries once more.
 */
export function write(work: () => Promise<void>): Promise<void> {
  return enqueue(async () => {
    try {
      await work();
    } catch (error) {
      if ((error as Error | null)?.name !== 'QuotaExceededError') return;
      await evict((bytes) => bytes / 2);
      await work();
    }
  }).catch(() => undefined);
}

export function applyCap(settings: ImageSettings): void {
  void write(() => evict(() => settings.maxStoredBytes));
}

export function usage(): Promise<number> {
  return enqueue(storedBytes);
}
