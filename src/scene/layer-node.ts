import type { LayerUpdate } from '../compositor/protocol.js';
import { effectsOf, MAX_DEPTH } from './check-item.js';
import type { GroupProperties } from './display-item.js';
import { ItemStore } from './item-store.js';

/** Whoever is showing a layer, and wants to hear of its changes. */
export interface LayerOwner {
  layerChanged(node: LayerNode, childrenChanged: boolean): void;
}

let nextId = 0;

/** The inside of a Layer: its place in the tree, and what its compositor has still to be told. */
export class LayerNode {
  readonly id = nextId++;
  readonly items = new ItemStore();
  readonly children = new Set<LayerNode>();
  parent: LayerNode | undefined;
  properties: GroupProperties = {};
  isRoot = false;
  #owner: LayerOwner | undefined;
  #childrenChanged = true;

  get owner(): LayerOwner | undefined {
    return this.#owner;
  }

  /** A new owner knows nothing, so the next update carries everything. */
  set owner(owner: LayerOwner | undefined) {
    this.#owner = owner;
    this.#childrenChanged = true;
    this.items.forgetChanges();
  }

  changed(childrenChanged = false): void {
    this.#childrenChanged ||= childrenChanged;
    this.#owner?.layerChanged(this, childrenChanged);
  }

  append(nodes: readonly LayerNode[]): void {
    const line = new Set<LayerNode>([this]);
    for (let above = this.parent; above; above = above.parent) line.add(above);
    for (const node of nodes) {
      if (node.isRoot) throw hierarchyError("A view's root cannot be appended to a layer");
      if (line.has(node))
        throw hierarchyError('A layer cannot be appended to itself or to its descendant');
      if (line.size + node.#height() > MAX_DEPTH) {
        throw new RangeError(`Layers nest at most ${MAX_DEPTH} deep`);
      }
    }
    for (const node of nodes) {
      node.remove();
      node.parent = this;
      this.children.add(node);
    }
    this.changed(true);
  }

  remove(): void {
    this.parent?.children.delete(this);
    this.parent?.changed(true);
    this.parent = undefined;
  }

  takeUpdate(): LayerUpdate {
    const children = this.#childrenChanged ? Array.from(this.children, ({ id }) => id) : undefined;
    this.#childrenChanged = false;
    return {
      id: this.id,
      effects: effectsOf(this.properties),
      children,
      items: this.items.takeChanges(),
    };
  }

  #height(): number {
    let below = 0;
    for (const child of this.children) below = Math.max(below, child.#height());
    return below + 1;
  }
}

function hierarchyError(message: string): DOMException {
  return new DOMException(message, 'HierarchyRequestError');
}
