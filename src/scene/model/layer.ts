import type { Numbers } from '../../display-list/shapes.js';
import { exists } from '../../display-list/tree/item-bounds.js';
import { boundsInLayer } from '../../display-list/tree/spaces.js';
import { itemsIn } from '../../display-list/tree/items-in.js';
import { boxOf, rectOf, type Rect } from '../../geometry/box.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { recordEdit, replaced } from '../../text/replace-text.js';
import type { TextRun } from '../../text/text-item.js';
import { checkEdit } from '../validate/check-text.js';
import * as is from '../validate/field-checks.js';
import { animate, type LayerAnimation, type LayerKeyframes } from './animation/layer-animation.js';
import type { DisplayItem, ItemId, ItemPatch } from '../display-item.js';
import {
  readScene,
  serializeScene,
  writeScene,
  type SceneFile,
  type SerializeOptions,
} from './scene-file.js';
import { layerOf, link, nodeOf } from './handles.js';
import { hierarchyError, type LayerNode } from './layer-node.js';
import { assign, DEFAULTS, type LayerAccessors, type LayerOptions } from './layer-properties.js';

/** Caches the public array of layers for each array of child nodes, which is never mutated. */
const childLists = new WeakMap<readonly LayerNode[], readonly Layer[]>();

const ORDER_OPTIONS = is.record({}, { before: is.orNull(is.id) });
const QUERY_OPTIONS = is.record({}, { contained: is.boolean });

function beforeOf(options: unknown): ItemId | undefined {
  return (is.argument('The options', () => ORDER_OPTIONS(options)).before as ItemId) ?? undefined;
}

/** Gives each property an accessor that checks what it is given. */
class Accessors {
  static {
    for (const [name, byDefault] of Object.entries(DEFAULTS)) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(this: Layer): unknown {
          return nodeOf(this).properties[name as keyof LayerAccessors] ?? byDefault;
        },
        set(this: Layer, value: unknown): void {
          assign(nodeOf(this), { [name]: value });
        },
      });
    }
  }
}

/**
 * Display items and child layers that move, fade and clip together without being painted again.
 * A layer's own items lie below its children. A call that throws changes nothing.
 *
 * @example
 * const cards = new Layer({
 *   items: [{ type: 'rect', id: 'card', x: 0, y: 0, width: 80, height: 40, color: 'teal' }],
 * });
 * view.root.append(cards);
 * cards.transform = 'translate(40px, 20px)';
 */
export class Layer extends (Accessors as new () => LayerAccessors) {
  /** Builds the layers of a scene file, from its text, its bytes or its parsed form. */
  static fromJSON(file: SceneFile | string | BufferSource): Layer {
    return readScene(file, () => new Layer());
  }

  constructor(options: LayerOptions = {}) {
    super();
    assign(link(this), options);
  }

  /** The display items, bottom first, as a frozen copy. Assigning repaints only what differs. */
  get items(): readonly DisplayItem[] {
    return nodeOf(this).items.list();
  }
  set items(items: readonly DisplayItem[]) {
    assign(nodeOf(this), { items });
  }

  /** The scroll frame's horizontal offset. It is clamped to the content. */
  get scrollLeft(): number {
    return nodeOf(this).scrollOffset.x;
  }
  set scrollLeft(scrollLeft: number) {
    assign(nodeOf(this), { scrollLeft });
  }

  /** The scroll frame's vertical offset. It is clamped to the content. */
  get scrollTop(): number {
    return nodeOf(this).scrollOffset.y;
  }
  set scrollTop(scrollTop: number) {
    assign(nodeOf(this), { scrollTop });
  }

  /** The layer that holds this one, or null. */
  get parent(): Layer | null {
    const { parent } = nodeOf(this);
    return parent ? layerOf(parent) : null;
  }

  /** The child layers, bottom first. */
  get children(): readonly Layer[] {
    const nodes = nodeOf(this).children();
    if (!childLists.has(nodes)) childLists.set(nodes, Object.freeze(nodes.map(layerOf)));
    return childLists.get(nodes)!;
  }

  /** Whether `lock()` has been called more often than `unlock()`. */
  get locked(): boolean {
    return nodeOf(this).locks > 0;
  }

  /** Puts layers on top of this one's children, taking them from wherever they were. */
  append(...children: Layer[]): void {
    nodeOf(this).insert(children.map(nodeOf));
  }

  /** Takes this layer out of its parent. */
  remove(): void {
    nodeOf(this).remove();
  }

  /** Puts another layer in this one's place. It inherits the tiles where their items are the same. */
  replaceWith(layer: Layer): void {
    const [node, next] = [nodeOf(this), nodeOf(layer)];
    if (!node.parent) throw hierarchyError('A layer with no parent cannot be replaced');
    if (next === node) return;
    node.parent.insert([next], node);
    node.remove();
    next.predecessor = new WeakRef(node);
  }

  /** Returns a deep copy of this layer. The two share items, pixels and tiles until one changes. */
  clone(): this {
    const copy = this.blankCopy();
    const [from, to] = [nodeOf(this), nodeOf(copy)];
    to.properties = from.properties;
    to.scrollOffset = from.scrollOffset;
    to.items = from.items.clone();
    to.predecessor = new WeakRef(from);
    to.insert(this.children.map((child) => nodeOf(child.clone())));
    return copy as this;
  }

  /** Holds back every later change to this layer and its descendants. Locks are counted. */
  lock(): void {
    const node = nodeOf(this);
    let top = node;
    while (top.parent) top = top.parent;
    top.owner?.flush();
    node.locks++;
    node.owner?.layerChanged(node, true);
  }

