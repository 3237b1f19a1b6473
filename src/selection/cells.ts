/** Tables, which are only the cells that name them. */
import type { TableCell } from '../text/text-item.js';
import type { TextEntry } from './selectable-texts.js';

/** One index, or the first and the last in either order. */
export type Indexes = number | readonly [number, number];

/** What is left out is taken whole. */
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

/** The block that two different cells of one table are corners of. */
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

/** The nearest cell along a row or a column. */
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
