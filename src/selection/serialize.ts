/** Serializes selected text for the clipboard. Consecutive cells of one table become a table. */
import {
  isImage,
  keepsLineBreaks,
  keepsSpaces,
  sliceRuns,
  type TableCell,
} from '../text/text-item.js';
import type { TextSpan } from './position.js';
import type { TextEntry } from './selectable-texts.js';

/** A table whose grid has more slots than this is copied without its blank rows and columns. */
const MAX_PLACES = 1_000_000;

/** Matches text that a spreadsheet would run as a formula, unless it is just a signed number. */
const FORMULA = /^[\s\p{Cf}]*[=+\-@＝＋－＠]/u;
const SIGNED_NUMBER = /^\s*[+-]\p{Sc}?\d[\d.,]*(e[+-]?\d+)?%?\s*$/iu;

/** A block of copied content: a string of text, or a table as rows of cells. */
export type Block = string | string[][];

/** Returns a piece's text as it is displayed, with spaces collapsed and each image as its `alt`. */
export function textOfPiece({ entry: { item }, start, end }: TextSpan): string {
  const text = sliceRuns(item, start, end)
    .map((run) => (typeof run === 'string' ? run : isImage(run) ? (run.alt ?? '') : run.text))
    .join('');
  if (keepsSpaces(item)) return text;
  return keepsLineBreaks(item)
    ? text.replace(/[ \t]+/g, ' ').replace(/ ?(\r\n?|\n) ?/g, '$1')
    : text.replace(/[ \t\r\n]+/g, ' ');
}

export function isFormula(cell: string): boolean {
  return FORMULA.test(cell) && !SIGNED_NUMBER.test(cell);
}

function gridOf(pieces: readonly TextSpan[], all: readonly TextEntry[]): string[][] {
  const cells = pieces.map(({ entry }) => entry.item.cell!);
  const table = all.flatMap(({ item: { cell } }) =>
    cell?.table === cells[0]!.table ? [cell] : [],
  );
  const [rows, columns] = (['row', 'column'] as const).map((axis) =>
    [...new Set(cells.map((cell) => cell[axis]))].sort((a, b) => a - b),
  ) as [number[], number[]];
  const extent = (used: number[]): number => used.at(-1)! - used[0]! + 1;
  /**
   * Maps the table's row or column indexes to those of the copied grid. A row or column that has no
   * items is kept as a blank, and one that has items but is not selected is left out.
   */
  const placesOf = (used: number[], axis: keyof TableCell): Map<number, number> => {
    const [selected, named] = [new Set(used), new Set(table.map((cell) => cell[axis]))];
    const between =
      extent(rows) * extent(columns) > MAX_PLACES
        ? used
        : Array.from({ length: extent(used) }, (_, at) => used[0]! + at);
    return new Map(
      between
        .filter((index) => selected.has(index) || !named.has(index))
        .map((index, at) => [index, at]),
    );
  };
  const [rowAt, columnAt] = [placesOf(rows, 'row'), placesOf(columns, 'column')];
  const grid = Array.from(rowAt, () => Array<string>(columnAt.size).fill(''));
  cells.forEach(({ row, column }, index) => {
    const [line, at] = [grid[rowAt.get(row)!]!, columnAt.get(column)!];
    line[at] = (line[at] && `${line[at]}\n`) + textOfPiece(pieces[index]!);
  });
  return grid.map((row) => row.map((cell) => (isFormula(cell) ? `'${cell}` : cell)));
}

export function blocksOf(pieces: readonly TextSpan[], all: readonly TextEntry[]): Block[] {
  const stretches: TextSpan[][] = [];
  for (const piece of pieces) {
    const [last, { cell }] = [stretches.at(-1), piece.entry.item];
    if (cell && last?.[0]!.entry.item.cell?.table === cell.table) last.push(piece);
    else stretches.push([piece]);
  }
  return stretches.map((each) =>
    each[0]!.entry.item.cell ? gridOf(each, all) : textOfPiece(each[0]!),
  );
}

/**
 * Joins blocks with line breaks and cells with tabs. A cell is quoted if it contains a tab or a
 * line break, or starts with a quote.
 */
export function toPlainText(blocks: readonly Block[]): string {
  const quoted = (cell: string): string =>
    /[\t\r\n]|^"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return blocks
    .map((block) =>
      typeof block === 'string' ? block : block.map((row) => row.map(quoted).join('\t')).join('\n'),
    )
    .join('\n');
}

export function toHtml(blocks: readonly Block[]): string {
  const escaped = (text: string): string =>
    text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  // Without this style, Excel starts a new cell at a line break, where a formula could begin.
  const cell = (text: string): string =>
    `<td>${escaped(text).replace(/\r\n?|\n/g, '<br style="mso-data-placement: same-cell">')}</td>`;
  return blocks
    .map((block) =>
      typeof block === 'string'
        ? `<div style="white-space: pre-wrap">${escaped(block).replace(/\r\n?|\n/g, '<br>')}</div>`
        : `<table>${block.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('')}</table>`,
    )
    .join('');
}
