import type { DisplayItem, Layer } from '../layer-view/core-api.js';

type Items = readonly DisplayItem[];

/**
 * Undo and redo for the items of one layer. Change the items in any way, and call `commit()` to
 * record all changes since the last call as one step. Steps share the items that they have in
 * common. The history fires `change` after each commit, undo and redo.
 *
 * @example
 * ```js
 * const history = new UndoHistory(layer);
 * transformer.addEventListener('change', () => history.commit());
 * undoButton.onclick = () => history.undo();
 * ```
 */
export class UndoHistory extends EventTarget {
  readonly #layer: Layer;
  readonly #limit: number;
  #past: Items[] = [];
  #future: Items[] = [];
  #present: Items;

  /** `limit` is how many steps can be undone, by default 100. */
  constructor(layer: Layer, { limit = 100 }: { limit?: number } = {}) {
    super();
    if (!(limit >= 1)) throw new RangeError(`The limit must be 1 or more, not ${limit}`);
    this.#layer = layer;
    this.#limit = limit;
    this.#present = layer.items;
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  /** Whether there is a step to redo. */
  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Records a step and clears the redo stack. It does nothing if no item has changed. */
  commit(): void {
    const [present, { items }] = [this.#present, this.#layer];
    if (items.length === present.length && items.every((item, at) => item === present[at])) return;
    if (this.#past.push(present) > this.#limit) this.#past.shift();
    [this.#present, this.#future] = [items, []];
    this.dispatchEvent(new Event('change'));
  }

  /** Takes back the last step. Changes that have not been committed are committed first. */
  undo(): void {
    this.commit();
    this.#go(this.#past, this.#future);
  }

  /** Redoes the step that was last undone, unless the items have been changed since. */
  redo(): void {
    this.commit();
    this.#go(this.#future, this.#past);
  }

  /** Forgets every step, and starts from the items as they are, as after opening a file. */
  clear(): void {
    [this.#past, this.#future, this.#present] = [[], [], this.#layer.items];
    this.dispatchEvent(new Event('change'));
  }

  #go(from: Items[], to: Items[]): void {
    const items = from.pop();
    if (!items) return;
    to.push(this.#present);
    this.#layer.items = items;
    this.#present = this.#layer.items;
    this.dispatchEvent(new Event('change'));
  }
}
