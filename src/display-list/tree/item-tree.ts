/** One layer's items, indexed. It applies the page's changes and says what they damaged. */
import { intersect, overlaps, type Box } from '../../geometry/box.js';
import { transformBox } from '../../geometry/matrix.js';
import { filterBounds } from '../filter-graph.js';
import { kindOf } from '../item-kind.js';
import { placed } from '../leaf-bounds.js';
import { ItemTable, type Style } from '../table/item-table.js';
import { eachChange, wholeTable, type GroupPrimitive, type ItemChanges } from '../updates.js';
import { ItemIndex, type CompleteLeaf, type GroupNode, type ItemNode } from './item-index.js';
import type { ItemList } from './item-list.js';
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
  /** An item with this style has come or gone. */
  styleCounted(style: Style, change: 1 | -1): void;
}

/** A compositor listens to its trees, and the page completes the leaves of its own. */
export interface TreeOwner {
  readonly listener?: TreeListener;
  readonly complete?: CompleteLeaf;
}

export class ItemTree {
  #index: ItemIndex;
  readonly #backdrops = new Set<GroupNode>();
  /** Groups that have gone to or from one item. Opacity is then applied another way, which rounds differently. */
  readonly #regrouped = new Set<GroupNode>();
  readonly #listener: TreeListener | undefined;
  readonly #complete: CompleteLeaf | undefined;

  constructor({ listener, complete }: TreeOwner) {
    this.#listener = listener;
    this.#complete = complete;
    this.#index = new ItemIndex(new ItemTable(), complete);
  }

  get top(): ItemList {
    return this.#index.top;
  }

  get table(): ItemTable {
    return this.#index.table;
  }

  get(key: number): ItemNode | undefined {
    return this.table.styleAt(key) && this.#index.nodeAt(key);
  }

  apply(changes: ItemChanges): void {
    if (changes.reset) return this.#reset(changes);
    const { removed } = changes;
    const parts = this.#differences(changes);
    const keys = parts.size > 0 ? changes.keys.filter((key) => !parts.has(key)) : changes.keys;
    // All old places are damaged before anything moves, and all new ones after everything has.
    this.#damage(removed);
    this.#damage(keys);
    for (const key of removed) this.#remove(key);
    eachChange(changes, (style, key, rows, row) => this.#put(style, key, rows, row));
    this.#damage(changes.keys, parts);
    const regrouped = [...this.#regrouped].filter((group) => this.get(group.key) === group);
    this.#damage(regrouped.filter(isTranslucent).map(({ key }) => key));
    this.#regrouped.clear();
  }

  clear(): void {
    this.#reset(wholeTable(new ItemTable()));
  }

  /** The changes that would build this tree from nothing. */
  snapshot(): ItemChanges {
    return wholeTable(this.table);
  }

  #reset(changes: ItemChanges): void {
    if (this.#listener) eachChange(this.snapshot(), (style, key) => this.#forget(style, key));
    this.#backdrops.clear();
    this.#listener?.damaged('all');
    this.#index = new ItemIndex(new ItemTable(changes.rows), this.#complete);
    eachChange(changes, (style, key) => this.#written(style, key));
  }

  /** By key, the box that holds all that changes of an item, where that is only a part of it. */
  #differences(changes: ItemChanges): Map<number, Box> {
    const parts = new Map<number, Box>();
    if (!this.#listener?.painted()) return parts;
    const { table } = this;
    let removed: Set<number> | undefined;
    eachChange(changes, (style, key, rows, row) => {
      if (style.type === 'group' || !kindOf(style).difference) return;
      const old = table.styleAt(key);
      if (old?.type !== style.type || table.orderAt(key) !== rows.orderAt(row)) return;
      if ((removed ??= new Set(changes.removed)).has(key)) return;
      const box = kindOf(style).difference!(old, style);
      if (box) parts.set(key, placed(box, style));
    });
    return parts;
  }

  #put(style: Style, key: number, rows: ItemTable, row: number): void {
    const old = this.table.styleAt(key);
    if (old) this.#forget(old, key, style);
    this.table.copy(key, rows, row);
    if (!old) this.#noteIfLone(this.#index.parentOf(key));
    this.#written(style, key);
  }

  #written(style: Style, key: number): void {
    this.#index.written(key, style);
    if (style.type === 'group' && style.backdrop) this.#backdrops.add(this.get(key) as GroupNode);
    this.#listener?.styleCounted(style, 1);
  }

  #remove(key: number): void {
    const style = this.table.styleAt(key);
    if (!style) return;
    const parent = this.#index.parentOf(key);
    this.#forget(style, key);
    this.#index.remove(key);
    this.#noteIfLone(parent);
  }

  #noteIfLone(group: GroupNode | undefined): void {
    if (group?.children.size === 1 && this.#listener?.painted()) this.#regrouped.add(group);
  }

  /** `next` is the style that takes its place. */
  #forget(style: Style, key: number, next?: Style): void {
    this.#listener?.styleCounted(style, -1);
    if (style.type !== 'group') return;
    const group = this.get(key) as GroupNode;
    this.#backdrops.delete(group);
    if (next?.type !== 'group' || filterKey(next) !== filterKey(style))
      this.#listener?.filterDamaged(group, 'all');
  }

  /** `parts` has what to damage of the items that changed only in part. */
  #damage(keys: readonly number[], parts?: ReadonlyMap<number, Box>): void {
    const listener = this.#listener;
    const deep = new Set<GroupNode>();
    const boxes: Box[] = [];
    for (const key of keys) {
      if (!listener?.painted()) return;
      if (!this.table.styleAt(key)) continue;
      const own = parts?.get(key) ?? this.#boundsOf(key, keys.length <= MAX_MEASURED);
      const box = this.#carryUp(key, deep, listener, own);
      if (!box) continue;
      listener.damaged(box);
      if (this.#backdrops.size > 0) boxes.push(box);
    }
    if (listener && boxes.length > 0) this.#damageBackdrops(boxes, listener);
  }

  #boundsOf(key: number, measured: boolean): Box {
    const node = measured ? this.#index.nodeAt(key) : undefined;
    return !node || node.effects
      ? this.#index.measure(key)
      : placed(node.ownBounds(true), node.primitive);
  }

  /** A backdrop filter spreads a change below it, perhaps as far as another. */
  #damageBackdrops(boxes: Box[], listener: TreeListener): void {
    const waiting = new Map(
      [...this.#backdrops].map((group) => [group, this.#carryUp(group.key, new Set())!]),
    );
    for (const box of boxes) {
      for (const [group, bounds] of waiting) {
        if (!overlaps(box, bounds)) continue;
        waiting.delete(group);
        this.#carryUp(group.key, new Set(), listener);
        listener.damaged(bounds);
        boxes.push(bounds);
      }
    }
  }

  /**
   * What an item reaches of its layer, through the effects above it. In a group with depth that is all
   * of the group, so such a group is gone through once, and noted in `deep`.
   */
  #carryUp(
    key: number,
    deep: Set<GroupNode>,
    listener?: TreeListener,
    box = this.#index.measure(key),
  ): Box | undefined {
    for (let group = this.#index.parentOf(key); group; group = group.parent) {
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
