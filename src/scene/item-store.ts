/**
 * One layer's items on the page, and the changes that its compositor has not seen. Every change is
 * checked in full before any of it is made, so a refused call leaves the store as it was.
 */
import { TOP_LEVEL, type ItemChanges, type Primitive } from '../compositor/protocol.js';
import { effectsOf, ItemChecker } from './check-item.js';
import type { DisplayItem, ItemId } from './display-item.js';
import { isRecord, show } from './field-checks.js';

interface Branch {
  readonly key: number;
  readonly parent: Branch | undefined;
  /** In painting order. Absent for a leaf. */
  readonly children: Set<Node> | undefined;
  /** The children as frozen items. Made when asked for, so that an edit copies no list. */
  list: readonly DisplayItem[] | undefined;
}

interface Node extends Branch {
  readonly parent: Branch;
  /** A group's own `items` may be out of date. */
  item: DisplayItem;
}

function listOf(branch: Branch): readonly DisplayItem[] {
  return (branch.list ??= Object.freeze(Array.from(branch.children!, itemOf)));
}

function itemOf(node: Node): DisplayItem {
  const { item } = node;
  if (item.type === 'group' && item.items !== listOf(node)) {
    node.item = Object.freeze({ ...item, items: listOf(node) });
  }
  return node.item;
}

/** Parents come before their children. */
function descendants(branch: Branch, found: Node[] = []): Node[] {
  for (const node of branch.children ?? []) {
    found.push(node);
    if (node.children) descendants(node, found);
  }
  return found;
}

function primitiveOf(item: DisplayItem): Primitive {
  return item.type === 'group' ? { type: 'group', ...effectsOf(item) } : item;
}

export class ItemStore {
  readonly #top: Branch = {
    key: TOP_LEVEL,
    parent: undefined,
    children: new Set(),
    list: undefined,
  };
  readonly #byId = new Map<ItemId, Node>();
  #count = 0;
  #nextKey = TOP_LEVEL + 1;
  /** Absent when the compositor needs everything, so a layer in no view records nothing. */
  #log: { readonly changed: Set<Node>; readonly removed: number[] } | undefined;

  get items(): readonly DisplayItem[] {
    return listOf(this.#top);
  }

  get(id: ItemId): DisplayItem | undefined {
    const node = this.#byId.get(id);
    return node && itemOf(node);
  }

  replaceAll(values: readonly unknown[]): void {
    const items = new ItemChecker({ depth: 0, count: 0, hasId: () => false }).list(values);
    this.#log = undefined;
    this.#top.children!.clear();
    this.#byId.clear();
    this.#count = 0;
    for (const item of items) this.#insert(this.#top, item);
    this.#top.list = items;
  }

  add(value: unknown): void {
    const hasId = (id: ItemId): boolean => this.#byId.has(id);
    this.#insert(this.#top, new ItemChecker({ depth: 0, count: this.#count, hasId }).one(value));
    this.#top.list = undefined;
  }

  update(id: ItemId, patch: unknown): void {
    const node = this.#find(id);
    const name = `The ${node.item.type} item ${show(id)}`;
    if (!isRecord(patch))
      throw new TypeError(`${name}: a patch must be an object, not ${show(patch)}`);
    for (const field of ['type', 'id'] as const) {
      if (field in patch && patch[field] !== node.item[field]) {
        throw new TypeError(`${name}: ${field} cannot be changed`);
      }
    }
    const refills = node.children !== undefined && 'items' in patch;
    const leaving = new Set(refills ? descendants(node) : []).add(node);
    let depth = 0;
    for (let above = node.parent; above.parent; above = above.parent) depth++;
    const item = new ItemChecker({
      depth,
      count: this.#count - leaving.size,
      hasId: (other) => this.#byId.has(other) && !leaving.has(this.#byId.get(other)!),
    }).one({ ...node.item, ...(node.children && { items: [] }), ...patch });

    node.item = item;
    this.#log?.changed.add(node);
    if (refills && item.type === 'group') {
      for (const child of node.children) this.#delete(child);
      for (const child of item.items) this.#insert(node, child);
    }
    this.#outdate(refills ? node : node.parent);
  }

  remove(id: ItemId): void {
    const node = this.#find(id);
    this.#delete(node);
    this.#outdate(node.parent);
  }

  /** The changes since the last call, or all the items after `forgetChanges()`. */
  takeChanges(): ItemChanges | undefined {
    const log = this.#log;
    if (log && log.changed.size + log.removed.length === 0) return undefined;
    this.#log = { changed: new Set(), removed: [] };
    const nodes = log ? [...log.changed] : descendants(this.#top);
    return {
      reset: !log,
      removed: log?.removed ?? [],
      keys: nodes.map(({ key }) => key),
      parents: nodes.map(({ parent }) => parent.key),
      primitives: nodes.map(({ item }) => primitiveOf(item)),
    };
  }

  forgetChanges(): void {
    this.#log = undefined;
  }

  #find(id: ItemId): Node {
    const node = this.#byId.get(id);
    if (!node) throw new RangeError(`The layer has no item with the id ${show(id)}`);
    return node;
  }

  #insert(parent: Branch, item: DisplayItem): void {
    const list = item.type === 'group' ? item.items : undefined;
    const node: Node = { key: this.#nextKey++, parent, item, list, children: list && new Set() };
    parent.children!.add(node);
    this.#count++;
    if (item.id !== undefined) this.#byId.set(item.id, node);
    this.#log?.changed.add(node);
    if (list) for (const child of list) this.#insert(node, child);
  }

  #delete(node: Node): void {
    node.parent.children!.delete(node);
    for (const gone of [node, ...descendants(node)].reverse()) {
      this.#count--;
      if (gone.item.id !== undefined) this.#byId.delete(gone.item.id);
      this.#log?.changed.delete(gone);
      this.#log?.removed.push(gone.key);
    }
    // A hidden page commits nothing, so the log must not outgrow the layer.
    if (this.#log && this.#log.removed.length > this.#count + 1000) this.#log = undefined;
  }

  #outdate(changed: Branch): void {
    for (let branch: Branch | undefined = changed; branch; branch = branch.parent) {
      branch.list = undefined;
    }
  }
}
