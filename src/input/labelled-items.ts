/**
 * Tracks the labelled items and scroll frames, which are the keyboard's tab stops. It reads only
 * the committed updates, so a scene that has none of them builds no item nodes for it.
 */
import { lineageOf } from '../display-list/tree/spaces.js';
import { eachChange, type TreeUpdate } from '../display-list/updates.js';
import type { ItemNode } from '../display-list/tree/item-index.js';
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import type { Target } from '../scene/query/hits.js';

/**
 * Compares items by the order that they were given in. As in CSS, z-index does not affect the focus
 * order.
 */
export function listOrder(a: ItemNode, b: ItemNode): number {
  if (a.parent === b.parent) return a.order - b.order;
  const [first, second] = [lineageOf(a).reverse(), lineageOf(b).reverse()];
  const at = first.findIndex((node, depth) => node !== second[depth]);
  return at < 0 || !second[at] ? first.length - second.length : first[at]!.order - second[at].order;
}

export class LabelledItems {
  /** Whether `list()` may now give a different result than it last did. */
  changed = false;
  /** Each labelled item's order and label as one string, by layer id and then by item key. */
  readonly #labels = new Map<number, Map<number, string>>();
  readonly #scrollers = new Set<number>();
  readonly #hidden = new Set<number>();

  get size(): number {
    return this.#labels.size + this.#scrollers.size;
  }

  note({ layers, droppedLayers }: TreeUpdate): void {
    for (const { id, copyOf, state, children, items } of layers) {
      const known = items?.reset ? undefined : this.#labels.get(copyOf ?? id);
      const labels = (copyOf === undefined ? known : undefined) ?? new Map(known);
      let changed = (labels.size > 0 && copyOf !== undefined) || (!known && this.#labels.has(id));
      for (const key of items?.removed ?? []) changed = labels.delete(key) || changed;
      eachChange(items, ({ label, type }, key, rows, row) => {
        if (label === undefined && labels.size === 0) return;
        const text = label === undefined ? undefined : `${rows.orderAt(row)} ${label}`;
        // Reordering a group may have reordered the labelled items inside it.
        changed ||= labels.get(key) !== text || (type === 'group' && text === undefined);
        if (text === undefined) labels.delete(key);
        else labels.set(key, text);
      });
      if (labels.size > 0) this.#labels.set(id, labels);
      else this.#labels.delete(id);
      changed ||= this.#scrollers.has(id) !== (state.scroll !== undefined);
      if (state.scroll) this.#scrollers.add(id);
      else this.#scrollers.delete(id);
      changed ||= this.#hidden.has(id) !== Boolean(state.hidden);
      if (state.hidden) this.#hidden.add(id);
      else this.#hidden.delete(id);
      this.changed ||= changed || (children !== undefined && this.size > 0);
    }
    for (const id of droppedLayers) {
      this.#hidden.delete(id);
      if (Number(this.#labels.delete(id)) + Number(this.#scrollers.delete(id)) > 0)
        this.changed = true;
    }
  }

  /** Returns the labelled items and scroll frames in focus order. A scroll frame has no `node`. */
  list(layer: CommittedLayer): Target[] {
    this.changed = false;
    if (layer.state.hidden) return [];
    const keys = [...(this.#labels.get(layer.id)?.keys() ?? [])];
    const nodes = keys.map((key) => layer.items.get(key)!).sort(listOrder);
    return [
      ...(layer.scrolled ? [{ layer, node: undefined }] : []),
      ...nodes.map((node) => ({ layer, node })),
      ...layer.children.flatMap((child) => this.list(child)),
    ];
  }
}
