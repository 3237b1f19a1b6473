/**
 * Holds one layer's items on the page, and the changes that its compositor has not seen. A caller's
 * input is first read into a separate table, so a call that throws leaves the store unchanged.
 */
import { TOP_LEVEL, type ItemChanges } from '../../display-list/updates.js';
import { columnsOf } from '../../display-list/table/columns.js';
import type { Numbers } from '../../display-list/shapes.js';
import type { Style } from '../../display-list/table/item-table.js';
import { ItemTree } from '../../display-list/tree/item-tree.js';
import { addLayOut } from '../../text/layout.js';
import {
  isTextItem,
  type DisplayItem,
  type ItemId,
  type RichTextItem,
  type TextItem,
} from '../display-item.js';
import { checkItem, MAX_DEPTH, nameOf } from '../validate/check-item.js';
import { argument, isRecord, named, numbers, show } from '../validate/field-checks.js';
import { ChangeLog } from './change-log.js';
import { placeRow, reorder } from './item-order.js';
import { ItemRows } from './item-rows.js';
import { matchItems, sameRow } from './match-items.js';
import { ItemReader } from './read-items.js';
import { givenFields, internedStyle, sameStyle, styleOf } from './styles.js';

/** Concatenates two lists into one of the same type as `first`. */
function joined(first: Numbers, second: Numbers): Numbers {
  if (!ArrayBuffer.isView(first)) return [...first, ...second];
  const all = new (first.constructor as Float64ArrayConstructor)(first.length + second.length);
  all.set(first);
  all.set(second, first.length);
  return all;
}

export class ItemStore {
  #rows = new ItemRows();
  /** A cache of the frozen items that callers have asked for, by key. */
  #frozen: (DisplayItem | undefined)[] = [];
  /** A cache of the top-level list. Clones share this object until one of them changes. */
  #top: { list?: readonly DisplayItem[] } = {};
  /** The changes that the layer's view has not seen. */
  readonly #log = new ChangeLog();
  /**
   * A spatial index of the current items, committed or not. The first geometry query creates it.
   */
  #index: { readonly tree: ItemTree; readonly log: ChangeLog } | undefined;

