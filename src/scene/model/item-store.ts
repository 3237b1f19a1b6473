/**
 * One layer's items on the page, and the changes that its compositor has not seen. What a caller passes is
 * read into rows of its own before any of it is taken in, so a refused call leaves the store as it was.
 */
import { rowsOf, TOP_LEVEL, wholeTable, type ItemChanges } from '../../display-list/updates.js';
import { columnsOf } from '../../display-list/table/columns.js';
import {
  isTextItem,
  type DisplayItem,
  type ItemId,
  type RichTextItem,
  type TextItem,
} from '../display-item.js';
import { checkItem, nameOf } from '../validate/check-item.js';
import { isRecord, named, show } from '../validate/field-checks.js';
import { ItemRows } from './item-rows.js';
import { longestRise, matchItems, sameRow } from './match-items.js';
import { ItemReader } from './read-items.js';
import { givenFields, internedStyle, sameStyle, styleOf } from './styles.js';

/** Orders closer than this leave no room between them, and their list is numbered afresh. */
const MIN_ORDER_STEP = 1e-6;

interface Log {
  readonly changed: Set<number>;
  readonly removed: number[];
}

const newLog = (): Log => ({ changed: new Set(), removed: [] });

export class ItemStore {
  #rows = new ItemRows();
  /** The frozen items that have been asked for, by key, for as long as they are right. */
  #frozen: (DisplayItem | undefined)[] = [];
  /** Clones share this until one of them changes. */
  #top: { list?: readonly DisplayItem[] } = {};
  /** Absent when the compositor needs everything, so a layer in no view records nothing. */
  #log: Log | undefined;

