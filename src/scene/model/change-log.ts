/** Records what has changed in an item table since one copy of it was last updated. */
import type { ItemTable } from '../../display-list/table/item-table.js';
import { rowsOf, wholeTable, type ItemChanges } from '../../display-list/updates.js';

export class ChangeLog {
  /**
   * The changed keys. It is `undefined` while the copy needs the whole table, so a layer that has
   * no copy records nothing.
   */
  #changed: Set<number> | undefined;
  #removed: number[] = [];

  changed(key: number): void {
    this.#changed?.add(key);
  }

  /** Records removed keys. `count` is the number of items that remain. */
  removed(keys: readonly number[], count: number): void {
    if (!this.#changed) return;
    for (const key of keys) {
      this.#changed.delete(key);
      this.#removed.push(key);
    }
    // A hidden page commits nothing, so the log must not outgrow the layer.
    if (this.#removed.length > count + 1000) this.forget();
  }

  /** Starts an empty log, for a copy that matches the table now. */
  begin(): void {
    [this.#changed, this.#removed] = [new Set(), []];
  }

  /** Stops logging, so that the next `take()` returns the whole table. */
  forget(): void {
    [this.#changed, this.#removed] = [undefined, []];
  }

  take(table: ItemTable): ItemChanges | undefined {
    const [changed, removed] = [this.#changed, this.#removed];
    if (changed && changed.size + removed.length === 0) return undefined;
    this.begin();
    return changed ? rowsOf(table, [...changed], removed) : wholeTable(table);
  }
}