  list(): readonly DisplayItem[] {
    return (this.#top.list ??= this.#listIn(TOP_LEVEL));
  }

  get(id: ItemId): DisplayItem | undefined {
    const key = this.#rows.keyOf(id);
    return key === undefined ? undefined : this.#itemAt(key);
  }

  /** Returns the key by which the compositor knows an item. Throws if no item has the id. */
  keyOf(id: ItemId): number {
    const key = this.#rows.keyOf(id);
    if (key === undefined) throw new RangeError(`The layer has no item with the id ${show(id)}`);
    return key;
  }

  /**
   * Replaces all the items, and logs only those that differ. `path` is the list's place in a scene
   * file, for error messages.
   */
  assign(values: readonly unknown[], path?: string): void {
    if (values === this.#top.list) return;
    const next = new ItemReader({ current: this.#rows, depth: 0, count: 0, path }).list(values);
    if (this.#rows.count > 0 || next.count === 0) return this.#refill(TOP_LEVEL, next, TOP_LEVEL);
    // The store was empty, so it is cheaper to adopt the new table than to log each item.
    [this.#rows, this.#frozen, this.#top, this.#index] = [next, [], {}, undefined];
    this.#log.forget();
  }

  /**
   * Adds an item below the one with the id `before`, in the same group, or else on top of the
   * layer's items.
   */
  add(value: unknown, before?: ItemId): void {
    const current = this.#rows;
    const sibling = before === undefined ? undefined : this.keyOf(before);
    const parent = sibling === undefined ? TOP_LEVEL : current.table.parentAt(sibling);
    const hasId = (id: ItemId): boolean => current.keyOf(id) !== undefined;
    const depth = current.depthIn(parent);
    const next = new ItemReader({ current, depth, count: current.count, hasId }).one(value);
    this.#place(this.#insert(parent, NaN, next, 0), sibling);
  }

  /** Moves an item below the one with the id `before`, into that one's group, or else above its siblings. */
  move(id: ItemId, before?: ItemId): void {
    const [rows, key] = [this.#rows, this.keyOf(id)];
    const sibling = before === undefined ? undefined : this.keyOf(before);
    const [from, to] = [rows.table.parentAt(key), rows.table.parentAt(sibling ?? key)];
    if (from === to) {
      const index = rows.indexOf(key);
      if (sibling === key || sibling === rows.childrenOf(from)[index + 1]) return;
      rows.splice(from, index, 1);
      return this.#place(key, sibling);
    }
    for (let above = to; above !== TOP_LEVEL; above = rows.table.parentAt(above))
      if (above === key)
        throw new DOMException('A group cannot be moved into itself', 'HierarchyRequestError');
    if (rows.depthIn(to) + rows.heightOf(key) > MAX_DEPTH)
      throw new RangeError(`Groups nest at most ${MAX_DEPTH} deep`);
    // A row never changes its parent, so the item is copied, and the copy takes over its ids.
    this.#place(this.#insert(to, NaN, rows, key), sibling);
    this.#remove(key);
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
    const patched = Object.assign({ ...old, data: this.#rows.table.dataAt(key) }, patch);
    if (old.type === 'group' && 'items' in patch) this.#refillGroup(key, patched);
    else this.#patch(key, old, patched);
  }

  /** Appends to the `points` of a `polyline` item, or to the `positions` of a `points` item. */
  append(id: ItemId, more: unknown): void {
    const item = this.#rows.fieldsAt(this.keyOf(id));
    const field = ['points', 'positions'].find((name) => name in item);
    if (!field) throw new TypeError(`${nameOf(item)} has no points to add to`);
    const own = item[field as never] as Numbers;
    const added = argument('The points', () => numbers(2)(more)) as Numbers;
    this.update(id, { [field]: joined(own, added) });
  }

  remove(id: ItemId): void {
    this.#remove(this.keyOf(id));
  }

  /** Returns the current items as a spatial tree. This needs no view, and ignores locks. */
  tree(): ItemTree {
    this.#index ??= { tree: new ItemTree({ complete: addLayOut }), log: new ChangeLog() };
    const changes = this.#index.log.take(this.#rows.table);
    if (changes) this.#index.tree.apply(changes);
    return this.#index.tree;
  }

  /**
   * Marks the items whose style passes `test` to be committed again. Returns whether there are any.
   */
  recommit(test: (style: Style) => boolean): boolean {
    const { table } = this.#rows;
    let any = false;
    for (let key = 0, { end } = table; key < end; key++) {
      const style = table.styleAt(key);
      if (!style || !test(style)) continue;
      this.#log.changed(key);
      any = true;
    }
    return any;
  }

  /**
   * Replaces each text item for which `change` returns an item, which is not checked and so must be
   * valid. Returns whether any was replaced.
   */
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
      const cells = { ...item, data: table.dataAt(key) };
      table.write(key, table.parentAt(key), table.orderAt(key), styleOf(item, style), cells);
      this.#changed(key);
      any = true;
    }
    return any;
  }

  /** The changes since the last call, or all the items after `forgetChanges()`. */
  takeChanges(): ItemChanges | undefined {
    return this.#log.take(this.#rows.table);
  }

  forgetChanges(): void {
    this.#log.forget();
  }

  clone(): ItemStore {
    const clone = new ItemStore();
    clone.#rows = this.#rows.copy();
    clone.#top = this.#top;
    return clone;
  }

  /**
   * Rewrites this store as an edit of `original`. It keeps its items, but adopts the original's
   * keys, and logs only the differences.
   */
  rebase(original: ItemStore): void {
    const [own, top] = [this.#rows, this.#top];
    [this.#rows, this.#frozen, this.#index] = [original.#rows.copy(), [], undefined];
    this.#log.begin();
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
    const fields = item as unknown as Record<string, unknown>;
    // A typed array cannot be frozen, so the caller gets a copy.
    for (const name in fields)
      if (ArrayBuffer.isView(fields[name])) fields[name] = (fields[name] as Uint8Array).slice();
    if (item.type === 'group') fields.items = this.#listIn(key);
    const data = this.#rows.table.dataAt(key);
    if (data !== undefined) fields.data = data;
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
    if (columnsOf(style).names.every(same) && sameStyle(previous, style))
      return this.#setData(key, item.data);
    table.write(key, table.parentAt(key), table.orderAt(key), style, item);
    this.#changed(key);
  }

  /** Sets an item's `data`. That is not logged as a change, since it does not affect drawing. */
  #setData(key: number, data: unknown): void {
    if (Object.is(data, this.#rows.table.dataAt(key))) return;
    this.#rows.table.setData(key, data);
    this.#outdate(key);
  }

  #remove(key: number): void {
    this.#outdate(this.#rows.table.parentAt(key));
    this.#removed(this.#rows.remove(key));
  }

  /** Puts a row among its parent's children, below `sibling` or on top. */
  #place(key: number, sibling: number | undefined): void {
    placeRow(this.#rows, key, sibling, this.#logChange);
    this.#outdate(this.#rows.table.parentAt(key));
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

  /**
   * Copies a row of `next` and its descendants into the store. The caller must add it to its
   * parent's children.
   */
  #insert(parent: number, order: number, next: ItemRows, row: number): number {
    const rows = this.#rows;
    const key = rows.newKey();
    const id = next.table.idAt(row);
    rows.table.copy(key, next.table, row, parent, order);
    if (id !== undefined) rows.name(key, id);
    this.#logChange(key);
    for (const child of next.childrenOf(row))
      rows.append(key, this.#insert(key, rows.nextOrder++, next, child));
    return key;
  }

  /** Updates an item to match a row of `next`, keeping its parent and its order. */
  #continue(key: number, next: ItemRows, row: number): void {
    const { table } = this.#rows;
    if (!sameRow(this.#rows, key, next, row)) {
      table.copy(key, next.table, row, table.parentAt(key), table.orderAt(key));
      this.#changed(key);
    } else this.#setData(key, next.table.dataAt(row));
    if (next.isGroup(row)) this.#refill(key, next, row);
  }

  /** Updates the children of `parent` to match the children of `nextParent` in `next`. */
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
    reorder(rows, keys, this.#logChange);
    this.#outdate(parent);
  }

  readonly #logChange = (key: number): void => {
    this.#log.changed(key);
    this.#index?.log.changed(key);
  };

  #changed(key: number): void {
    this.#logChange(key);
    this.#outdate(key);
  }

  #removed(keys: readonly number[]): void {
    for (const key of keys) if (this.#frozen[key]) this.#frozen[key] = undefined;
    this.#log.removed(keys, this.#rows.count);
    this.#index?.log.removed(keys, this.#rows.count);
  }

  /** Invalidates the cached frozen copies of an item and of its ancestors. */
  #outdate(changed: number): void {
    for (let key = changed; key !== TOP_LEVEL; key = this.#rows.table.parentAt(key))
      if (this.#frozen[key]) this.#frozen[key] = undefined;
    this.#top = {};
  }
}
