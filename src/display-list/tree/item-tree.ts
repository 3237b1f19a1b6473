/** One layer's items and their index. It applies the page's changes and reports the damage. */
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

/**
 * When more items than this change at once, their damage uses rough text bounds, since measuring
 * would take longer than it saves.
 */
const MAX_MEASURED = 1000;

export interface TreeListener {
  /** Whether any cached pixels exist that a change could invalidate. */
  painted(): boolean;
  /** Reports that this part of the layer, or all of it, has changed. */
  damaged(box: Box | 'all'): void;
  /** Reports damage to the output of a group's filter, in the group's space. */
  filterDamaged(group: GroupNode, box: Box | 'all'): void;
  /** Reports that an item with this style was added or removed. */
  styleCounted(style: Style, change: 1 | -1): void;
}

/** A compositor supplies `listener` for its trees, and the page supplies `complete` for its own. */
export interface TreeOwner {
  readonly listener?: TreeListener;
  readonly complete?: CompleteLeaf;
}

export class ItemTree {
  #index: ItemIndex;
  readonly #backdrops = new Set<GroupNode>();
  /**
   * The groups whose number of children has changed to or from one. Opacity is then applied in
   * another way, which rounds differently, so they must be repainted.
   */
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

  /** Returns, by key, the box around what has changed of each item that changed only in part. */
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

  /** Drops what was recorded for an item's style. `next` is the style that replaces it, if any. */
  #forget(style: Style, key: number, next?: Style): void {
    this.#listener?.styleCounted(style, -1);
    if (style.type !== 'group') return;
    const group = this.get(key) as GroupNode;
    this.#backdrops.delete(group);
    if (next?.type !== 'group' || filterKey(next) !== filterKey(style))
      this.#listener?.filterDamaged(group, 'all');
  }

  /**
   * Reports damage for the items. `parts` has smaller boxes for those that changed only in part.
   */
  #damage(keys: readonly number[], parts?: ReadonlyMap<number, Box>): void {
    const listener = this.#listener;
    const deep = new Set<GroupNode>();
    const boxes: Box[] = [];
    for (const key of keys) {
      if (!listener?.painted()) return;
      if (!this.table.styleAt(key)) continue;
      const own = parts?.get(key) ?? this.#boundsOf(key, keys.length <= MAX_MEASURED);
      const box = this.#propagateDamage(key, deep, listener, own);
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

  /** Damages each backdrop filter that overlaps the damage, which may in turn damage other ones. */
  #damageBackdrops(boxes: Box[], listener: TreeListener): void {
    const waiting = new Map(
      [...this.#backdrops].map((group) => [group, this.#propagateDamage(group.key, new Set())!]),
    );
    for (const box of boxes) {
      for (const [group, bounds] of waiting) {
        if (!overlaps(box, bounds)) continue;
        waiting.delete(group);
        this.#propagateDamage(group.key, new Set(), listener);
        listener.damaged(bounds);
        boxes.push(bounds);
      }
    }
  }

  /**
   * Maps an item's box up to its layer's space, through the effects of the groups around it. A
   * group with depth is damaged as a whole, so it is visited only once, and recorded in `deep`.
   */
  #propagateDamage(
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
      // The way that a plane in perspective is split into pieces depends on all of its contents.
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

/** Returns a cache key for everything but the contents that a filter's result depends on. */
export function filterKey({ filter, perspective }: Omit<GroupPrimitive, 'type'>): string {
  return filter ? JSON.stringify([filter, perspective]) : '';
}
