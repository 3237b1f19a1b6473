/**
 * One layer's items on the page, and the changes that its compositor has not seen. Every change is
 * checked in full before any of it is made, so a refused call leaves the store as it was.
 */
import { TOP_LEVEL, type ItemChanges, type Primitive } from '../../display-list/updates.js';
import { ItemChecker, movedBy, nameOf, patchLeaf } from '../validate/check-item.js';
import { isRecord, show } from '../validate/field-checks.js';
import type { DisplayItem, ItemId } from '../display-item.js';
import { primitiveOf } from './resolve.js';
import { differsIn, longestRise, matchItems, sameFields } from './match-items.js';

/** Orders closer than this leave no room between them, and their list is numbered afresh. */
const MIN_ORDER_STEP = 1e-6;

const GONE = -Infinity;

interface Branch {
  readonly key: number;
  readonly parent: Branch | undefined;
  /** In painting order, but for z-index. Absent for a leaf. Read it through `childrenOf`. */
  children: Node[] | undefined;
  /** How many of those have been removed, and wait to be swept out. */
  gone: number;
  /** The children as frozen items. Made when asked for, so that an edit copies no list. */
  list: readonly DisplayItem[] | undefined;
}

interface Node extends Branch {
  readonly parent: Branch;
  /** Rises along its parent's children, and is `GONE` once it has been removed. */
  order: number;
  /** A group's own `items` may be out of date. It is frozen when it is handed out. */
  item: DisplayItem;
}

interface Log {
  readonly changed: Set<Node>;
  readonly removed: number[];
  onlyMoved: boolean;
}

const newLog = (): Log => ({ changed: new Set(), removed: [], onlyMoved: true });

function childrenOf(branch: Branch): Node[] {
  if (branch.gone > 0) branch.children = branch.children!.filter(({ order }) => order !== GONE);
  branch.gone = 0;
  return branch.children ?? [];
}

function listOf(branch: Branch): readonly DisplayItem[] {
  return (branch.list ??= Object.freeze(childrenOf(branch).map(itemOf)));
}

function itemOf(node: Node): DisplayItem {
  const { item } = node;
  if (item.type === 'group' && item.items !== listOf(node)) {
    node.item = { ...item, items: listOf(node) };
  }
  return Object.freeze(node.item);
}

/** Parents come before their children. */
function descendants(branch: Branch, found: Node[] = []): Node[] {
  for (const node of childrenOf(branch)) {
    found.push(node);
    if (node.children) descendants(node, found);
  }
  return found;
}

export function checkItems(values: readonly unknown[], path?: string): readonly DisplayItem[] {
  return new ItemChecker({ depth: 0, count: 0, hasId: () => false, path }).list(values);
}

export class ItemStore {
  readonly #root: Branch;
  readonly #byId = new Map<ItemId, Node>();
  #count = 0;
  /** Also the next order, which is thus above all that there are. */
  #nextKey = TOP_LEVEL + 1;
  /** Absent when the compositor needs everything, so a layer in no view records nothing. */
  #log: Log | undefined;

  /** The items must be checked already. They are shared, and nothing is built until it is needed. */
  constructor(items: readonly DisplayItem[] = Object.freeze([])) {
    this.#root = { key: TOP_LEVEL, parent: undefined, children: undefined, gone: 0, list: items };
  }

  get items(): readonly DisplayItem[] {
    return listOf(this.#root);
  }

  get #top(): Branch {
    const root = this.#root;
    root.children ??= this.#makeAll(root, root.list!);
    return root;
  }

  get(id: ItemId): DisplayItem | undefined {
    const node = this.#top && this.#byId.get(id);
    return node && itemOf(node);
  }

  /** What the compositor knows the item by. */
  keyOf(id: ItemId): number {
    return this.#find(id).key;
  }

