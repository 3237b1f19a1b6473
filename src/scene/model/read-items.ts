/**
 * Checks a caller's items and reads them into a new table, or throws an error that names the item
 * and the field.
 */
import type { Style } from '../../display-list/table/item-table.js';
import { TOP_LEVEL } from '../../display-list/updates.js';
import type { DisplayItem, GroupItem, ItemId } from '../display-item.js';
import { checkItem, MAX_DEPTH, MAX_ITEMS, nameOf } from '../validate/check-item.js';
import * as is from '../validate/field-checks.js';
import { ItemRows } from './item-rows.js';
import { givenFields, internedStyle, lastStyles, styleOf } from './styles.js';

/** Where the items will go. */
export interface Destination {
  /** The layer's current items. A field that is equal to its old value is not checked again. */
  readonly current: ItemRows;
  /** The number of groups that will enclose the new items. */
  readonly depth: number;
  /** The number of other items that the layer will have. */
  readonly count: number;
  /** Whether one of the layer's other items has this id. */
  readonly hasId?: (id: ItemId) => boolean;
  /** The path to the list in a scene file, for error messages, such as `root.children[2].`. */
  readonly path?: string;
}

export class ItemReader {
  readonly #rows = new ItemRows();
  readonly #destination: Destination;
  /** The indexes that lead to the item being read. */
  readonly #path: number[] = [];
  /** The groups around the item being read, as the caller passed them. */
  readonly #groups: unknown[] = [];
  #count: number;

  constructor(destination: Destination) {
    this.#destination = destination;
    this.#count = destination.count;
  }

  /** Reads a list that replaces all of the layer's items. */
  list(values: readonly unknown[]): ItemRows {
    this.#list(values, TOP_LEVEL, TOP_LEVEL);
    return this.#rows;
  }

  /** Reads one item into the first row. `old` is the key of the item that it replaces. */
  one(value: unknown, old?: number): ItemRows {
    this.#reserve(1);
    this.#rows.append(TOP_LEVEL, this.#item(value, TOP_LEVEL, old));
    return this.#rows;
  }

  #reserve(count: number): void {
    this.#count += count;
    if (this.#count > MAX_ITEMS) throw new RangeError('A layer holds at most 5 million items');
  }

  #list(values: readonly unknown[], parent: number, oldParent: number | undefined): void {
    const { length } = values;
    this.#reserve(length);
    const old = oldParent === undefined ? [] : this.#destination.current.childrenOf(oldParent);
    const keys = new Array<number>(length);
    const level = this.#path.length;
    for (let index = 0; index < length; index++) {
      this.#path[level] = index;
      keys[index] = this.#item(values[index], parent, index < old.length ? old[index] : undefined);
    }
    this.#path.length = level;
    this.#rows.setChildren(parent, keys);
  }

  /**
   * Reads an item and returns its key. `inPlace` is the key of the old item at the same position.
   */
  #item(value: unknown, parent: number, inPlace: number | undefined): number {
    const rows = this.#rows;
    const key = rows.newKey();
    let item = value as DisplayItem;
    let style = internedStyle(value);
    try {
      if (!style) [item, style] = this.#check(value, inPlace);
      const { id } = item;
      const taken = id !== undefined && (!rows.name(key, id) || this.#destination.hasId?.(id));
      if (taken && !this.#groups.includes(value))
        throw is.problem('id', 'is already in use in this layer');
    } catch (error) {
      throw is.named(error, this.#name(value));
    }
    rows.table.write(key, parent, rows.nextOrder++, style, item);
    if (style.type === 'group') this.#group(value, item as GroupItem, key, inPlace);
    return key;
  }

  #check(value: unknown, inPlace: number | undefined): [DisplayItem, Style] {
    const old = this.#oldKey(value, inPlace);
    const previous =
      lastStyles.get(value as object) ??
      (old === undefined ? undefined : this.#destination.current.table.styleAt(old));
    const item = checkItem(value, previous && givenFields(previous));
    const style = styleOf(item, previous);
    if (item.id === undefined) lastStyles.set(value as object, style);
    return [item, style];
  }

  #oldKey(value: unknown, inPlace: number | undefined): number | undefined {
    const id = (value as DisplayItem | undefined)?.id;
    return id === undefined ? inPlace : this.#destination.current.keyOf(id);
  }

  #group(value: unknown, { items }: GroupItem, key: number, inPlace: number | undefined): void {
    if (this.#groups.includes(value)) throw new TypeError(`${this.#name(value)} contains itself`);
    if (this.#destination.depth + this.#groups.push(value) > MAX_DEPTH)
      throw new RangeError(`Groups nest at most ${MAX_DEPTH} deep`);
    this.#list(items, key, this.#oldKey(value, inPlace));
    this.#groups.pop();
  }

  #name(value: unknown): string {
    const path = this.#path.map((index) => `items[${index}]`).join('.');
    return `${nameOf(value)}${path && ` at ${this.#destination.path ?? ''}${path}`}`;
  }
}
