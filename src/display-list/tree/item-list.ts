/**
 * A layer and each group keep their children in a spatial index, so that finding what touches a
 * tile, and editing one item, cost the same however large the scene is. Items are indexed lazily,
 * on the first query, so the page pays nothing for a layer that is never hit-tested.
 */
import { BoxGrid } from '../../geometry/box-grid.js';
import { encloses, Extent, isEmpty, type Box, type Point } from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import { TOP_LEVEL } from '../updates.js';
import type { ItemIndex, ItemNode } from './item-index.js';
import { paintedBounds } from './spatial.js';
import { poolSpecks } from './specks.js';

/** An item's state in its list. An `EMPTY` item has empty bounds, and so is not in the grid. */
const [OUT, WAITING, INDEXED, EMPTY] = [0, 1, 2, 3];

export class ItemList {
  size = 0;
  readonly #index: ItemIndex;
  /** The key of the group whose children these are. */
  readonly #parent: number;
  readonly #grid: BoxGrid;
  /**
   * The items that have not been indexed yet. Indexing is deferred so that a group is measured
   * after all its children have arrived. The list may include keys that have since been removed.
   */
  #waiting: number[] = [];
  /**
   * The items with empty bounds. They are kept because such a group may still paint when seen in
   * 3D.
   */
  #empty: Set<number> | undefined;
  #bounds = new Extent();
  #loose = false;
  #ink: Box | undefined;

  constructor(index: ItemIndex, parent: number) {
    this.#index = index;
    this.#parent = parent;
    this.#grid = new BoxGrid(index.boxes);
  }

  /** How far an item can reach beyond its bounds, in the view's pixels. */
  get viewReach(): number {
    return this.#index.viewReach;
  }

  /**
   * Returns a box around all the items. It is not shrunk when an item at its edge moves inwards.
   */
  looseBounds(): Box {
    this.flush();
    return this.#bounds;
  }

  bounds(): Box {
    this.flush();
    if (this.#loose) {
      this.#bounds = new Extent();
      for (const key of this.#grid.all()) this.#bounds.add(this.#index.boxes.get(key));
      this.#loose = false;
    }
    return this.#bounds;
  }

  /**
   * Like `bounds()`, but measures text and strokes. Items that cannot extend the result are
   * skipped.
   */
  inkBounds(): Box {
    if (this.#ink) return this.#ink;
    const index = this.#index;
    const extent = new Extent();
    this.flush();
    for (const key of this.#grid.all()) {
      if (encloses(extent, index.boxes.get(key))) continue;
      const ink = paintedBounds(index.nodeAt(key), undefined, true);
      if (!isEmpty(ink)) extent.add(ink);
    }
    return (this.#ink = extent);
  }

  /** The keys of the items that may touch `area`, or of all, in no order. */
  keysIn(area?: Box): number[] {
    this.flush();
    return area ? this.#grid.search(area) : [...this.#grid.all(), ...(this.#empty ?? [])];
  }

  /**
   * Like `keysIn()`, but returns nodes in painting order. If `matrix`, the transform for drawing,
   * is given, runs of specks are merged into single nodes.
   */
  search(area?: Box, matrix?: Matrix): ItemNode[] {
    // Keys mostly rise with the order, and sorting numbers is far faster than calling a function.
    const keys = new Int32Array(this.keysIn(area)).sort();
    const { paintOrder } = this.#index;
    for (let at = 1; at < keys.length; at++) {
      if (paintOrder(keys[at - 1]!, keys[at]!) < 0) continue;
      keys.set(Array.from(keys).sort(paintOrder));
      break;
    }
    return matrix ? poolSpecks(this.#index, keys, matrix) : Array.from(keys, this.#index.nodeAt);
  }

  /**
   * Returns the nodes whose bounds contain `point`, in painting order. `namedOnly` leaves out the
   * leaves that neither have an id nor are in a group.
   */
  at(point: Point, namedOnly = false): ItemNode[] {
    this.flush();
    const index = this.#index;
    let keys = this.#grid.at(point);
    if (namedOnly && this.#parent === TOP_LEVEL) keys = keys.filter(index.mayBeNamed);
    return (keys.length > 1 ? keys.sort(index.paintOrder) : keys).map(index.nodeAt);
  }

  /** Adds an item, or notes that its bounds have changed. */
  place(key: number): void {
    const { states } = this.#index;
    if (states[key] === WAITING) return;
    this.remove(key);
    this.size++;
    this.#ink = undefined;
    states[key] = WAITING;
    this.#waiting.push(key);
  }

  remove(key: number): void {
    const { states, boxes } = this.#index;
    if (states[key] === OUT) return;
    if (states[key] === INDEXED) {
      const { minX, minY, maxX, maxY } = this.#bounds;
      const box = boxes.get(key);
      this.#loose ||=
        box.minX === minX || box.minY === minY || box.maxX === maxX || box.maxY === maxY;
      this.#grid.delete(key);
    } else this.#empty?.delete(key);
    this.size--;
    this.#ink = undefined;
    states[key] = OUT;
    // Without queries the waiting list is never flushed, so removed keys must be pruned from it.
    if (this.#waiting.length > this.size * 2 + 1000)
      this.#waiting = [...new Set(this.#waiting.filter((each) => this.#waits(each)))];
  }

  /** Indexes the items that are waiting. */
  flush(): void {
    const waiting = this.#waiting;
    if (waiting.length === 0) return;
    this.#waiting = [];
    this.#index.boxes.reserve(this.#index.table.end);
    // This uses `forEach` because V8 would optimize a loop while it ran, and then deoptimize in
    // every later call.
    waiting.forEach((key) => this.#insert(key));
  }

  /** Whether a key is still waiting in this list. A removed key may have been reused in another. */
  #waits(key: number): boolean {
    const { states, table } = this.#index;
    return states[key] === WAITING && table.parentAt(key) === this.#parent;
  }

  #insert(key: number): void {
    if (!this.#waits(key)) return;
    const box = this.#index.measure(key);
    const empty = isEmpty(box);
    this.#index.states[key] = empty ? EMPTY : INDEXED;
    if (empty) return void (this.#empty ??= new Set()).add(key);
    this.#grid.add(key, box);
    this.#bounds.add(box);
  }
}
