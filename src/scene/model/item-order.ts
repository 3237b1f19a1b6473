/**
 * Keeps the `order` values of siblings ascending. An order can be fractional, so an item can go
 * between two others without renumbering them. As few items as possible are renumbered, since each
 * of those must be repainted.
 */
import type { ItemRows } from './item-rows.js';

/** Orders closer than this leave no room between them. */
const MIN_ORDER_STEP = 1e-6;

/** A callback for each row that gets a new order. */
type Changed = (key: number) => void;

/**
 * Spaces the orders of the keys from `start` to `end` evenly between their neighbours'. Returns
 * false, and changes nothing, if they would be closer than `least`.
 */
function spread(
  rows: ItemRows,
  keys: readonly number[],
  [start, end]: [number, number],
  least: number,
  changed: Changed,
): boolean {
  const { table } = rows;
  const count = end - start;
  const high = end < keys.length ? table.orderAt(keys[end]!) : (rows.nextOrder += count);
  const between = start > 0 && end < keys.length;
  const step = between ? (high - table.orderAt(keys[start - 1]!)) / (count + 1) : 1;
  if (between && step < least) return false;
  for (let index = start; index < end; index++) {
    table.setOrder(keys[index]!, high - (end - index) * step);
    changed(keys[index]!);
  }
  return true;
}

/**
 * Inserts a row among its parent's children, below `sibling` or on top. If there is no room, a
 * doubling number of its neighbours is renumbered with it, and with ever wider gaps.
 */
export function placeRow(
  rows: ItemRows,
  key: number,
  sibling: number | undefined,
  changed: Changed,
): void {
  const parent = rows.table.parentAt(key);
  if (sibling === undefined) {
    rows.append(parent, key);
    rows.table.setOrder(key, rows.nextOrder++);
    return changed(key);
  }
  const index = rows.indexOf(sibling);
  rows.splice(parent, index, 0, key);
  const keys = rows.childrenOf(parent);
  for (let width = 1; ; width *= 2) {
    const [start, end] = [Math.max(0, index + 1 - width), Math.min(keys.length, index + width)];
    if (spread(rows, keys, [start, end], MIN_ORDER_STEP * width, changed)) return;
  }
}

/** Renumbers a whole list of siblings so that their orders ascend. A new row's order is NaN. */
export function reorder(rows: ItemRows, keys: readonly number[], changed: Changed): void {
  const staying = longestRise(keys.map((key) => rows.table.orderAt(key)));
  let start = 0;
  for (let end = 0; end < keys.length; end++) {
    if (!staying[end]) continue;
    if (end > start && !spread(rows, keys, [start, end], MIN_ORDER_STEP, changed)) {
      start = 0;
      break;
    }
    start = end + 1;
  }
  spread(rows, keys, [start, keys.length], 0, changed);
}

/** Marks a longest increasing subsequence of the numbers. NaN is never part of it. */
function longestRise(values: readonly number[]): Uint8Array {
  /** For each length, the index of the smallest value that ends a subsequence of that length. */
  const ends: number[] = [];
  const before: (number | undefined)[] = [];
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    let [low, high] = [0, ends.length];
    if (value > values[ends.at(-1)!]!) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]!]! < value) low = middle + 1;
      else high = middle;
    }
    before[index] = ends[low - 1];
    ends[low] = index;
  });
  const run = new Uint8Array(values.length);
  for (let index = ends.at(-1); index !== undefined; index = before[index]) run[index] = 1;
  return run;
}
