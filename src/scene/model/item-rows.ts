/**
 * An item table with its tree structure: each group's children in order, and the row of each id.
 */
import { ItemTable } from '../../display-list/table/item-table.js';
import { TOP_LEVEL } from '../../display-list/updates.js';
import type { DisplayItem, ItemId } from '../display-item.js';
import { MAX_ITEMS } from '../validate/check-item.js';
import { givenFields } from './styles.js';

interface Siblings {
  /** The keys in painting order, before z-index is applied. */
  keys: number[];
  /** How many of `keys` have been removed but not yet swept out of the list. */
  gone: number;
}

const isIndex = (id: ItemId): id is number =>
  typeof id === 'number' && id >>> 0 === id && id < MAX_ITEMS;

export class ItemRows {
  readonly table: ItemTable;
  count = 0;
  /** An order that is greater than every order in use. */
  nextOrder = 0;
  /** The lists of siblings, by the key of their parent. */
  readonly #siblings = new Map<number, Siblings>();
  #byId = new Map<ItemId, number>();
  /**
   * The keys for ids that are small whole numbers, as ids often are. An array takes a fraction of a
   * Map's memory.
   */
  #byIndex: (number | undefined)[] = [];
  /** The vacant rows that no list of siblings refers to any more. */
  #free: number[] = [];
  #nextKey = 0;

  constructor(table = new ItemTable()) {
    this.table = table;
  }

  keyOf(id: ItemId): number | undefined {
    return isIndex(id) ? this.#byIndex[id] : this.#byId.get(id);
  }

  isGroup(key: number): boolean {
    return this.table.styleAt(key)!.type === 'group';
  }

  /**
   * Returns a new object with the fields that the item was given, except `data` and a group's
   * `items`.
   */
  fieldsAt(key: number): DisplayItem {
    return this.table.read(key, givenFields(this.table.styleAt(key)!));
  }

  childrenOf(parent: number): readonly number[] {
    const siblings = this.#siblings.get(parent);
    if (siblings?.gone) {
      const [kept, free]: [number[], number[]] = [[], this.#free];
      for (const key of siblings.keys) (this.table.styleAt(key) ? kept : free).push(key);
      [siblings.keys, siblings.gone] = [kept, 0];
    }
    return siblings?.keys ?? [];
  }

  /** Returns the keys of all descendants, with parents before their children. */
  descendantsOf(parent: number, found: number[] = []): number[] {
    for (const key of this.childrenOf(parent)) {
      found.push(key);
      if (this.isGroup(key)) this.descendantsOf(key, found);
    }
    return found;
  }

  /** How many groups are around the children of `parent`. */
  depthIn(parent: number): number {
    return parent === TOP_LEVEL ? 0 : this.depthIn(this.table.parentAt(parent)) + 1;
  }

  /** Allocates a row. The caller must write it, and add it to its parent's children. */
  newKey(): number {
    this.count++;
    return this.#free.pop() ?? this.#nextKey++;
  }

  /** Assigns an id to a row. Returns false if another row had that id, and has now lost it. */
  name(key: number, id: ItemId): boolean {
    if (!isIndex(id)) return this.#byId.size < this.#byId.set(id, key).size;
    const free = this.#byIndex[id] === undefined;
    this.#byIndex[id] = key;
    return free;
  }

  /** Replaces a parent's children. Each earlier child must be in `keys`, or have been discarded. */
  setChildren(parent: number, keys: number[]): void {
    this.#siblings.set(parent, { keys, gone: 0 });
  }

  append(parent: number, key: number): void {
    const siblings = this.#siblings.get(parent);
    if (siblings) siblings.keys.push(key);
    else this.setChildren(parent, [key]);
  }

  /** Returns an item's index among its siblings, by a binary search of their orders. */
  indexOf(key: number): number {
    const [keys, order] = [this.childrenOf(this.table.parentAt(key)), this.table.orderAt(key)];
    let [low, high] = [0, keys.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.table.orderAt(keys[middle]!) < order) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Takes `count` children out of their list at an index, and puts others in. Their rows stay as they are. */
  splice(parent: number, index: number, count: number, ...keys: number[]): void {
    this.#siblings.get(parent)!.keys.splice(index, count, ...keys);
  }

  /** Returns how many levels of groups an item contains, counting itself. A leaf has 0. */
  heightOf(key: number): number {
    const below = (most: number, child: number): number => Math.max(most, this.heightOf(child));
    return this.isGroup(key) ? this.childrenOf(key).reduce(below, 0) + 1 : 0;
  }

  /** Removes an item and its descendants, and returns their keys, each group after its contents. */
  remove(key: number): number[] {
    const parent = this.table.parentAt(key);
    const siblings = this.#siblings.get(parent)!;
    const keys = this.discard(key);
    // The item's row must not be reused until it has been swept out of its list of siblings.
    this.#free.pop();
    if (++siblings.gone * 2 > siblings.keys.length) this.childrenOf(parent);
    return keys;
  }

  /** Like `remove()`, but leaves the parent's list of children for the caller to replace. */
  discard(key: number): number[] {
    const keys = this.descendantsOf(key, [key]).reverse();
    for (const gone of keys) {
      const id = this.table.idAt(gone);
      // The id may have passed to an item in another group.
      if (id !== undefined && this.keyOf(id) === gone) {
        if (isIndex(id)) this.#byIndex[id] = undefined;
        else this.#byId.delete(id);
      }
      this.table.erase(gone);
      this.#siblings.delete(gone);
      this.#free.push(gone);
    }
    this.count -= keys.length;
    return keys;
  }

  /** Returns a copy with the same keys. The two share their chunks until one changes. */
  copy(): ItemRows {
    const copy = new ItemRows(new ItemTable(this.table.share()));
    for (const [parent, { keys, gone }] of this.#siblings)
      copy.#siblings.set(parent, { keys: keys.slice(), gone });
    copy.#byId = new Map(this.#byId);
    copy.#byIndex = this.#byIndex.slice();
    copy.#free = this.#free.slice();
    copy.#nextKey = this.#nextKey;
    copy.count = this.count;
    copy.nextOrder = this.nextOrder;
    return copy;
  }
}
