/** Turns the areas that a compositor asks for into the cells to load. */
import { areaOf, EMPTY, intersect, isEmpty, union, type Box } from '../../../geometry/box.js';
import { cellAt, wholeLevel, type Cell, type Level } from './tile-source.js';

/** An area of one level. */
export interface Range {
  readonly level: number;
  readonly area: Box;
}

/** The most tiles and pixels that one view of a picture may use. The pixels come to 256 MB. */
export const MAX_CELLS = 1024;
const MAX_PIXELS = 2 ** 26;

export const nameOf = ({ level, column, row }: Cell): string => `${level},${column},${row}`;

/** Converts a range's area to the pixels of level `other`. */
export function areaAt(levels: readonly Level[], { level, area }: Range, other: number): Box {
  const [from, to] = [levels[level]!, levels[other]!];
  const [x, y] = [to.width / from.width, to.height / from.height];
  const { minX, minY, maxX, maxY } = area;
  return { minX: minX * x, minY: minY * y, maxX: maxX * x, maxY: maxY * y };
}

/** The cells that touch a range, row by row. */
export function* cellsIn(levels: readonly Level[], { level, area }: Range): Generator<Cell> {
  const { tileWidth, tileHeight } = levels[level]!;
  const box = intersect(area, wholeLevel(levels[level]!));
  if (isEmpty(box)) return;
  for (let row = Math.floor(box.minY / tileHeight); row * tileHeight < box.maxY; row++) {
    for (let column = Math.floor(box.minX / tileWidth); column * tileWidth < box.maxX; column++)
      yield cellAt(levels, level, column, row);
  }
}

/**
 * Returns the cells that cover `ranges`, at no level finer than `finest`. Coarser levels come
 * first, and each level is sorted from its centre outwards. Returns undefined if the cells exceed
 * `MAX_CELLS` or `MAX_PIXELS`.
 */
export function wantedCells(
  levels: readonly Level[],
  ranges: readonly Range[],
  finest: number,
): Cell[] | undefined {
  const cells = new Map<string, Cell>();
  const extents = new Map<number, Box>();
  let pixels = 0;
  for (const range of ranges) {
    const level = Math.min(range.level, finest);
    const area = areaAt(levels, range, level);
    extents.set(level, union(extents.get(level) ?? EMPTY, area));
    for (const cell of cellsIn(levels, { level, area })) {
      if (!cells.has(nameOf(cell))) pixels += areaOf(cell.box);
      if (cells.set(nameOf(cell), cell).size > MAX_CELLS || pixels > MAX_PIXELS) return undefined;
    }
  }
  const distance = ({ level, box }: Cell): number => {
    const { minX, minY, maxX, maxY } = extents.get(level)!;
    return Math.hypot(box.minX + box.maxX - minX - maxX, box.minY + box.maxY - minY - maxY);
  };
  return [...cells.values()].sort((a, b) => a.level - b.level || distance(a) - distance(b));
}