  /** The items must be checked already. Those that were there before are not changes. */
  replaceAll(items: readonly DisplayItem[]): void {
    // With nothing to compare them with, they are cheaper as a fresh start than as changes.
    if (this.#count === 0 && items.length > 0) this.#root.children = this.#log = undefined;
    if (this.#root.children) this.#refill(this.#root, items);
    else this.#root.list = items;
  }

  add(value: unknown): void {
    const top = this.#top;
    const hasId = (id: ItemId): boolean => this.#byId.has(id);
    const item = new ItemChecker({ depth: 0, count: this.#count, hasId }).one(value);
    top.children!.push(this.#make(top, item, this.#nextKey));
    top.list = undefined;
  }

  update(id: ItemId, patch: unknown): void {
    const node = this.#find(id);
    const old = node.item;
    if (!isRecord(patch))
      throw new TypeError(`${nameOf(old)}: a patch must be an object, not ${show(patch)}`);
    const moved = movedBy(old, patch);
    if (moved) {
      if (moved !== old) this.#log?.changed.add(node);
      node.item = moved;
      return this.#outdate(node.parent);
    }
    const fixed =
      'type' in patch && patch.type !== old.type
        ? 'type'
        : 'id' in patch && patch.id !== id && 'id';
    if (fixed) throw new TypeError(`${nameOf(old)}: ${fixed} cannot be changed`);
    const item = node.children ? this.#patchGroup(node, patch) : patchLeaf(old, patch);
    if (differsIn(patch, old, item)) this.#note(node);
    node.item = item;
    this.#outdate(node.parent);
  }

  remove(id: ItemId): void {
    const node = this.#find(id);
    const { parent } = node;
    node.order = GONE;
    if (++parent.gone * 2 > parent.children!.length) childrenOf(parent);
    this.#delete(node);
    this.#outdate(parent);
  }

  /** Replaces each leaf for which `change` gives another, which must be valid. Returns whether any was. */
  rewrite(change: (item: DisplayItem, key: number) => DisplayItem | undefined): boolean {
    let any = false;
    for (const node of descendants(this.#top)) {
      const item = node.children ? undefined : change(node.item, node.key);
      if (!item) continue;
      node.item = Object.freeze(item);
      this.#note(node);
      this.#outdate(node.parent);
      any = true;
    }
    return any;
  }

  /** The changes since the last call, or all the items after `forgetChanges()`. */
  takeChanges(): ItemChanges | undefined {
    const top = this.#top;
    const log = this.#log;
    if (log && log.changed.size + log.removed.length === 0) return undefined;
    this.#log = newLog();
    const nodes = log ? [...log.changed] : descendants(top);
    const { length } = nodes;
    const keys = new Array<number>(length);
    const parents = new Array<number>(length);
    const orders = new Array<number>(length);
    const primitives = new Array<Primitive>(length);
    for (let at = 0; at < length; at++) {
      const node = nodes[at]!;
      keys[at] = node.key;
      parents[at] = node.parent.key;
      orders[at] = node.order;
      primitives[at] = primitiveOf(node.item);
    }
    return {
      reset: !log,
      removed: log?.removed ?? [],
      keys,
      parents,
      orders,
      primitives,
      onlyMoved: log?.onlyMoved && log.removed.length === 0,
    };
  }

  forgetChanges(): void {
    this.#log = undefined;
  }

  /** A store with the same items under the same keys, whose changes are counted from now. */
  fork(): ItemStore {
    const fork = new ItemStore(this.items);
    const copyChildren = (from: Branch, to: Branch): void => {
      to.children = childrenOf(from).map((child) => {
        const copy = { ...child, parent: to, gone: 0 };
        if (copy.item.id !== undefined) fork.#byId.set(copy.item.id, copy);
        if (child.children) copyChildren(child, copy);
        return copy;
      });
    };
    copyChildren(this.#top, fork.#root);
    fork.#count = this.#count;
    fork.#nextKey = this.#nextKey;
    fork.#log = newLog();
    return fork;
  }

  #note(node: Node): void {
    if (!this.#log) return;
    this.#log.changed.add(node);
    this.#log.onlyMoved = false;
  }

  #patchGroup(node: Node, patch: Record<string, unknown>): DisplayItem {
    const refills = 'items' in patch;
    const leaving = new Set(refills ? descendants(node) : []).add(node);
    let depth = 0;
    for (let above = node.parent; above.parent; above = above.parent) depth++;
    const item = new ItemChecker({
      depth,
      count: this.#count - leaving.size,
      hasId: (other) => this.#byId.has(other) && !leaving.has(this.#byId.get(other)!),
    }).one({ ...node.item, items: [], ...patch });
    if (refills && item.type === 'group') this.#refill(node, item.items);
    return item;
  }

  #find(id: ItemId): Node {
    const node = this.#top && this.#byId.get(id);
    if (!node) throw new RangeError(`The layer has no item with the id ${show(id)}`);
    return node;
  }

  /** The caller puts it among its parent's children. */
  #make(parent: Branch, item: DisplayItem, order: number): Node {
    const list = item.type === 'group' ? item.items : undefined;
    const node: Node = {
      key: this.#nextKey++,
      parent,
      order,
      item,
      list,
      children: undefined,
      gone: 0,
    };
    this.#count++;
    if (item.id !== undefined) this.#byId.set(item.id, node);
    this.#note(node);
    if (list) node.children = this.#makeAll(node, list);
    return node;
  }

  #makeAll(parent: Branch, items: readonly DisplayItem[]): Node[] {
    const nodes = new Array<Node>(items.length);
    for (let at = 0; at < items.length; at++)
      nodes[at] = this.#make(parent, items[at]!, this.#nextKey);
    return nodes;
  }

  #delete(node: Node): void {
    for (const gone of [node, ...descendants(node)].reverse()) {
      this.#count--;
      // The id may have passed to an item in another group.
      if (gone.item.id !== undefined && this.#byId.get(gone.item.id) === gone)
        this.#byId.delete(gone.item.id);
      this.#log?.changed.delete(gone);
      this.#log?.removed.push(gone.key);
    }
    // A hidden page commits nothing, so the log must not outgrow the layer.
    if (this.#log && this.#log.removed.length > this.#count + 1000) this.#log = undefined;
  }

  #refill(branch: Branch, items: readonly DisplayItem[]): void {
    if (branch.list === items) return;
    const old = childrenOf(branch);
    const matches = matchItems(listOf(branch), items);
    const leaving = new Set(old);
    const nodes = items.map((item, index) => {
      const node = old[matches[index]!];
      if (!node) return this.#make(branch, item, NaN);
      leaving.delete(node);
      if (item.type === 'group') this.#refill(node, item.items);
      if (!sameFields(node.item, item)) this.#note(node);
      node.item = item;
      return node;
    });
    for (const node of leaving) this.#delete(node);
    this.#reorder(nodes);
    branch.children = nodes;
    branch.list = items;
  }

  /** Gives new orders to as few nodes as it can, since each of those must be painted again. */
  #reorder(nodes: readonly Node[]): void {
    const place = (node: Node, order: number): void => {
      node.order = order;
      this.#note(node);
    };
    const staying = longestRise(nodes.map(({ order }) => order));
    let start = 0;
    for (let end = 0; end < nodes.length; end++) {
      if (!staying.has(end)) continue;
      const high = nodes[end]!.order;
      const step = start === 0 ? 1 : (high - nodes[start - 1]!.order) / (end - start + 1);
      if (end > start && step < MIN_ORDER_STEP) {
        start = 0;
        break;
      }
      for (let index = start; index < end; index++)
        place(nodes[index]!, high - (end - index) * step);
      start = end + 1;
    }
    for (let index = start; index < nodes.length; index++) place(nodes[index]!, this.#nextKey++);
  }

  #outdate(changed: Branch): void {
    for (let branch: Branch | undefined = changed; branch; branch = branch.parent) {
      branch.list = undefined;
    }
  }
}
