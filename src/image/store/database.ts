/**
 * The persistent cache's IndexedDB transactions.
 *
 * An entry and its parts change in one transaction, so no tab ever sees half a change. Parts are
 * keyed by the entry's stamp, a random id that is new for each download, so a part is never paired
 * with another file's entry.
 *
 * Each clear writes a new random mark. A load reads the marks along with its entry, and its writes
 * succeed only while the marks are unchanged. So no load that began before a clear, in any tab, can
 * store anything after it.
 */
import { createStore, get, getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { noteClear } from './clears.js';
import { Ledger } from './ledger.js';
import {
  checksum,
  entryKey,
  isEntry,
  partKey,
  randomStamp,
  type Entry,
  type EntryName,
  type Part,
} from './records.js';

/** An entry's name, and the marks of the last clears when it was looked up. */
export interface EntryHandle extends EntryName {
  readonly marks: string;
}

let connection: UseStore | undefined;

/** This is not a closure inside `store`, where it would keep the last transaction's data alive. */
function disconnect(this: IDBDatabase): void {
  this.close();
  connection = undefined;
  noteClear();
}

/** The connection closes when the database is deleted or upgraded, and reopens when needed. */
const store: UseStore = (mode, work) =>
  (connection ??= createStore('moz-elements', 'images'))(mode, (records) => {
    records.transaction.db.onversionchange = disconnect;
    return work(records);
  });

/** Runs `work` in one atomic transaction. `work` may await only that transaction's own requests. */
function transact<T>(work: (records: IDBObjectStore) => Promise<T>): Promise<T> {
  return store('readwrite', async (records) => {
    const { transaction } = records;
    const working = work(records);
    // The transaction may have aborted already.
    working.catch(() => transaction.abort()).catch(() => undefined);
    const [result] = await Promise.all([working, promisifyRequest(transaction)]);
    return result;
  });
}

/**
 * Returns the key of a clear's mark. A partition is often an account's name, which must not remain
 * after the clear, so the key holds a hash of it.
 */
function markKey(partition?: string): IDBValidKey {
  if (partition === undefined) return [0, 'cleared'];
  return [0, 'cleared', checksum(new TextEncoder().encode(partition).buffer)];
}

async function readMarks(
  partition: string,
  read: (key: IDBValidKey) => Promise<unknown>,
): Promise<string> {
  return (await Promise.all([read(markKey()), read(markKey(partition))])).join();
}

let asked: {
  readonly keys: Map<string, IDBValidKey>;
  values: Promise<Map<string, unknown>>;
} | null;

/**
 * Reads a key, batched with the others that are requested in the same microtask. They all resolve
 * together, so that a screen of images causes only one layout.
 */
async function getWithOthers(key: IDBValidKey): Promise<unknown> {
  const batch = (asked ??= {
    keys: new Map(),
    values: Promise.resolve().then(async () => {
      const { keys } = asked!;
      asked = null;
      const values = await getMany<unknown>([...keys.values()], store);
      return new Map([...keys.keys()].map((each, at) => [each, values[at]]));
    }),
  });
  const spelled = JSON.stringify(key);
  batch.keys.set(spelled, key);
  // One unreadable record fails the whole batch, so each key is then retried alone.
  return batch.values.then(
    (values) => values.get(spelled),
    () => get(key, store),
  );
}

export async function lookUp(name: EntryName): Promise<{ place: EntryHandle; entry?: Entry }> {
  const [marks, value] = await Promise.all([
    readMarks(name.partition, getWithOthers),
    getWithOthers(entryKey(name)),
  ]);
  return { place: { ...name, marks }, entry: isEntry(value) ? value : undefined };
}

export function readPart({ stamp }: Entry, { name }: Part): Promise<unknown> {
  return get(partKey(stamp, name), store);
}

export type Change = (old: Entry | undefined) => Entry | undefined;

/**
 * Replaces an entry with the result of `change`. If `added` is given, it is stored as the bytes of
 * the entry's last part, and the cache is evicted down to `maxBytes`. Returns the new entry, or
 * undefined if the partition has been cleared.
 */
export function changeEntry(
  place: EntryHandle,
  change: Change,
  maxBytes: number,
  added?: ArrayBuffer,
): Promise<Entry | undefined> {
  return transact(async (records) => {
    const ledger = await Ledger.open(records);
    const [marks, old] = await Promise.all([
      readMarks(place.partition, (key) => ledger.get(key)),
      ledger.entry(place),
    ]);
    if (marks !== place.marks) return undefined;
    const next = change(old);
    if (next !== old) ledger.replace(old, next, added);
    if (added) await ledger.evict(maxBytes);
    return next;
  });
}

/**
 * Stores the entries' `usedAt` times, skipping any entry that has been replaced since it was read.
 */
export function markUsed(entries: readonly Entry[]): Promise<void> {
  return transact(async (records) => {
    const ledger = await Ledger.open(records);
    const stored = await Promise.all(entries.map((entry) => ledger.get(entryKey(entry))));
    entries.forEach(({ stamp, usedAt }, at) => {
      const old = stored[at];
      if (isEntry(old) && old.stamp === stamp) ledger.replace(old, { ...old, usedAt });
    });
  });
}

/** Evicts down to the limit that `limitFor` returns, given the number of bytes stored now. */
export function evict(limitFor: (bytes: number) => number): Promise<void> {
  return transact(async (records) => {
    const ledger = await Ledger.open(records);
    await ledger.evict(limitFor(ledger.total));
  });
}

export function storedBytes(): Promise<number> {
  return transact(async (records) => (await Ledger.open(records)).total);
}

/** Clears `partition`, or all partitions if it is undefined. */
export function clearStore(partition: string | undefined): Promise<void> {
  return transact(async (records) => {
    if (partition === undefined) records.clear();
    else await (await Ledger.open(records)).rebuild((entry) => entry.partition !== partition);
    records.put(randomStamp(), markKey(partition));
  });
}
