/**
 * A committed item table, and the node objects for its rows. A leaf's node is created only when it
 * is asked for.
 */
import { BoxStore } from '../../geometry/box-grid.js';
import { hairline, type Box } from '../../geometry/box.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { kindOf } from '../item-kind.js';
import { clipped, indexedBounds, placed, tightBounds, viewReachOf } from '../leaf-bounds.js';
import type { ItemTable, Style } from '../table/item-table.js';
import { TOP_LEVEL, type GroupPrimitive, type LeafPrimitive } from '../updates.js';
import { ItemList } from './item-list.js';
import { hasDepth, paintedBounds, type ContainerNode, type LeafContent } from './spatial.js';

/** The most leaf nodes that a compositor caches for a layer, however much of it has been drawn. */
const MAX_LEAF_NODES = 100_000;

export type ItemNode = LeafNode | GroupNode;

export class LeafNode implements LeafContent {
  readonly effects = undefined;
  readonly key: number;
  readonly parent: GroupNode | undefined;
  order = NaN;
  #primitive!: LeafPrimitive;
  #bounds: Box | undefined;
  #ink: Box | undefined;
  #tight: Box | undefined;

  constructor(key: number, parent: GroupNode | undefined) {
    this.key = key;
    this.parent = parent;
  }

  get primitive(): LeafPrimitive {
    return this.#primitive;
  }

  set primitive(primitive: LeafPrimitive) {
    const memo = this.#primitive?.memo;
    if (memo) primitive.memo = memo;
    this.#primitive = primitive;
    this.#bounds = this.#ink = this.#tight = undefined;
  }

  /**
   * Returns the leaf's bounds before its own transform. Text is measured only if `measured` is set.
   */
  ownBounds(measured = false): Box {
    const leaf = this.#primitive;
    const kind = kindOf(leaf);
    if (measured && kind.ink) return (this.#ink ??= clipped(kind.ink(leaf), leaf));
    return (this.#bounds ??= clipped(kind.bounds(leaf), leaf));
  }

  bounds(): Box {
    return placed(this.ownBounds(), this.#primitive);
  }

  inkBounds(): Box {
    return (this.#tight ??= hairline(tightBounds(this.#primitive, IDENTITY)));
  }
}

export class GroupNode implements ContainerNode {
  readonly key: number;
  readonly parent: GroupNode | undefined;
  readonly children: ItemList;
  order = NaN;
  primitive!: GroupPrimitive;

  constructor(key: number, parent: GroupNode | undefined, index: ItemIndex) {
    this.key = key;
    this.parent = parent;
    this.children = new ItemList(index, key);
  }

  get effects(): GroupPrimitive {
    return this.primitive;
  }

  indexedBounds(ink: boolean): Box {
    return ink ? this.children.inkBounds() : this.children.bounds();
  }

  parts(area?: Box, matrix?: Matrix): ItemNode[] {
    return hasDepth(this.primitive) ? this.children.search() : this.children.search(area, matrix);
  }
}

/**
 * A callback with which the page adds to each leaf as it is read. An index that has one never
 * evicts nodes, since the page relies on their identity.
 */
export type CompleteLeaf = (leaf: LeafPrimitive) => void;

export class ItemIndex {
  readonly table: ItemTable;
  readonly boxes = new BoxStore();
  readonly top = new ItemList(this, TOP_LEVEL);
  /** The state of each item, by key. The item lists keep it up to date. */
  states = new Uint8Array();
  /** The furthest that any item so far has extended beyond its bounds, in the view's pixels. */
  viewReach = 0;
  readonly #groups = new Map<number, GroupNode>();
  readonly #leaves = new Map<number, LeafNode>();
  readonly #complete: CompleteLeaf | undefined;

  constructor(table: ItemTable, complete: CompleteLeaf | undefined) {
    this.table = table;
    this.#complete = complete;
  }

  readonly nodeAt = (key: number): ItemNode =>
    this.#leaves.get(key) ?? this.#groups.get(key) ?? this.#makeNode(key);

  readonly paintOrder = (a: number, b: number): number => {
    const { table } = this;
    const rise = (table.styleAt(a)!.zIndex ?? 0) - (table.styleAt(b)!.zIndex ?? 0);
    return rise || table.orderAt(a) - table.orderAt(b);
  };

  readonly mayBeNamed = (key: number): boolean =>
    this.table.idAt(key) !== undefined || this.#groups.has(key);

  /** Creates a node for a leaf that has no row in the table. */
  nodeFor(primitive: LeafPrimitive): LeafNode {
    return Object.assign(new LeafNode(NaN, undefined), { primitive });
  }

  parentOf(key: number): GroupNode | undefined {
    const parent = this.table.parentAt(key);
    return parent === TOP_LEVEL ? undefined : (this.nodeAt(parent) as GroupNode);
  }

  /** Returns a box around what an item paints, in its parent's space. */
  measure(key: number): Box {
    const item = this.table.peek(key);
    if (item.type === 'group') return paintedBounds(this.nodeAt(key));
    return indexedBounds(item);
  }

  /** Updates the index for a row that is new or has changed. */
  written(key: number, style: Style): void {
    if ('vectorEffect' in style) this.viewReach = Math.max(this.viewReach, viewReachOf(style));
    const { states } = this;
    if (key >= states.length)
      (this.states = new Uint8Array(Math.max(this.table.end, key * 2))).set(states);
    const node = this.#leaves.get(key) ?? this.#groups.get(key);
    if (node) this.#read(node);
    this.#reindex(key);
  }

  remove(key: number): void {
    const parent = this.parentOf(key);
    (parent?.children ?? this.top).remove(key);
    if (parent) this.#reindex(parent.key);
    this.#leaves.delete(key);
    this.#groups.delete(key);
    this.table.erase(key);
  }

  /** Marks an item for reindexing, and its ancestors too, since their bounds depend on it. */
  #reindex(changed: number): void {
    let key = changed;
    for (let group = this.parentOf(key); group; key = group.key, group = group.parent)
      group.children.place(key);
    this.top.place(key);
  }

  #makeNode(key: number): ItemNode {
    const parent = this.parentOf(key);
    if (this.table.styleAt(key)!.type === 'group') {
      const group = new GroupNode(key, parent, this);
      this.#groups.set(key, group);
      return this.#read(group);
    }
    if (!this.#complete && this.#leaves.size >= MAX_LEAF_NODES) this.#leaves.clear();
    const leaf = new LeafNode(key, parent);
    this.#leaves.set(key, leaf);
    return this.#read(leaf);
  }

  #read(node: ItemNode): ItemNode {
    const { table } = this;
    const primitive = table.read(node.key, table.styleAt(node.key)!);
    if (primitive.type !== 'group') this.#complete?.(primitive);
    node.order = table.orderAt(node.key);
    node.primitive = primitive;
    return node;
  }
}
