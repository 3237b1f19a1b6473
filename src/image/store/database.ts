/**
 * The persistent cache's records in IndexedDB. docs/persistent-cache.md gives the format.
 *
 * An entry and its parts change in one transaction, so no tab ever sees half a change. Parts are keyed
 * by the entry's stamp, which is new for each download, so a part never meets another file's entry.
 */
import { clear, createStore, get, getMany, promisifyRequest } from 'idb-keyval';
import type { Size } from '../../geometry/size.js';

/** First in every key. Records of any other version are left alone. */
const VERSION = 1;

export interface Part extends Size {
  /** `'source'`, or a rendition's size, such as `'300x200'`. */
  readonly name: string;
  readonly bytes: number;
  readonly checksum: number;
}

export interface Entry {
  readonly partition: string;
  readonly key: string;
  readonly stamp: string;
  readonly type: string;
  /** The size of the source in pixels, once it has a rendition. */
  readonly size?: Size;
  readonly redirectedTo?: string;
  readonly etag: string | null;
  readonly lastModified: string | null;
  /** Times are in milliseconds since 1970. */
  readonly freshUntil: number;
  readonly usedAt: number;
  readonly parts: readonly Part[];
}

export type EntryName = Pick<Entry, 'partition' | 'key'>;

const store = createStore('moz-elements', 'images');

const entryKey = ({ partition, key }: EntryName): IDBValidKey => [VERSION, 'entry', partition, key];
const partKey = (stamp: string, name: string): IDBValidKey => [VERSION, 'part', stamp, name];

/** An array sorts after every string. */
const below = (...prefix: (string | number)[]): IDBKeyRange =>
  IDBKeyRange.bound(prefix, [...prefix, []]);

function isEntry(value: unknown): value is Entry {
  const { stamp, type, freshUntil, usedAt, parts, size } = (value ?? {}) as Partial<Entry>;
  const isSize = (each?: Size): boolean =>
    Number.isInteger(each?.width) && Number.isInteger(each?.height);
  return (
    [stamp, type].every((field) => typeof field === 'string') &&
    [freshUntil, usedAt].every(Number.isFinite) &&
    (size === undefined || isSize(size)) &&
    Array.isArray(parts) &&
    (parts as (Part | undefined)[]).every((part) => isSize(part) && Number.isFinite(part?.bytes))
  );
}

export function bytesOf({ parts }: Entry): number {
  return parts.reduce((sum, { bytes }) => sum + bytes, 0);
}

let asked: { readonly keys: IDBValidKey[]; readonly values: Promise<unknown[]> } | undefined;

/** What is asked for together is answered together, so that a screen of images shares one layout. */
function getWithOthers(key: IDBValidKey): Promise<unknown> {
  asked ??= {
    keys: [],
    values: Promise.resolve().then(() => {
      const { keys } = asked!;
      asked = undefined;
      return getMany(keys, store);
    }),
  };
  const at = asked.keys.push(key) - 1;
  // One record that cannot be read fails them all.
  return asked.values.then(
    (values) => values[at],
    () => get(key, store),
  );
}

export async function readEntry(name: EntryName): Promise<Entry | undefined> {
  const value = await getWithOthers(entryKey(name));
  return isEntry(value) ? value : undefined;
}

export function readPart({ stamp }: Entry, { name }: Part): Promise<unknown> {
  return get(partKey(stamp, name), store);
}

/** Replaces an entry by what `change` makes of it, with `added` as the bytes of its last part. */
export function changeEntry(
  name: EntryName,
  change: (old: Entry | undefined) => Entry | undefined,
  added?: ArrayBuffer,
): Promise<void> {
  return store('readwrite', (records) => {
    const read = records.get(entryKey(name));
    read.onsuccess = (): void => {
      const old = isEntry(read.result) ? read.result : undefined;
      const next = change(old);
      if (next === old && old) return;
      for (const part of old?.parts ?? []) {
        const stays =
          next?.stamp === old!.stamp && next.parts.some((each) => each.name === part.name);
        if (!stays) records.delete(partKey(old!.stamp, part.name));
      }
      if (!next) return void records.delete(entryKey(name));
      try {
        records.put(next, entryKey(name));
        if (added) records.put(added, partKey(next.stamp, next.parts.at(-1)!.name));
      } catch {
        records.transaction.abort();
      }
    };
    return promisifyRequest(records.transaction);
  });
}

/** Changes nothing in an entry that has been replaced since. */
export function markUsed(entries: readonly Entry[]): Promise<void> {
  return store('readwrite', (records) => {
    for (const entry of entries) {
      const read = records.get(entryKey(entry));
      read.onsuccess = (): void => {
        const old: unknown = read.result;
        if (isEntry(old) && old.stamp === entry.stamp)
          records.put({ ...old, usedAt: entry.usedAt }, entryKey(entry));
      };
    }
    return promisifyRequest(records.transaction);
  });
}

export async function allEntries(): Promise<Entry[]> {
  const values = await store('readonly', (records) =>
    promisifyRequest<unknown[]>(records.getAll(below(VERSION, 'entry'))),
  );
  return values.filter(isEntry);
}

/**
 * Deletes the entries that `keep` does not return, damaged ones too, and every part left with no
 * entry.
 */
export function sweep(keep: (entries: Entry[]) => Entry[]): Promise<void> {
  return store('readwrite', (records) => {
    const keys = records.getAllKeys(below(VERSION));
    const values = records.getAll(below(VERSION, 'entry'));
    values.onsuccess = (): void => {
      const kept = keep((values.result as unknown[]).filter(isEntry)).flatMap((entry) => [
        entryKey(entry),
        ...entry.parts.map(({ name }) => partKey(entry.stamp, name)),
      ]);
      const names = new Set(kept.map((key) => JSON.stringify(key)));
      for (const key of keys.result) if (!names.has(JSON.stringify(key))) records.delete(key);
    };
    return promisifyRequest(records.transaction);
  });
}

export function clearAll(): Promise<void> {
  return clear(store);
}
