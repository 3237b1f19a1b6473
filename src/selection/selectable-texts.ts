/** A view's selectable items in reading order, kept from the committed changes alone. */
import { eachChange, type TreeUpdate } from '../display-list/updates.js';
import type { LeafNode } from '../display-list/tree/item-index.js';
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { translation } from '../geometry/matrix.js';
import { chain, projectionOf, type Projection } from '../geometry/projection.js';
import { listOrder } from '../input/labelled-items.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { itemSpace } from '../display-list/tree/spaces.js';
import type { Flow } from '../text/fragments.js';
import { flowOf, textItemOf, textStyleOf } from '../text/layout.js';
import { isSelectable, textOf, type TextContent } from '../text/text-item.js';

/** One selectable item, for as long as it is in its layer. */
export class TextEntry {
  readonly layer: CommittedLayer;
  readonly node: LeafNode;
  /** Its place in the reading order, or -1 once it has left. */
  index = -1;

  constructor(layer: CommittedLayer, node: LeafNode) {
    this.layer = layer;
    this.node = node;
  }

  get item(): TextContent & { readonly x: number; readonly y: number } {
    return textItemOf(this.node.primitive) as TextEntry['item'];
  }

  get text(): string {
    return textOf(this.item);
  }

  /** May run layout. */
  get flow(): Flow {
    return flowOf(this.item);
  }

  /** From its top left to the view. */
  get toView(): Projection {
    const { x, y } = this.item;
    return chain(itemSpace(this.layer, this.node).toView, projectionOf(translation(x, y)));
  }
}

/** The order among its siblings of each selectable item of a layer, and of the groups seen beside them. */
interface LayerTexts {
  readonly texts: Map<number, number>;
  readonly groups: Map<number, number>;
}

export class SelectableTexts {
  readonly #changes: SceneState;
  readonly #layers = new Map<number, LayerTexts>();
  readonly #entries = new WeakMap<LeafNode, TextEntry>();
  #list: readonly TextEntry[] = [];
  #outdated = false;

  constructor(changes: SceneState) {
    this.#changes = changes;
  }

  /** As of the last commit. */
  get any(): boolean {
    return this.#layers.size > 0;
  }

  /** With every change so far. It is the same array until an item comes, goes or changes places. */
  get list(): readonly TextEntry[] {
    const root = this.#changes.current();
    if (this.#outdated) {
      for (const entry of this.#list) entry.index = -1;
      this.#list = this.#under(root);
      this.#list.forEach((entry, index) => (entry.index = index));
      this.#outdated = false;
    }
    return this.#list;
  }

  entryOf(node: object | undefined): TextEntry | undefined {
    const entry = this.list.length > 0 && node ? this.#entries.get(node as LeafNode) : undefined;
    return entry && entry.index >= 0 ? entry : undefined;
  }

  note({ layers, droppedLayers }: TreeUpdate): void {
    for (const { id, copyOf, children, items } of layers) {
      if (items?.reset && this.#layers.delete(id)) this.#outdated = true;
      const original = this.#layers.get(copyOf ?? NaN);
      const known = this.#layers.get(id) ?? {
        texts: new Map(original?.texts),
        groups: new Map<number, number>(),
      };
      const { texts, groups } = known;
      let changed = original !== undefined || (children !== undefined && this.any);
      for (const key of items?.removed ?? []) {
        changed = texts.delete(key) || changed;
        groups.delete(key);
      }
      eachChange(items, (style, key, rows, row) => {
        const selectable = isSelectable(textStyleOf(style) ?? {});
        if (!selectable && texts.size === 0) return;
        const order = rows.orderAt(row);
        const orders = selectable ? texts : style.type === 'group' ? groups : undefined;
        changed = (orders ? orders.get(key) !== order : texts.delete(key)) || changed;
        orders?.set(key, order);
      });
      if (texts.size > 0) this.#layers.set(id, known);
      else this.#layers.delete(id);
      this.#outdated ||= changed;
    }
    for (const id of droppedLayers) if (this.#layers.delete(id)) this.#outdated = true;
  }

  #under(layer: CommittedLayer): TextEntry[] {
    const nodes = Array.from(
      this.#layers.get(layer.id)?.texts.keys() ?? [],
      (key) => layer.items.get(key) as LeafNode,
    );
    const own = nodes.sort(listOrder).map((node) => {
      if (!this.#entries.has(node)) this.#entries.set(node, new TextEntry(layer, node));
      return this.#entries.get(node)!;
    });
    return own.concat(layer.children.flatMap((child) => this.#under(child)));
  }
}
