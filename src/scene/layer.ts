import { GROUP_CHECKS } from './check-item.js';
import type {
  Clip,
  DisplayItem,
  GroupProperties,
  ItemId,
  ItemPatch,
  Transform,
} from './display-item.js';
import { array, checkFields, named, schema, show } from './field-checks.js';
import { LayerNode } from './layer-node.js';

export interface LayerOptions extends GroupProperties {
  readonly items?: readonly DisplayItem[];
}

const OPTIONS = schema({}, { ...GROUP_CHECKS, items: array });

const nodes = new WeakMap<Layer, LayerNode>();
const layers = new WeakMap<LayerNode, Layer>();

export function nodeOf(layer: Layer): LayerNode {
  const node = nodes.get(layer);
  if (!node) throw new TypeError(`Expected a Layer, not ${show(layer)}`);
  return node;
}

/**
 * Display items and child layers that move, fade and clip together without being painted again.
 * A layer's own items lie below its children. A call that throws changes nothing.
 */
export class Layer {
  constructor(options: LayerOptions = {}) {
    const node = new LayerNode();
    nodes.set(this, node);
    layers.set(node, this);
    assign(node, options);
  }

  /** A CSS transform or a matrix, about the origin `0 0`. Reads back as it was set. */
  get transform(): Transform {
    return nodeOf(this).properties.transform ?? 'none';
  }
  set transform(transform: Transform) {
    assign(nodeOf(this), { transform });
  }

  /** From 0 to 1. */
  get opacity(): number {
    return nodeOf(this).properties.opacity ?? 1;
  }
  set opacity(opacity: number) {
    assign(nodeOf(this), { opacity });
  }

  /** The rectangle, in the layer's own space, outside which nothing shows. Null for none. */
  get clip(): Clip | null {
    return nodeOf(this).properties.clip ?? null;
  }
  set clip(clip: Clip | null) {
    assign(nodeOf(this), { clip });
  }

  /** The display items, bottom first, as a frozen copy. */
  get items(): readonly DisplayItem[] {
    return nodeOf(this).items.items;
  }
  set items(items: readonly DisplayItem[]) {
    assign(nodeOf(this), { items });
  }

  /** The layer that holds this one, or null. */
  get parent(): Layer | null {
    const { parent } = nodeOf(this);
    return parent ? layers.get(parent)! : null;
  }

  /** The child layers, bottom first. */
  get children(): readonly Layer[] {
    return Object.freeze(Array.from(nodeOf(this).children, (node) => layers.get(node)!));
  }

  /** Puts layers on top of this one's children, taking them from wherever they were. */
  append(...children: Layer[]): void {
    nodeOf(this).append(children.map(nodeOf));
  }

  /** Takes this layer out of its parent. */
  remove(): void {
    nodeOf(this).remove();
  }

  /** The item with this id, inside a group too, or undefined. */
  getItem(id: ItemId): DisplayItem | undefined {
    return nodeOf(this).items.get(id);
  }

  /** Adds an item on top of the others. */
  addItem(item: DisplayItem): void {
    nodeOf(this).items.add(item);
    nodeOf(this).changed();
  }

  /** Changes some fields of the item with this id. It keeps its place in the order. */
  updateItem(id: ItemId, patch: ItemPatch): void {
    nodeOf(this).items.update(id, patch);
    nodeOf(this).changed();
  }

  /** Removes the item with this id. */
  removeItem(id: ItemId): void {
    nodeOf(this).items.remove(id);
    nodeOf(this).changed();
  }
}

/** A property given as `undefined` goes back to its default. */
function assign(node: LayerNode, options: LayerOptions): void {
  let checked: LayerOptions;
  try {
    checked = checkFields(options, OPTIONS);
  } catch (error) {
    throw named(error, 'The layer');
  }
  if ('items' in options) node.items.replaceAll(checked.items ?? []);
  for (const name of Object.keys(GROUP_CHECKS) as (keyof GroupProperties)[]) {
    if (name in options) node.properties = { ...node.properties, [name]: checked[name] };
  }
  node.changed();
}
