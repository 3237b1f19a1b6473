/**
 * A layer and each group keep their children in a spatial index, so that finding what touches a
 * tile, and editing one item, cost the same however large the scene is.
 */
import { BoxGrid } from '../../geometry/box-grid.js';
import { Extent, intersect, isEmpty, type Box, type Point } from '../../geometry/box.js';
import { leafBounds } from '../leaf-geometry.js';
import { roughBounds } from '../text-layout.js';
import type { GroupPrimitive, LeafPrimitive, Primitive } from '../updates.js';
import {
  clipBounds,
  hasDepth,
  paintedBounds,
  type ContainerNode,
  type LeafContent,
} from './spatial.js';

export type ItemNode = LeafNode | GroupNode;

function paintOrder(a: ItemNode, b: ItemNode): number {
  return a.zIndex - b.zIndex || a.order - b.order;
}

function inPaintOrder(nodes: ItemNode[]): ItemNode[] {
  return nodes.length > 1 ? nodes.sort(paintOrder) : nodes;
}

export class ItemList {
  /** The nodes that a hit can be reported for, and the rest: on a board, the cards and their labels. */
  readonly #nameable = new BoxGrid<ItemNode>();
  readonly #nameless = new BoxGrid<ItemNode>();
  /** Nodes whose bounds are not known yet: a group's wait for all its children. */
  readonly #unindexed: ItemNode[] = [];
  /** Nodes that paint nothing in this plane. Seen from elsewhere in 3D, a group still may. */
  readonly #empty = new Set<ItemNode>();
  #bounds = new Extent();
  #loose = false;
  size = 0;

  /** Holds all the items. After an item at the edge has moved in, it is larger than they are. */
  get looseBounds(): Box {
    this.flush();
    return this.#bounds;
  }

  get bounds(): Box {
    this.flush();
    if (this.#loose) {
      this.#bounds = new Extent();
      for (const node of this.#indexed()) this.#bounds.add(node);
      this.#loose = false;
    }
    return this.#bounds;
  }

  /** The items that may touch `box`, or all of them, in painting order. */
  search(box?: Box): ItemNode[] {
    this.flush();
    if (!box) return inPaintOrder([...this.#indexed(), ...this.#empty]);
    return inPaintOrder(this.#nameless.search(box, this.#nameable.search(box)));
  }

  /** The same for a point. `namedOnly` leaves out the leaves that neither have an id nor are in a group. */
  at(point: Point, namedOnly = false): ItemNode[] {
    this.flush();
    const nodes = this.#nameable.at(point);
    return inPaintOrder(namedOnly ? nodes : this.#nameless.at(point, nodes));
  }

  /** Adds a node, or notes that its bounds have changed. */
  place(node: ItemNode): void {
    if (node.state === 'waiting') return;
    this.remove(node);
    this.size++;
    node.state = 'waiting';
    this.#unindexed.push(node);
  }

  remove(node: ItemNode): void {
    if (node.state === 'out') return;
    if (node.state === 'indexed') {
      const { minX, minY, maxX, maxY } = this.#bounds;
      this.#loose ||=
        node.minX === minX || node.minY === minY || node.maxX === maxX || node.maxY === maxY;
      this.#gridOf(node).delete(node);
    } else this.#empty.delete(node);
    this.size--;
    node.state = 'out';
  }

  /** Indexes the nodes that are waiting. */
  flush(): void {
    if (this.#unindexed.length === 0) return;
    // Not a loop: V8 would compile that as it ran, and fall out of the result in every later call.
    this.#unindexed.splice(0).forEach((node) => this.#insert(node));
  }

  #indexed(): ItemNode[] {
    return this.#nameable.all().concat(this.#nameless.all());
  }

  /** A node never changes its parent, id or type. */
  #gridOf({ parent, primitive: { id, type } }: ItemNode): BoxGrid<ItemNode> {
    return parent || id !== undefined || type === 'group' ? this.#nameable : this.#nameless;
  }

  #insert(node: ItemNode): void {
    if (node.state !== 'waiting') return;
    const box = node.measure();
    node.minX = box.minX;
    node.minY = box.minY;
    node.maxX = box.maxX;
    node.maxY = box.maxY;
    node.state = isEmpty(node) ? 'empty' : 'indexed';
    if (node.state === 'empty') return void this.#empty.add(node);
    this.#gridOf(node).add(node);
    this.#bounds.add(node);
  }
}

/** Its own edges are its bounds as indexed, in its parent's space. */
abstract class IndexedNode<Kind extends Primitive> implements Box {
  // Not 0: fields that start as integers make the engine rebuild every node at the first fraction.
  minX = NaN;
  minY = NaN;
  maxX = NaN;
  maxY = NaN;
  order = NaN;
  zIndex = 0;
  /** With respect to its list's index. */
  state: 'out' | 'waiting' | 'indexed' | 'empty' = 'out';
  readonly key: number;
  readonly parent: GroupNode | undefined;
  primitive: Kind;

  constructor(key: number, parent: GroupNode | undefined, primitive: Kind) {
    this.key = key;
    this.parent = parent;
    this.primitive = primitive;
  }

  abstract measure(): Box;
}

export class LeafNode extends IndexedNode<LeafPrimitive> implements LeafContent {
  #measured: LeafPrimitive | undefined;
  #ink: Box | undefined;

  get effects(): undefined {
    return undefined;
  }

  get bounds(): Box {
    return this;
  }

  /** Text is measured the first time this is asked. */
  get inkBounds(): Box {
    const { primitive } = this;
    if (primitive.type !== 'text') return this.measure();
    if (this.#measured !== primitive) this.#ink = this.#clipped(leafBounds(primitive));
    this.#measured = primitive;
    return this.#ink!;
  }

  measure(): Box {
    const { primitive } = this;
    return this.#clipped(
      primitive.type === 'text' ? roughBounds(primitive) : leafBounds(primitive),
    );
  }

  #clipped(box: Box): Box {
    const { clips } = this.primitive;
    return clips ? intersect(box, clipBounds(clips)) : box;
  }
}

export class GroupNode extends IndexedNode<GroupPrimitive> implements ContainerNode {
  readonly children = new ItemList();

  get effects(): GroupPrimitive {
    return this.primitive;
  }

  get indexedBounds(): Box {
    return this.children.bounds;
  }

  parts(area?: Box): ItemNode[] {
    return this.children.search(hasDepth(this.primitive) ? undefined : area);
  }

  measure(): Box {
    return paintedBounds(this);
  }
}
