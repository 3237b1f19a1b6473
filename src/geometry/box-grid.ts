/**
 * A spatial index: grids of doubling cell size. A box goes in the one cell that holds its top left
 * corner, in a grid whose cells are at least twice its size. So adding and removing take constant time
 * and building takes no sort, which for a large scene is most of the time to its first frame.
 */
import { isEmpty, type Box, type Point } from './box.js';

/** How many of a grid's largest boxes fit along a cell. */
const BOXES_PER_CELL = 2;

/** Past this many cells from the origin, stepping from one cell to the next would lose precision. */
const MAX_CELL_INDEX = 2 ** 40;

const KEY_PERIOD = 0x8000;

interface Grid<T> {
  /** The power of two that bounds its boxes' sides. */
  readonly level: number;
  readonly side: number;
  readonly cells: Map<number, T[]>;
  /** No box that it has held was larger, so a search need look no further left or up. */
  width: number;
  height: number;
}

/** A small integer, for a fast Map. Cells that collide share a list, which is only slower. */
function cellKey(column: number, row: number): number {
  return (column & (KEY_PERIOD - 1)) * KEY_PERIOD + (row & (KEY_PERIOD - 1));
}

function keyOf(box: Box, side: number): number {
  return cellKey(Math.floor(box.minX / side), Math.floor(box.minY / side));
}

/** These loops seldom run often enough to be optimised, so they call nothing. */
function gather<T extends Box>(cell: readonly T[] | undefined, area: Box, found: T[]): void {
  if (!cell) return;
  const { minX, minY, maxX, maxY } = area;
  for (let at = 0; at < cell.length; at++) {
    const box = cell[at]!;
    if (box.minY < maxY && box.maxY > minY && box.minX < maxX && box.maxX > minX) found.push(box);
  }
}

function gatherAt<T extends Box>(cell: readonly T[] | undefined, point: Point, found: T[]): void {
  if (!cell) return;
  const { x, y } = point;
  for (let at = 0; at < cell.length; at++) {
    const box = cell[at]!;
    if (box.minY <= y && box.maxY >= y && box.minX <= x && box.maxX >= x) found.push(box);
  }
}

/** A box must not be empty, nor change while it is in the grid. */
export class BoxGrid<T extends Box> {
  readonly #grids: Grid<T>[] = [];

  add(box: T): void {
    const width = box.maxX - box.minX;
    const height = box.maxY - box.minY;
    const grid = this.#gridFor(Math.max(width, height));
    grid.width = Math.max(grid.width, width);
    grid.height = Math.max(grid.height, height);
    const key = keyOf(box, grid.side);
    const cell = grid.cells.get(key);
    if (cell) cell.push(box);
    else grid.cells.set(key, [box]);
  }

  delete(box: T): void {
    const grid = this.#gridFor(Math.max(box.maxX - box.minX, box.maxY - box.minY));
    const key = keyOf(box, grid.side);
    const cell = grid.cells.get(key)!;
    const last = cell.pop()!;
    if (last !== box) cell[cell.indexOf(box)] = last;
    if (cell.length === 0) grid.cells.delete(key);
    if (grid.cells.size === 0) this.#grids.splice(this.#grids.indexOf(grid), 1);
  }

  all(): T[] {
    return this.#grids.flatMap(({ cells }) => [...cells.values()].flat());
  }

  /** Adds the boxes that overlap `area` to `found`, in no order. */
  search(area: Box, found: T[] = []): T[] {
    if (isEmpty(area)) return found;
    for (let at = 0; at < this.#grids.length; at++) {
      const { side, cells, width, height } = this.#grids[at]!;
      const left = Math.floor((area.minX - width) / side);
      const top = Math.floor((area.minY - height) / side);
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

  /** The same for the boxes that hold a point, or have it on an edge. */
  at(point: Point, found: T[] = []): T[] {
    const { x, y } = point;
    for (let at = 0; at < this.#grids.length; at++) {
      const { side, cells, width, height } = this.#grids[at]!;
      const column = Math.floor(x / side);
      const row = Math.floor(y / side);
      // A box that starts in the cell before may reach this far.
      const columns = x - width < column * side ? 2 : 1;
      const rows = y - height < row * side ? 2 : 1;
      for (let up = 0; up < rows; up++)
        for (let left = 0; left < columns; left++)
          gatherAt(cells.get(cellKey(column - left, row - up)), point, found);
    }
    return found;
  }

  #gridFor(size: number): Grid<T> {
    const grids = this.#grids;
    const level = Math.ceil(Math.log2(size));
    for (let at = 0; at < grids.length; at++) if (grids[at]!.level === level) return grids[at]!;
    const side = 2 ** level * BOXES_PER_CELL;
    return grids[grids.push({ level, side, cells: new Map(), width: 0, height: 0 }) - 1]!;
  }
}
