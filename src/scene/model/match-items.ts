/** Matches a list's new items to its old ones, so that only the differences are repainted. */
import type { ItemRows } from './item-rows.js';
import { sameStyle } from './styles.js';

/** Whether two rows are equal. A group's children are not compared. */
export function sameRow(old: ItemRows, key: number, next: ItemRows, row: number): boolean {
  return (
    old.table.sameCells(key, next.table, row) &&
    sameStyle(old.table.styleAt(key)!, next.table.styleAt(row)!)
  );
}

/**
 * Whether a new row is the same item as an old one. Items with an id are matched by that id, and
 * others by all their fields and children.
 */
function continues(old: ItemRows, key: number, next: ItemRows, row: number): boolean {
  const id = next.table.idAt(row);
  if (id !== old.table.idAt(key)) return false;
  if (id !== undefined) return old.isGroup(key) === next.isGroup(row);
  if (!sameRow(old, key, next, row)) return false;
  if (!old.isGroup(key)) return true;
  const [before, after] = [old.childrenOf(key), next.childrenOf(row)];
  return (
    before.length === after.length &&
    before.every((child, at) => continues(old, child, next, after[at]!))
  );
}

/**
 * A JSON replacer that reduces a typed array, which is slow to serialize, to its length. A false
 * match is harmless, since matched items are then compared in full.
 */
const inShort = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? value.byteLength : value;

function identity(rows: ItemRows, key: number): string {
  const id = rows.table.idAt(key);
  if (id !== undefined) return JSON.stringify([rows.isGroup(key), id]);
  const inside = rows.childrenOf(key).map((child) => identity(rows, child));
  return `${JSON.stringify(rows.fieldsAt(key), inShort)}[${inside.join()}]`;
}

/** Returns, for each of the new `rows`, the index in `keys` of the matching old item, or -1. */
export function matchItems(
  old: ItemRows,
  keys: readonly number[],
  next: ItemRows,
  rows: readonly number[],
): Int32Array {
  const matches = new Int32Array(rows.length).fill(-1);
  const taken = new Uint8Array(keys.length);
  let paired = 0;
  const pairUp = (to: number, from: number): void => {
    matches[to] = from;
    taken[from] = 1;
    paired++;
  };
  const fits = (to: number, from: number): boolean =>
    taken[from] === 0 && continues(old, keys[from]!, next, rows[to]!);
  // Most items stay where they were, counted from one end or the other.
  const shift = keys.length - rows.length;
  for (let to = 0; to < rows.length; to++) {
    if (fits(to, to)) pairUp(to, to);
    else if (shift !== 0 && fits(to, to + shift)) pairUp(to, to + shift);
  }
  const pairRestBy = (nameOf: (rows: ItemRows, key: number) => string | undefined): void => {
    if (paired === Math.min(keys.length, rows.length)) return;
    const free = new Map<string | undefined, number[]>();
    for (let from = keys.length - 1; from >= 0; from--) {
      const name = taken[from] ? undefined : nameOf(old, keys[from]!);
      if (free.has(name)) free.get(name)!.push(from);
      else if (name !== undefined) free.set(name, [from]);
    }
    rows.forEach((row, to) => {
      const from = matches[to] === -1 ? free.get(nameOf(next, row))?.pop() : undefined;
      if (from !== undefined) pairUp(to, from);
    });
  };
  pairRestBy(identity);
  // Match the remaining items without ids by type. A changed item can then reuse its old cached
  // data, and a changed group may still have most of its children.
  pairRestBy(({ table }, key) =>
    table.idAt(key) === undefined ? table.styleAt(key)!.type : undefined,
  );
  return matches;
}
