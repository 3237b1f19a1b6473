/**
 * Changes entries within one transaction, and keeps two kinds of derived record in step with them:
 * the total of their bytes, and a list in order of last use. With those, a write or an eviction
 * touches only its own entries, however many the cache has.
 *
 * The entries are the source of truth. Release 0.1.4 writes no derived records and deletes any that
 * it finds, so they are rebuilt whenever they are missing or inconsistent.
 */
import { promisifyRequest } from 'idb-keyval';
import {
  below,
  bytesOf,
  entryKey,
  isEntry,
  partKey,
  VERSION,
  type Entry,
  type EntryName,
} from './records.js';

const TOTAL_KEY = [VERSION, 'total'];
const useKey = ({ usedAt, stamp }: Entry): IDBValidKey => [VERSION, 'used', usedAt, stamp];

export class Ledger {
  /** The bytes of all entries. */
  total = 0;
  readonly #records: IDBObjectStore;

  private constructor(records: IDBObjectStore) {
    this.#records = records;
  }

  static async open(records: IDBObjectStore): Promise<Ledger> {
    const ledger = new Ledger(records);
    const total = await ledger.get(TOTAL_KEY);
    if (typeof total === 'number' && total >= 0) ledger.total = total;
    else await ledger.rebuild();
    return ledger;
  }

  get(key: IDBValidKey): Promise<unknown> {
    return promisifyRequest<unknown>(this.#records.get(key));
  }

  async entry(name: EntryName): Promise<Entry | undefined> {
    const value = await this.get(entryKey(name));
    if (value === undefined || isEntry(value)) return value;
    await this.rebuild();
    return undefined;
  }

  /** Puts `next` in the place of `old`, with `added` as the bytes of its last part. */
  replace(old: Entry | undefined, next: Entry | undefined, added?: ArrayBuffer): void {
    const records = this.#records;
    if (old) {
      const staying = next?.stamp === old.stamp ? next.parts.map(({ name }) => name) : [];
      for (const { name } of old.parts)
        if (!staying.includes(name)) records.delete(partKey(old.stamp, name));
      records.delete(useKey(old));
      if (!next) records.delete(entryKey(old));
    }
    if (next) {
      records.put(next, entryKey(next));
      this.#list(next);
      if (added) records.put(added, partKey(next.stamp, next.parts.at(-1)!.name));
    }
    const growth = bytesOf(next) - bytesOf(old);
    if (growth !== 0) records.put((this.total += growth), TOTAL_KEY);
  }

  /** Deletes the least recently used entries until the rest fit in `maxBytes`. */
  async evict(maxBytes: number): Promise<void> {
    while (this.total > maxBytes) {
      const oldest = await promisifyRequest(this.#records.openCursor(below(VERSION, 'used')));
      const { partition, key } = (oldest?.value ?? {}) as Partial<EntryName>;
      const entry = await this.entry({ partition: String(partition), key: String(key) });
      if (entry && indexedDB.cmp(useKey(entry), oldest!.key) === 0) this.replace(entry, undefined);
      else await this.rebuild();
    }
  }

  /**
   * Rebuilds the derived records. Deletes damaged entries, those that `keeps` rejects, and any part
   * that is left without an entry.
   */
  async rebuild(keeps: (entry: Entry) => boolean = () => true): Promise<void> {
    const records = this.#records;
    const [keys, values] = await Promise.all([
      promisifyRequest(records.getAllKeys(below(VERSION))),
      promisifyRequest<unknown[]>(records.getAll(below(VERSION, 'entry'))),
    ]);
    const spell = (key: IDBValidKey): string => JSON.stringify(key);
    const unclaimed = new Map(keys.map((key) => [spell(key), key]));
    const kept = values
      .filter(isEntry)
      .filter((entry) => keeps(entry) && unclaimed.delete(spell(entryKey(entry))));
    const unlisted = kept.filter((entry) => !unclaimed.delete(spell(useKey(entry))));
    for (const { stamp, parts } of kept)
      for (const { name } of parts) unclaimed.delete(spell(partKey(stamp, name)));
    for (const key of unclaimed.values()) records.delete(key);
    for (const entry of unlisted) this.#list(entry);
    this.total = kept.reduce((sum, entry) => sum + bytesOf(entry), 0);
    records.put(this.total, TOTAL_KEY);
  }

  #list(entry: Entry): void {
    this.#records.put({ partition: entry.partition, key: entry.key }, useKey(entry));
  }
}
