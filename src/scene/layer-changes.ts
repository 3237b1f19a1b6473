import type { Transaction } from '../compositor/protocol.js';
import type { LayerNode, LayerOwner } from './layer-node.js';

/**
 * What one compositor has not yet been told of a layer tree. Which layers came and went is worked out
 * when the changes are taken, so a layer that is moved within the tree keeps its tiles.
 */
export class LayerChanges implements LayerOwner {
  readonly #root: LayerNode;
  readonly #onChange: () => void;
  readonly #changed = new Set<LayerNode>();
  #known = new Set<LayerNode>();
  #treeChanged = true;

  constructor(root: LayerNode, onChange: () => void) {
    this.#root = root;
    this.#onChange = onChange;
  }

  layerChanged(node: LayerNode, childrenChanged: boolean): void {
    this.#changed.add(node);
    this.#treeChanged ||= childrenChanged;
    this.#onChange();
  }

  take(): Pick<Transaction, 'root' | 'layers' | 'droppedLayers'> {
    const dropped = this.#treeChanged ? this.#walkTree() : [];
    const layers = [...this.#changed].map((node) => node.takeUpdate());
    this.#changed.clear();
    this.#treeChanged = false;
    return { root: this.#root.id, layers, droppedLayers: dropped.map(({ id }) => id) };
  }

  dispose(): void {
    for (const node of this.#known) this.#disown(node);
  }

  /** Takes on the layers that are new, and returns the ones that have left. */
  #walkTree(): LayerNode[] {
    const present = new Set([this.#root]);
    for (const node of present) {
      for (const child of node.children) present.add(child);
      if (node.owner === this) continue;
      node.owner = this;
      this.#changed.add(node);
    }
    const dropped = [...this.#known].filter((node) => !present.has(node));
    for (const node of dropped) this.#disown(node);
    this.#known = present;
    return dropped;
  }

  #disown(node: LayerNode): void {
    this.#changed.delete(node);
    if (node.owner === this) node.owner = undefined;
  }
}