  list(): readonly DisplayItem[] {
    return (this.#top.list ??= this.#listIn(TOP_LEVEL));
  }

  get(id: ItemId): DisplayItem | undefined {
    const key = this.#rows.keyOf(id);
    return key === undefined ? undefined : this.#itemAt(key);
  }

  /** What the compositor knows the item by. */
  keyOf(id: ItemId): number {
    const key = this.#rows.keyOf(id);
    if (key === undefined) throw new RangeError(`The layer has no item with the id ${show(id)}`);
    return key;
  }

  /** Items that were there before are not changes. `path` leads to the list, for errors. */
  assign(values: readonly unknown[], path?: string): void {
    if (values === this.#top.list) return;
    const next = new ItemReader({ current: this.#rows, depth: 0, count: 0, path }).list(values);
    if (this.#rows.count > 0 || next.count === 0) return this.#refill(TOP_LEVEL, next, TOP_LEVEL);
    // With nothing to compare them with, they are cheaper as a fresh start than as changes.
    [this.#rows, this.#frozen, this.#top, this.#log] = [next, [], {}, undefined];
  }

  add(value: unknown): void {
    const current = this.#rows;
    const hasId = (id: ItemId): boolean => current.keyOf(id) !== undefined;
    const next = new ItemReader({ current, depth: 0, count: current.count, hasId }).one(value);
    current.append(TOP_LEVEL, this.#insert(TOP_LEVEL, current.nextOrder++, next, 0));
    this.#outdate(TOP_LEVEL);
  }

  update(id: ItemId, patch: unknown): void {
    const key = this.keyOf(id);
    const old = this.#rows.fieldsAt(key);
    if (!isRecord(patch))
      throw new TypeError(`${nameOf(old)}: a patch must be an object, not ${show(patch)}`);
    const fixed =
      'type' in patch && patch.type !== old.type
        ? 'type'
        : 'id' in patch && patch.id !== id && 'id';
    if (fixed) throw new TypeError(`${nameOf(old)}: ${fixed} cannot be changed`);
    const patched = Object.assign({ ...old }, patch);
    if (old.type === 'group' && 'items' in patch) this.#refillGroup(key, patched);
    else this.#patch(key, old, patched);
  }

  remove(id: ItemId): void {
    const key = this.keyOf(id);
    this.#outdate(this.#rows.table.parentAt(key));
    this.#removed(this.#rows.remove(key));
  }

  /** Commits anew each text for which `change` gives an item, which must be valid. Returns whether any did. */
  rewriteTexts(
    change: (item: TextItem | RichTextItem, key: number) => DisplayItem | undefined,
  ): boolean {
    const { table } = this.#rows;
    let any = false;
    for (let key = 0, { end } = table; key < end; key++) {
      const style = table.styleAt(key);
      if (!style || !isTextItem(givenFields(style))) continue;
      const item = change(this.#rows.fieldsAt(key) as TextItem, key);
      if (!item) continue;
      table.write(key, table.parentAt(key), table.orderAt(key), styleOf(item, style), item);
      this.#changed(key);
      any = true;
    }
    return any;
  }

  /** The changes since the last call, or all the items after `forgetChanges()`. */
  takeChanges(): ItemChanges | undefined {
    const log = this.#log;
    if (log && log.changed.size + log.removed.length === 0) return undefined;
    this.#log = newLog();
    const { table } = this.#rows;
    return log ? rowsOf(table, [...log.changed], log.removed) : wholeTable(table);
  }

  forgetChanges(): void {
    this.#log = undefined;
  }

  clone(): ItemStore {
    const clone = new ItemStore();
    clone.#rows = this.#rows.copy();
    clone.#top = this.#top;
    return clone;
  }

  /** Keeps its items, but takes the keys of `original`, and counts its changes from what that holds. */
  rebase(original: ItemStore): void {
    const [own, top] = [this.#rows, this.#top];
    [this.#rows, this.#frozen, this.#log] = [original.#rows.copy(), [], newLog()];
    if (top !== original.#top) this.#refill(TOP_LEVEL, own, TOP_LEVEL);
    this.#top = top;
  }

  #listIn(parent: number): readonly DisplayItem[] {
    return Object.freeze(this.#rows.childrenOf(parent).map((key) => this.#itemAt(key)));
  }

  #itemAt(key: number): DisplayItem {
    const known = this.#frozen[key];
    if (known) return known;
    const item = this.#rows.fieldsAt(key);
    if (item.type === 'group') Object.assign(item, { items: this.#listIn(key) });
    return (this.#frozen[key] = Object.freeze(item));
  }

  /** Changes an item's own fields. */
  #patch(key: number, old: DisplayItem, patched: unknown): void {
    const { table } = this.#rows;
    const previous = table.styleAt(key)!;
    let item = patched as DisplayItem;
    let style = internedStyle(patched);
    try {
      style ??= styleOf((item = checkItem(patched, old)), previous);
    } catch (error) {
      throw named(error, nameOf(old));
    }
    const same = (name: string): boolean => old[name as 'type'] === item[name as 'type'];
    if (columnsOf(style).names.every(same) && sameStyle(previous, style)) return;
    table.write(key, table.parentAt(key), table.orderAt(key), style, item);
    this.#changed(key);
  }

  #refillGroup(key: number, patched: unknown): void {
    const current = this.#rows;
    const leaving = new Set<number | undefined>(current.descendantsOf(key, [key]));
    const next = new ItemReader({
      current,
      depth: current.depthIn(current.table.parentAt(key)),
      count: current.count - leaving.size,
      hasId: (id) => current.keyOf(id) !== undefined && !leaving.has(current.keyOf(id)),
    }).one(patched, key);
    this.#continue(key, next, 0);
  }

  /** Copies in a row and all in it. The caller puts it among its parent's children. */
  #insert(parent: number, order: number, next: ItemRows, row: number): number {
    const rows = this.#rows;
    const key = rows.newKey();
    const id = next.table.idAt(row);
    rows.table.copy(key, next.table, row, parent, order);
    if (id !== undefined) rows.name(key, id);
    this.#log?.changed.add(key);
    for (const child of next.childrenOf(row))
      rows.append(key, this.#insert(key, rows.nextOrder++, next, child));
    return key;
  }

  /** Makes an item the same as a row of `next`, where it stands. */
  #continue(key: number, next: ItemRows, row: number): void {
    const { table } = this.#rows;
    if (!sameRow(this.#rows, key, next, row)) {
      table.copy(key, next.table, row, table.parentAt(key), table.orderAt(key));
      this.#changed(key);
    }
    if (next.isGroup(row)) this.#refill(key, next, row);
  }

  /** Makes the children of `parent` those of `nextParent`. */
  #refill(parent: number, next: ItemRows, nextParent: number): void {
    const rows = this.#rows;
    const [old, wanted] = [rows.childrenOf(parent), next.childrenOf(nextParent)];
    const matches = matchItems(rows, old, next, wanted);
    const staying = new Uint8Array(old.length);
    let inPlace = old.length === wanted.length;
    const keys = wanted.map((row, index) => {
      const from = matches[index]!;
      inPlace &&= from === index;
      if (from < 0) return this.#insert(parent, NaN, next, row);
      staying[from] = 1;
      this.#continue(old[from]!, next, row);
      return old[from]!;
    });
    if (inPlace) return;
    old.forEach((key, index) => staying[index] || this.#removed(rows.discard(key)));
    rows.setChildren(parent, keys);
    this.#reorder(keys);
    this.#outdate(parent);
  }

  /** Gives new orders to as few items as it can, since each of those must be painted again. */
  #reorder(keys: readonly number[]): void {
    const rows = this.#rows;
    const place = (key: number, order: number): void => {
      rows.table.setOrder(key, order);
      this.#log?.changed.add(key);
    };
    const orders = keys.map((key) => rows.table.orderAt(key));
    const staying = longestRise(orders);
    let start = 0;
    for (let end = 0; end < keys.length; end++) {
      if (!staying[end]) continue;
      const high = orders[end]!;
      const step = start === 0 ? 1 : (high - orders[start - 1]!) / (end - start + 1);
      if (end > start && step < MIN_ORDER_STEP) {
        start = 0;
        break;
      }
      for (let index = start; index < end; index++)
        place(keys[index]!, high - (end - index) * step);
      start = end + 1;
    }
    for (let index = start; index < keys.length; index++) place(keys[index]!, rows.nextOrder++);
  }

  #changed(key: number): void {
    this.#log?.changed.add(key);
    this.#outdate(key);
  }

  #removed(keys: readonly number[]): void {
    for (const key of keys) {
      if (this.#frozen[key]) this.#frozen[key] = undefined;
      this.#log?.changed.delete(key);
      this.#log?.removed.push(key);
    }
    // A hidden page commits nothing, so the log must not outgrow the layer.
    if (this.#log && this.#log.removed.length > this.#rows.count + 1000) this.#log = undefined;
  }

  /** Forgets the frozen form of an item, and of all that holds it. */
  #outdate(changed: number): void {
    for (let key = changed; key !== TOP_LEVEL; key = this.#rows.table.parentAt(key))
      if (this.#frozen[key]) this.#frozen[key] = undefined;
    this.#top = {};
  }
}
