/**
 * One layer's items on the compositor's side. It applies the page's changes and says what they
 * damaged.
 */
import type { Box } from '../geometry/box.js';
import type { Effects } from '../render/primitives.js';
import { ItemList, ItemNode, outward } from './item-index.js';
import { TOP_LEVEL, type ItemChanges, type Primitive } from './protocol.js';

export interface TreeListener {
  /** Whether anything has been painted that a change could outdate. */
  readonly painted: boolean;
  /** This part of the layer changed, or all of it. */
  damaged(box: Box | 'all'): void;
  imageCounted(src: string, change: 1 | -1): void;
}

export class ItemTree {
  top = new ItemList();
  readonly #nodes = new Map<number, ItemNode>();
  readonly #listener: TreeListener;

  constructor(listener: TreeListener) {
    this.#listener = listener;
  }

  apply({ reset, removed, keys, parents, primitives }: ItemChanges): void {
    if (reset) this.clear();
    // All old places are damaged before anything moves, and all new ones after everything has.
    this.#damage(removed);
    this.#damage(keys);
    for (const key of removed) this.#remove(key);
    for (let i = 0; i < keys.length; i++) this.#put(keys[i]!, parents[i]!, primitives[i]!);
    this.#damage(keys);
    this.top.flush();
  }

  clear(): void {
    for (const { primitive } of this.#nodes.values()) this.#count(primitive, -1);
    this.#nodes.clear();
    this.top = new ItemList();
    this.#listener.damaged('all');
  }

  #put(key: number, parentKey: number, primitive: Primitive): void {
    let node = this.#nodes.get(key);
    if (node) {
      this.#count(node.primitive, -1);
      node.primitive = primitive;
    } else {
      const parent = parentKey === TOP_LEVEL ? undefined : this.#nodes.get(parentKey);
      node = new ItemNode(key, parent, primitive);
      this.#nodes.set(key, node);
    }
    this.#count(primitive, 1);
    this.#reindex(node);
  }

  #remove(key: number): void {
    const node = this.#nodes.get(key);
    if (!node) return;
    this.#listOf(node).remove(node);
    this.#reindex(node.parent);
    this.#nodes.delete(node.key);
    this.#count(node.primitive, -1);
  }

  /** A group's bounds follow its children's. */
  #reindex(changed: ItemNode | undefined): void {
    for (let node = changed; node; node = node.parent) this.#listOf(node).place(node);
  }

  #listOf(node: ItemNode): ItemList {
    return node.parent?.children ?? this.top;
  }

  #damage(keys: readonly number[]): void {
    for (const key of keys) {
      if (!this.#listener.painted) return;
      const node = this.#nodes.get(key);
      if (!node) continue;
      let box = node.paintedBounds;
      for (let group = node.parent; group; group = group.parent) {
        box = outward(group.primitive as Effects, box);
      }
      this.#listener.damaged(box);
    }
  }

  #count(primitive: Primitive, change: 1 | -1): void {
    if (primitive.type === 'image') this.#listener.imageCounted(primitive.src, change);
  }
}
