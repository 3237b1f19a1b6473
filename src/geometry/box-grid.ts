/**
 * A spatial index: grids of doubling cell size. A box goes in the one cell that holds its top left
 * corner, in a grid whose cells are at least twice its size. So adding and removing take constant time
 * and building takes no sort, which for a large scene is most of the time to its first frame.
 */
import { isEmpty, type Box } from './box.js';

/** How many of a grid's largest boxes fit along a cell. */
const BOXES_PER_CELL = 2;

/** Past this many cells from the origin, stepping from one cell to the next would lose precision. */
const MAX_CELL_INDEX = 2 ** 40;

const KEY_PERIOD = 0x8000;

/** A small integer, for a fast Map. Cells that collide share a list, which is only slower. */
function cellKey(column: number, row: number): number {
  return (column & (KEY_PERIOD - 1)) * KEY_PERIOD + (row & (KEY_PERIOD - 1));
}

function levelOf(box: Box): number {
  return Math.ceil(Math.log2(Math.max(box.maxX - box.minX, box.maxY - box.minY)));
}

/** A shift is much faster than a power. */
function sideAt(level: number): number {
  return (level >= 0 && level < 31 ? 1 << level : 2 ** level) * BOXES_PER_CELL;
}

function keyOf(box: Box, level: number): number {
  const side = sideAt(level);
  return cellKey(Math.floor(box.minX / side), Math.floor(box.minY / side));
}

/** The innermost loop of a hit test, which seldom runs often enough to be optimised. So it calls nothing. */
function gather<T extends Box>(cell: readonly T[] | undefined, area: Box, found: T[]): void {
  if (!cell) return;
  const { minX, minY, maxX, maxY } = area;
  for (let at = 0; at < cell.length; at++) {
    const box = cell[at]!;
    if (box.minY < maxY && box.maxY > minY && box.minX < maxX && box.maxX > minX) found.push(box);
  }
}

/** A box must not be empty, nor change while it is in the grid. */
export class BoxGrid<T extends Box> {
  /** By the power of two that bounds their boxes' sides. */
  readonly #grids = new Map<number, { level: number; cells: Map<number, T[]> }>();

  add(box: T): void {
    const level = levelOf(box);
    const key = keyOf(box, level);
    let cells = this.#grids.get(level)?.cells;
    if (!cells) this.#grids.set(level, { level, cells: (cells = new Map<number, T[]>()) });
    const cell = cells.get(key);
    if (cell) cell.push(box);
    else cells.set(key, [box]);
  }

  delete(box: T): void {
    const level = levelOf(box);
    const key = keyOf(box, level);
    const { cells } = this.#grids.get(level)!;
    const cell = cells.get(key)!;
    cell[cell.lastIndexOf(box)] = cell.at(-1)!;
    cell.pop();
    if (cell.length === 0) cells.delete(key);
    if (cells.size === 0) this.#grids.delete(level);
  }

  all(): T[] {
    return [...this.#grids.values()].flatMap(({ cells }) => [...cells.values()].flat());
  }

  /** The boxes that overlap `area`, in no order. */
  search(area: Box): T[] {
    const found: T[] = [];
    if (isEmpty(area)) return found;
    for (const { level, cells } of this.#grids.values()) {
      const side = sideAt(level);
      const reach = side / BOXES_PER_CELL;
      const left = Math.floor((area.minX - reach) / side);
      const top = Math.floor((area.minY - reach) / side);
      const right = Math.floor(area.maxX / side);
      const bottom = Math.floor(area.maxY / side);
      const few = (right - left + 1) * (bottom - top + 1) < cells.size;
      // A wider range would come upon a shared list twice.
      const narrow = Math.max(right - left, bottom - top) < KEY_PERIOD;
      if (!few || !narrow || Math.max(-left, -top, right, bottom) > MAX_CELL_INDEX) {
        for (const cell of cells.values()) gather(cell, area, found);
        continue;
      }
      for (let row = top; row <= bottom; row++)
        for (let column = left; column <= right; column++)
          gather(cells.get(cellKey(column, row)), area, found);
    }
    return found;
  }
}
