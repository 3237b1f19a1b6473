/** Keeps a list of a view's selectable items in reading order, using only the committed updates. */
import { eachChange, type LeafPrimitive, type TreeUpdate } from '../display-list/updates.js';
import type { LeafNode } from '../display-list/tree/item-index.js';
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { translation } from '../geometry/matrix.js';
import { chain, projectionOf, type Projection } from '../geometry/projection.js';
import { listOrder } from '../input/labelled-items.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { itemSpace } from '../display-list/tree/spaces.js';
import type { Flow } from '../text/fragments.js';
import { flowOf, textItemOf, textStyleOf } from '../text/layout.js';
import { takeEdits, type EditRecord } from '../text/replace-text.js';
import { editBetween, type TextEdit } from '../text/text-edit.js';
import { isSelectable, textOf, type TextContent } from '../text/text-item.js';

/** One selectable item. The same entry represents it for as long as it stays in its layer. */
export class TextEntry {
  readonly layer: CommittedLayer;
  readonly node: LeafNode;
  /** The item's index in the reading order, or -1 once it is no longer in the list. */
  index = -1;
  /**
   * An edit that the user has proposed. An app may apply it by assigning the item a whole new text,
   * and this then helps to work out which range changed.
   */
  expected: TextEdit | undefined;
  /** The version of the item that `catchUp()` last saw. */
  #followed: LeafPrimitive;

  constructor(layer: CommittedLayer, node: LeafNode) {
    this.layer = layer;
    this.node = node;
    this.#followed = node.primitive;
  }

  get item(): TextContent & { readonly x: number; readonly y: number } {
    return textItemOf(this.node.primitive) as TextEntry['item'];
  }

  get text(): string {
    return textOf(this.item);
  }

  /** The text's lines. Reading them may run layout. */
  get flow(): Flow {
    return flowOf(this.item);
  }

  /** The projection from the text's top left to the view. */
  get toView(): Projection {
    const { x, y } = this.item;
    return chain(itemSpace(this.layer, this.node).toView, projectionOf(translation(x, y)));
  }

  /**
   * Returns the edits since the last call. Any that `known` lacks are found by diffing the text.
   */
  catchUp(known: readonly EditRecord[] = []): EditRecord[] {
    const records: EditRecord[] = [];
    let current = textItemOf(this.#followed)!;
    const bridge = (next: TextContent): void => {
      const [before, after] = [textOf(current), textOf(next)];
      if (before === after) return;
      const { from = Infinity, to = 0 } = this.expected ?? {};
      const likely = editBetween(before, after, [from, to]);
      const edit = likely.from === from && likely.to === to ? likely : editBetween(before, after);
      records.push({ before: current, edit });
    };
    for (const record of known) {
      bridge(record.before);
      records.push(record);
      current = { text: record.edit.apply(textOf(record.before)) };
    }
    bridge(this.item);
    this.#followed = this.node.primitive;
    return records;
  }
}

/**
 * Maps from item key to order among siblings, for a layer's selectable items and for the groups
 * that have been committed while it had any.
 */
interface LayerTexts {
  readonly texts: Map<number, number>;
  readonly groups: Map<number, number>;
  /** This is set when entries are first made for the layer's items. */
  layer?: CommittedLayer;
}

type EditListener = (entry: TextEntry, record: EditRecord) => void;

export class SelectableTexts {
  readonly #sceneState: SceneState;
  readonly #layers = new Map<number, LayerTexts>();
  readonly #entries = new WeakMap<LeafNode, TextEntry>();
  /** The ids of the layers that are hidden. */
  readonly #hidden = new Set<number>();
  readonly #editListeners = new Set<EditListener>();
  #list: readonly TextEntry[] = [];
  #outdated = false;

  constructor(sceneState: SceneState) {
    this.#sceneState = sceneState;
  }

  /** Whether any text was selectable at the last commit. */
  get any(): boolean {
    return this.#layers.size > 0;
  }

  /**
   * The entries in reading order, after committing any pending changes. It is the same array until
   * an item is added, removed or reordered.
   */
  get list(): readonly TextEntry[] {
    const root = this.#sceneState.current();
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

  /**
   * Calls `listener` with each edit of an item's text, in order, once the edit is committed.
   * Returns a function that removes the listener.
   */
  onEdit(listener: EditListener): () => void {
    this.#editListeners.add(listener);
    return () => this.#editListeners.delete(listener);
  }

  note({ layers, droppedLayers }: TreeUpdate): void {
    const edits: Parameters<EditListener>[] = [];
    for (const { id, copyOf, state, children, items } of layers) {
      if (Boolean(state.hidden) !== this.#hidden.delete(id)) this.#outdated = true;
      if (state.hidden) this.#hidden.add(id);
      const recorded = takeEdits(this.#sceneState.nodes.get(id)!);
      if (items?.reset && this.#layers.delete(id)) this.#outdated = true;
      const original = this.#layers.get(copyOf ?? NaN);
      const known: LayerTexts = this.#layers.get(id) ?? {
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
        const entry = selectable && this.#entries.get(known.layer?.items.get(key) as LeafNode);
        if (entry)
          for (const record of entry.catchUp(recorded?.get(key))) edits.push([entry, record]);
      });
      if (texts.size > 0) this.#layers.set(id, known);
      else this.#layers.delete(id);
      this.#outdated ||= changed;
    }
    for (const id of droppedLayers) {
      this.#hidden.delete(id);
      if (this.#layers.delete(id)) this.#outdated = true;
    }
    for (const edit of edits) for (const listener of this.#editListeners) listener(...edit);
  }

  #under(layer: CommittedLayer): TextEntry[] {
    if (layer.state.hidden) return [];
    const known = this.#layers.get(layer.id);
    if (known) known.layer = layer;
    const nodes = Array.from(known?.texts.keys() ?? [], (key) => layer.items.get(key) as LeafNode);
    const own = nodes.sort(listOrder).map((node) => {
      if (!this.#entries.has(node)) this.#entries.set(node, new TextEntry(layer, node));
      return this.#entries.get(node)!;
    });
    return own.concat(layer.children.flatMap((child) => this.#under(child)));
  }
}
