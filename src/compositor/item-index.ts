/**
 * A layer and each group keep their children in a spatial index, so that finding what touches a
 * tile, and editing one item, cost the same however large the scene is.
 */
import { BoxGrid } from '../geometry/box-grid.js';
import { boxOf, Extent, intersect, isEmpty, type Box } from '../geometry/box.js';
import { transformBox } from '../geometry/matrix.js';
import type { Effects } from '../render/primitives.js';
import { inkBounds, roughBounds } from '../render/text-layout.js';
import type { Primitive } from './protocol.js';

/** From a group's own space to its parent's. */
export function outward({ matrix, clip }: Effects, box: Box): Box {
  return transformBox(matrix, clip ? intersect(box, boxOf(clip)) : box);
}

export class ItemList {
  readonly #index = new BoxGrid<ItemNode>();
  /** Nodes whose bounds are not known yet: a group's wait for all its children. */
  #unindexed: ItemNode[] = [];
  readonly #bounds = new Extent();

  /** Holds all the items. It never shrinks, so it may be larger than they are. */
  get bounds(): Box {
    this.flush();
    return this.#bounds;
  }

  /** The items that may touch `box`, in painting order. */
  search(box: Box): ItemNode[] {
    return this.#index.search(box).sort((a, b) => a.key - b.key);
  }

  /** Adds a node, or notes that its bounds have changed. */
  place(node: ItemNode): void {
    if (node.state === 'waiting') return;
    this.remove(node);
    node.state = 'waiting';
    this.#unindexed.push(node);
  }

  remove(node: ItemNode): void {
    if (node.state === 'indexed') this.#index.delete(node);
    node.state = 'out';
  }

  /** Indexes the nodes that are waiting. */
  flush(): void {
    if (this.#unindexed.length === 0) return;
    for (const node of this.#unindexed) if (node.state === 'waiting') this.#insert(node);
    this.#unindexed = [];
  }

  #insert(node: ItemNode): void {
    node.updateBounds();
    node.state = isEmpty(node) ? 'out' : 'indexed';
    if (node.state === 'out') return;
    this.#index.add(node);
    this.#bounds.add(node);
  }
}

/** Its own edges are its bounds as indexed, in its parent's space. */
export class ItemNode implements Box {
  // Not 0: fields that start as integers make the engine rebuild every node at the first fraction.
  minX = NaN;
  minY = NaN;
  maxX = NaN;
  maxY = NaN;
  /** With respect to its list's index. */
  state: 'out' | 'waiting' | 'indexed' = 'out';
  readonly key: number;
  readonly parent: ItemNode | undefined;
  readonly children: ItemList | undefined;
  #primitive: Primitive;
  #ink: Box | undefined;

  constructor(key: number, parent: ItemNode | undefined, primitive: Primitive) {
    this.key = key;
    this.parent = parent;
    this.#primitive = primitive;
    if (primitive.type === 'group') this.children = new ItemList();
  }

  get primitive(): Primitive {
    return this.#primitive;
  }

  set primitive(primitive: Primitive) {
    this.#primitive = primitive;
    this.#ink = undefined;
  }

  /** What the item paints, in its parent's space. Text is measured the first time this is asked. */
  get paintedBounds(): Box {
    const primitive = this.#primitive;
    if (primitive.type === 'group') return outward(primitive, this.children!.bounds);
    return primitive.type === 'text' ? (this.#ink ??= inkBounds(primitive)) : boxOf(primitive);
  }

  updateBounds(): void {
    const primitive = this.#primitive;
    const box = primitive.type === 'text' ? roughBounds(primitive) : this.paintedBounds;
    this.minX = box.minX;
    this.minY = box.minY;
    this.maxX = box.maxX;
    this.maxY = box.maxY;
  }
}