  /** Releases one lock. Releasing the last shows all the held changes in one frame. */
  unlock(): void {
    const node = nodeOf(this);
    if (node.locks === 0) throw new DOMException('The layer is not locked', 'InvalidStateError');
    node.locks--;
    node.owner?.layerChanged(node, true);
  }

  /**
   * Animates `transform` and `opacity` in the compositor, as `Element.animate` does.
   *
   * @example
   * await layer.animate({ opacity: [0, 1] }, { duration: 300 }).finished;
   */
  animate(keyframes: LayerKeyframes, timing?: number | KeyframeEffectOptions): LayerAnimation {
    return animate(nodeOf(this), keyframes, timing);
  }

  /** The item with this id, inside a group too, or undefined. */
  getItem(id: ItemId): DisplayItem | undefined {
    return nodeOf(this).items.get(id);
  }

  /**
   * Adds an item on top of the others.
   *
   * @example
   * layer.addItem({ type: 'text', id: 'title', x: 8, y: 8, text: 'Hello' });
   */
  addItem(item: DisplayItem): void {
    nodeOf(this).items.add(item);
    nodeOf(this).changed();
  }

  /**
   * Adds an item just below the one with the id `before`, in that one's group. Without one, it goes on top.
   *
   * @example
   * layer.insertItem({ type: 'rect', x: 0, y: 0, width: 90, height: 20, color: 'gold' }, { before: 'title' });
   */
  insertItem(item: DisplayItem, options: { readonly before?: ItemId | null } = {}): void {
    nodeOf(this).items.add(item, beforeOf(options));
    nodeOf(this).changed();
  }

  /**
   * Moves an item to just below the one with the id `before`, and into that one's group. Without one, it goes
   * on top of its siblings.
   *
   * @example
   * layer.moveItem('card'); // To the front.
   */
  moveItem(id: ItemId, options: { readonly before?: ItemId | null } = {}): void {
    nodeOf(this).items.move(id, beforeOf(options));
    nodeOf(this).changed();
  }

  /**
   * Appends points, each an x and a y, to a `polyline` or a `points` item. Only the new part is
   * repainted.
   *
   * @example
   * layer.appendPoints('pen', [event.world.x, event.world.y]);
   */
  appendPoints(id: ItemId, more: Numbers): void {
    nodeOf(this).items.append(id, more);
    nodeOf(this).changed();
  }

  /**
   * The smallest rectangle around what an item paints, in the layer's space, or null if it paints nothing.
   *
   * @example
   * await view.fit(layer.boundsOf('card'));
   */
  boundsOf(id: ItemId): DOMRect | null {
    const { items } = nodeOf(this);
    const key = items.keyOf(id);
    if (IS_SIMULATED_DOM) return null;
    const box = boundsInLayer(items.tree().get(key)!);
    return exists(box) ? DOMRect.fromRect(rectOf(box)) : null;
  }

  /**
   * The ids of the items whose shapes touch a rectangle of the layer's space, or with `contained` lie wholly
   * in it. They come bottom first, and a group comes before what it holds.
   *
   * @example
   * const selected = layer.itemsIn({ x: 0, y: 0, width: 200, height: 100 }, { contained: true });
   */
  itemsIn(rect: Rect, options: { readonly contained?: boolean } = {}): ItemId[] {
    const area = boxOf(is.argument('The rectangle', () => is.rect(rect)) as unknown as Rect);
    const { contained } = is.argument('The options', () => QUERY_OPTIONS(options));
    return IS_SIMULATED_DOM ? [] : itemsIn(nodeOf(this).items.tree().top, area, contained === true);
  }

  /**
   * Changes some fields of the item with this id. It keeps its place in the order.
   *
   * @example
   * layer.updateItem('card', { x: 120, color: 'gold' });
   */
  updateItem(id: ItemId, patch: ItemPatch): void {
    nodeOf(this).items.update(id, patch);
    nodeOf(this).changed();
  }

  /**
   * Replaces some characters of a text item. A string takes the style of the text that it replaces or
   * follows, and rich text also takes runs. The selection and highlights stay with their text.
   *
   * @example
   * layer.replaceText('note', 0, 5, 'Goodbye');
   */
  replaceText(id: ItemId, start: number, end: number, text: string | readonly TextRun[]): void {
    const node = nodeOf(this);
    const key = node.items.keyOf(id);
    const [before, edit, runs] = checkEdit(this.getItem(id)!, start, end, text);
    this.updateItem(id, replaced(before, edit, runs));
    if (node.owner) recordEdit(node, key, { before, edit });
  }

  /** Removes the item with this id. */
  removeItem(id: ItemId): void {
    nodeOf(this).items.remove(id);
    nodeOf(this).changed();
  }

  /**
   * Returns this layer and its descendants as a scene file, so `JSON.stringify(layer)` is the
   * file's text.
   */
  toJSON(): SceneFile {
    return writeScene(nodeOf(this));
  }

  /**
   * Returns the text of a scene file with embedded images. It captures the tree at the time of the
   * call.
   *
   * @example
   * const file = new File([await layer.serialize()], 'board.json');
   */
  serialize(options: SerializeOptions = {}): Promise<string> {
    return serializeScene(nodeOf(this), options);
  }

  /** A layer of the same kind and with the same pixels. @internal */
  protected blankCopy(): Layer {
    return new Layer();
  }
}
