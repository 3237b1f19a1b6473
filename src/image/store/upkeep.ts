/** The writes to the persistent cache, one at a time and behind the page's back, and its byte cap. */
import type { ImageSettings } from '../settings.js';
import { allEntries, bytesOf, clearAll, markUsed, sweep, type Entry } from './database.js';

let queue: Promise<unknown> = Promise.resolve();
let waiting = 0;
let grown = false;

/** Keeps the most recently used entries that fit in the limit that `limitFor` gives. */
function evict(limitFor: (bytes: number) => number): Promise<void> {
  return sweep((entries) => {
    let room = limitFor(total(entries));
    return entries
      .sort((a, b) => b.usedAt - a.usedAt)
      .filter((entry) => (room -= bytesOf(entry)) >= 0);
  });
}

function total(entries: readonly Entry[]): number {
  return entries.reduce((sum, entry) => sum + bytesOf(entry), 0);
}

/** A write holds up every read, so uses are noted together, when a screenful has been read. */
const NOTE_USES_MS = 2000;
const used: Entry[] = [];
let noting: ReturnType<typeof setTimeout> | undefined;

export function noteUse(entry: Entry): void {
  used.push({ ...entry, usedAt: Date.now() });
  noting ??= setTimeout(writeUses, NOTE_USES_MS);
}

function writeUses(): void {
  clearTimeout(noting);
  noting = undefined;
  const entries = used.splice(0);
  if (entries.length > 0) queue = queue.then(() => markUsed(entries)).catch(() => undefined);
}

function enqueue<T>(work: () => Promise<T>): Promise<T> {
  writeUses();
  const done = queue.then(work);
  queue = done.catch(() => undefined);
  return done;
}

/** Every this many writes the cap is applied, even while more are waiting. */
const WRITES_PER_EVICTION = 16;
let writes = 0;

/** Queues a write. It may fail, as a cache's may: an image never waits for one. */
export function write(settings: ImageSettings, work: () => Promise<void>, grows = true): void {
  waiting++;
  void enqueue(async () => {
    try {
      await work();
      grown ||= grows;
    } catch (error) {
      if ((error as Error | null)?.name !== 'QuotaExceededError') return;
      await evict((bytes) => bytes / 2);
      await work();
    } finally {
      if ((--waiting === 0 || ++writes % WRITES_PER_EVICTION === 0) && grown) {
        grown = false;
        await evict(() => settings.maxStoredBytes);
      }
    }
  }).catch(() => undefined);
}

export function applyCap(settings: ImageSettings): void {
  write(settings, () => Promise.resolve());
}

export function usage(): Promise<number> {
  return enqueue(async () => total(await allEntries()));
}

export function clearStore(partition: string | undefined): Promise<void> {
  return enqueue(() =>
    partition === undefined
      ? clearAll()
      : sweep((entries) => entries.filter((entry) => entry.partition !== partition)),
  );
}
