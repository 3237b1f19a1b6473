/** One layer's items, indexed. It applies the page's changes and says what they damaged. */
import { intersect, overlaps, type Box } from '../../geometry/box.js';
import { transformBox } from '../../geometry/matrix.js';
import { filterBounds } from '../filter-graph.js';
import {
  TOP_LEVEL,
  type GroupPrimitive,
  type ItemChanges,
  type LeafPrimitive,
  type Primitive,
} from '../updates.js';
import { GroupNode, ItemList, LeafNode, type ItemNode } from './item-index.js';
import { clipBounds, contentBounds, hasDepth, paintedBounds } from './spatial.js';

/** When more items change at once, their text is not measured. It would take longer than it saves. */
const MAX_MEASURED = 1000;

export interface TreeListener {
  /** Whether anything has been painted that a change could outdate. */
  painted(): boolean;
  /** This part of the layer changed, or all of it. */
  damaged(box: Box | 'all'): void;
  /** The same for what a group's filter gives, in the group's space. */
  filterDamaged(group: GroupNode, box: Box | 'all'): void;
  primitiveCounted(primitive: Primitive, change: 1 | -1): void;
}

export class ItemTree {
  top = new ItemList();
  readonly #nodes = new Map<number, ItemNode>();
  readonly #backdrops = new Set<GroupNode>();
  /** Groups that have gone to or from one item. Opacity is then applied another way, which rounds differently. */
  readonly #regrouped = new Set<GroupNode>();
  readonly #listener: TreeListener | undefined;

  constructor(listener?: TreeListener) {
    this.#listener = listener;
  }

  get(key: number): ItemNode | undefined {
    return this.#nodes.get(key);
  }

  apply({ reset, removed, keys, parents, orders, primitives }: ItemChanges): void {
    if (reset) this.clear();
    // All old places are damaged before anything moves, and all new ones after everything has.
    this.#damage(removed);
    this.#damage(keys);
    for (const key of removed) this.#remove(key);
    keys.forEach((key, at) => this.#put(key, parents[at]!, orders[at]!, primitives[at]!));
    this.#damage(keys);
    this.#damage([...this.#regrouped].filter(isTranslucent).map(({ key }) => key));
    this.#regrouped.clear();
    this.top.flush();
  }

  clear(): void {
    for (const node of this.#nodes.values()) this.#forget(node);
    this.#nodes.clear();
    this.top = new ItemList();
    this.#listener?.damaged('all');
  }

  /** The changes that would build this tree from nothing. */
  snapshot(): ItemChanges {
    const nodes = [...this.#nodes.values()];
    return {
      reset: true,
      removed: [],
      keys: nodes.map(({ key }) => key),
      parents: nodes.map(({ parent }) => parent?.key ?? TOP_LEVEL),
      orders: nodes.map(({ order }) => order),
      primitives: nodes.map(({ primitive }) => primitive),
    };
  }

  #put(key: number, parentKey: number, order: number, primitive: Primitive): void {
    let node = this.#nodes.get(key);
    if (!node) {
      const parent =
        parentKey === TOP_LEVEL ? undefined : (this.#nodes.get(parentKey) as GroupNode);
      node =
        primitive.type === 'group'
          ? new GroupNode(key, parent, primitive)
          : new LeafNode(key, parent, primitive);
      this.#nodes.set(key, node);
      this.#noteIfLone(parent);
    } else if (node instanceof GroupNode) {
      const next = primitive as GroupPrimitive;
      this.#forget(node, filterKey(next) === filterKey(node.primitive));
      node.primitive = next;
    } else {
      this.#forget(node);
      node.primitive = primitive as LeafPrimitive;
    }
    node.order = order;
    node.zIndex = primitive.zIndex ?? 0;
    if (node instanceof GroupNode && node.primitive.backdrop) this.#backdrops.add(node);
    this.#listener?.primitiveCounted(primitive, 1);
    this.#reindex(node);
  }

  #remove(key: number): void {
    const node = this.#nodes.get(key);
    if (!node) return;
    this.#listOf(node).remove(node);
    this.#noteIfLone(node.parent);
    this.#reindex(node.parent);
    this.#nodes.delete(node.key);
    this.#forget(node);
  }

  #noteIfLone(group: GroupNode | undefined): void {
    if (group?.children.size === 1 && this.#listener?.painted()) this.#regrouped.add(group);
  }

  #forget(node: ItemNode, keepsFilter = false): void {
    this.#listener?.primitiveCounted(node.primitive, -1);
    if (!(node instanceof GroupNode)) return;
    this.#backdrops.delete(node);
    if (!keepsFilter) this.#listener?.filterDamaged(node, 'all');
  }

  /** A group's bounds follow its children's. */
  #reindex(changed: ItemNode | undefined): void {
    for (let node = changed; node; node = node.parent) this.#listOf(node).place(node);
  }

  #listOf(node: ItemNode): ItemList {
    return node.parent?.children ?? this.top;
  }

  #damage(keys: readonly number[]): void {
    const listener = this.#listener;
    const deep = new Set<GroupNode>();
    const boxes: Box[] = [];
    for (const key of keys) {
      if (!listener?.painted()) return;
      const node = this.#nodes.get(key);
      const box = node && this.#carryUp(node, deep, listener, keys.length > MAX_MEASURED);
      if (!box) continue;
      listener.damaged(box);
      if (this.#backdrops.size > 0) boxes.push(box);
    }
    if (listener && boxes.length > 0) this.#damageBackdrops(boxes, listener);
  }

  /** A backdrop filter spreads a change below it, perhaps as far as another. */
  #damageBackdrops(boxes: Box[], listener: TreeListener): void {
    const waiting = new Map(
      [...this.#backdrops].map((group) => [group, this.#carryUp(group, new Set())!]),
    );
    for (const box of boxes) {
      for (const [group, bounds] of waiting) {
        if (!overlaps(box, bounds)) continue;
        waiting.delete(group);
        this.#carryUp(group, new Set(), listener);
        listener.damaged(bounds);
        boxes.push(bounds);
      }
    }
  }

  /**
   * What a node reaches of its layer, through the effects above it. In a group with depth that is all
   * of the group, so such a group is gone through once, and noted in `deep`.
   */
  #carryUp(
    node: ItemNode,
    deep: Set<GroupNode>,
    listener?: TreeListener,
    rough = false,
  ): Box | undefined {
    let box = node.effects || rough ? node.measure() : node.inkBounds;
    for (let group = node.parent; group; group = group.parent) {
      const { effects } = group;
      if (hasDepth(effects)) {
        if (deep.has(group)) return undefined;
        deep.add(group);
        listener?.filterDamaged(group, 'all');
        box = paintedBounds(group);
        continue;
      }
      if (effects.filter) {
        box = filterBounds(effects.filter, box, contentBounds(group));
        listener?.filterDamaged(group, box);
      }
      // How a plane in perspective is cut into pieces depends on all that is on it.
      if (effects.matrix3d) box = paintedBounds(group);
      else
        box = transformBox(
          effects.matrix,
          effects.clips ? intersect(box, clipBounds(effects.clips)) : box,
        );
    }
    return box;
  }
}

function isTranslucent(group: GroupNode | undefined): boolean {
  return group !== undefined && (group.effects.opacity < 1 || isTranslucent(group.parent));
}

/** What a filter's result depends on, besides the contents. */
export function filterKey({ filter, perspective }: Omit<GroupPrimitive, 'type'>): string {
  return filter ? JSON.stringify([filter, perspective]) : '';
}
