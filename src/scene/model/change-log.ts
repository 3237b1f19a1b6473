/** What has changed in a table of items since one of its copies was last brought up to date. */
import type { ItemTable } from '../../display-list/table/item-table.js';
import { rowsOf, wholeTable, type ItemChanges } from '../../display-list/updates.js';

export class ChangeLog {
  /** Absent while the copy needs everything, so a layer that nobody has a copy of records nothing. */
  #changed: Set<number> | undefined;
  #removed: number[] = [];

  changed(key: number): void {
    this.#changed?.add(key);
  }

  /** `count` is how many items are left. */
  removed(keys: readonly number[], count: number): void {
    if (!this.#changed) return;
    for (const key of keys) {
      this.#changed.delete(key);
      this.#removed.push(key);
    }
    // A hidden page commits nothing, so the log must not outgrow the layer.
    if (this.#removed.length > count + 1000) this.forget();
  }

  /** The copy has the table as it is now. */
  begin(): void {
    [this.#changed, this.#removed] = [new Set(), []];
  }

  /** The copy needs the whole table. */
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
