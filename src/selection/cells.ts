/** Finds cells in tables. A table is just the text items whose `cell.table` is the same. */
import type { TableCell } from '../text/text-item.js';
import type { TextEntry } from './selectable-texts.js';

/** One index, or the first and the last in either order. */
export type Indexes = number | readonly [number, number];

/** A block of a table's cells. Omitting `rows` or `columns` includes all of them. */
export interface CellRange {
  readonly rows?: Indexes;
  readonly columns?: Indexes;
}

function among(index: number, indexes: Indexes = index): boolean {
  const ends = [indexes].flat();
  return index >= Math.min(...ends) && index <= Math.max(...ends);
}

export function inRange(
  { item: { cell } }: TextEntry,
  table: TableCell['table'],
  { rows, columns }: CellRange,
): boolean {
  return cell?.table === table && among(cell.row, rows) && among(cell.column, columns);
}

/**
 * Returns the block of cells with `first` and `second` at its corners, or undefined unless they are
 * different cells of one table.
 */
export function blockBetween(
  entries: readonly TextEntry[],
  first: TextEntry,
  second: TextEntry,
): TextEntry[] | undefined {
  const [a, b] = [first.item.cell, second.item.cell];
  if (!a || a.table !== b?.table || first === second) return undefined;
  return entries.filter((entry) =>
    inRange(entry, a.table, { rows: [a.row, b.row], columns: [a.column, b.column] }),
  );
}

/** Returns the nearest cell in the next or previous row or column, or `from` if there is none. */
export function cellBeside(
  entries: readonly TextEntry[],
  from: TextEntry,
  axis: 'row' | 'column',
  forward: boolean,
): TextEntry {
  const { table, row, column, [axis]: at } = from.item.cell!;
  const ahead = (entry: TextEntry): number => (entry.item.cell![axis] - at) * (forward ? 1 : -1);
  const line = entries.filter((entry) =>
    inRange(entry, table, axis === 'row' ? { columns: column } : { rows: row }),
  );
  return line.filter((entry) => ahead(entry) > 0).sort((a, b) => ahead(a) - ahead(b))[0] ?? from;
}
