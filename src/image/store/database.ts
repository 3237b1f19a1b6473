/**
 * The persistent cache's transactions in IndexedDB.
 *
 * An entry and its parts change in one transaction, so no tab ever sees half a change. Parts are keyed
 * by the entry's stamp, which is new for each download, so a part never meets another file's entry.
 *
 * A clear leaves a new mark. A load reads the marks with its entry, and its writes go through only
 * while they are the same, so nothing that began before a clear is stored after it, from any tab.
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
export interface Place extends EntryName {
  readonly marks: string;
}

let connection: UseStore | undefined;

/** The connection closes when someone deletes or upgrades the database, and opens again when needed. */
const store: UseStore = (mode, work) =>
  (connection ??= createStore('moz-elements', 'images'))(mode, (records) => {
    const { db } = records.transaction;
    db.onversionchange = (): void => {
      db.close();
      connection = undefined;
      noteClear();
    };
    return work(records);
  });

/** All of `work` is written, or none of it. It may await only the transaction's own requests. */
function transact<T>(work: (records: IDBObjectStore) => Promise<T>): Promise<T> {
  return store('readwrite', async (records) => {
    const { transaction } = records;
    const working = work(records);
    working.catch(() => transaction.abort()).catch(() => undefined); // It may have aborted itself.
    const [result] = await Promise.all([working, promisifyRequest(transaction)]);
    return result;
  });
}

/** A partition is often an account's name, which must not stay behind, so its mark has a hash. */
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

/** What is asked for together is answered together, so that a screen of images shares one layout. */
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
  // One record that cannot be read fails them all.
  return batch.values.then(
    (values) => values.get(spelled),
    () => get(key, store),
  );
}

export async function lookUp(name: EntryName): Promise<{ place: Place; entry?: Entry }> {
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
 * Replaces an entry by what `change` makes of it, with `added` as the bytes of its last part, and
 * evicts down to `maxBytes`. Gives the entry, or nothing if its partition has been cleared.
 */
export function changeEntry(
  place: Place,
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

/** Changes nothing in an entry that has been replaced since. */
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

/** Evicts down to the limit that `limitFor` gives for the bytes stored. */
export function evict(limitFor: (bytes: number) => number): Promise<void> {
  return transact(async (records) => {
    const ledger = await Ledger.open(records);
    await ledger.evict(limitFor(ledger.total));
  });
}

export function storedBytes(): Promise<number> {
  return transact(async (records) => (await Ledger.open(records)).total);
}

/** No partition means all of them. */
export function clearStore(partition: string | undefined): Promise<void> {
  return transact(async (records) => {
    if (partition === undefined) records.clear();
    else await (await Ledger.open(records)).rebuild((entry) => entry.partition !== partition);
    records.put(randomStamp(), markKey(partition));
  });
}
