/** A committed table, and the objects that stand for its rows. A leaf has one only once it is asked for. */
import { BoxStore } from '../../geometry/box-grid.js';
import { hairline, type Box } from '../../geometry/box.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { kindOf } from '../item-kind.js';
import { clipped, indexedBounds, placed, tightBounds, viewReachOf } from '../leaf-bounds.js';
import type { ItemTable, Style } from '../table/item-table.js';
import { TOP_LEVEL, type GroupPrimitive, type LeafPrimitive } from '../updates.js';
import { ItemList } from './item-list.js';
import { hasDepth, paintedBounds, type ContainerNode, type LeafContent } from './spatial.js';

/** A compositor keeps no more nodes for leaves than this, however much of a layer it has drawn. */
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

  /** Holds what it paints, inside its own transform. Text is `measured` only if that is asked for. */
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

/** The page finishes each leaf that it reads, and relies on a leaf's node staying the same object. */
export type CompleteLeaf = (leaf: LeafPrimitive) => void;

export class ItemIndex {
  readonly table: ItemTable;
  readonly boxes = new BoxStore();
  readonly top = new ItemList(this, TOP_LEVEL);
  /** The state of each item, by key. The item lists keep it up to date. */
  states = new Uint8Array();
  /** How far any item so far has reached beyond its bounds, in the view's pixels. */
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

  /** A node for a leaf that has no row. */
  nodeFor(primitive: LeafPrimitive): LeafNode {
    return Object.assign(new LeafNode(NaN, undefined), { primitive });
  }

  parentOf(key: number): GroupNode | undefined {
    const parent = this.table.parentAt(key);
    return parent === TOP_LEVEL ? undefined : (this.nodeAt(parent) as GroupNode);
  }

  /** Holds what an item paints, in its parent's space. */
  measure(key: number): Box {
    const item = this.table.peek(key);
    if (item.type === 'group') return paintedBounds(this.nodeAt(key));
    return indexedBounds(item);
  }

  /** Takes note of a row that is new or has changed. */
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

  /** A group's bounds follow its children's. */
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
