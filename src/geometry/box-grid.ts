/**
 * A spatial index: grids of doubling cell size. A box goes in the one cell that holds its top left
 * corner, in a grid whose cells are at least twice its size. So adding and removing take constant time
 * and building takes no sort, which for a large scene is most of the time to its first frame.
 *
 * Boxes are known by small whole numbers, and lie in typed arrays. A cell is a linked list of those.
 */
import { isEmpty, type Box, type Point } from './box.js';

/** How many of a grid's largest boxes fit along a cell. */
const BOXES_PER_CELL = 2;

/** Past this many cells from the origin, stepping from one cell to the next would lose precision. */
const MAX_CELL_INDEX = 2 ** 52;

const KEY_PERIOD = 0x8000;

const NONE = -1;

interface Grid {
  /** The sides of this grid's boxes are at most 2 to this power. */
  readonly level: number;
  readonly side: number;
  /** The first key in each cell. */
  readonly cells: Map<number, number>;
  /**
   * The largest width and height ever added, which limit how far left and up a search must look.
   */
  width: number;
  height: number;
}

/**
 * Returns a small integer, for a fast Map. Cells that collide share a list, which is only slower.
 */
function cellKey(column: number, row: number): number {
  return (column & (KEY_PERIOD - 1)) * KEY_PERIOD + (row & (KEY_PERIOD - 1));
}

/** Stores boxes by key. Several grids can share one store, if no key is in two of them. */
export class BoxStore {
  /** Four numbers for each key, in the order of a Box. */
  edges = new Float64Array();
  /** Two numbers for each key: the next key in its cell, and the previous key. */
  links = new Int32Array();

  /** Makes room for the keys below `end`. */
  reserve(end: number): void {
    const { edges, links } = this;
    if (end * 2 <= links.length) return;
    const room = Math.max(end, Math.ceil(links.length * 0.75));
    (this.edges = new Float64Array(room * 4)).set(edges);
    (this.links = new Int32Array(room * 2)).set(links);
  }

  get(key: number): Box {
    const { edges } = this;
    const at = key * 4;
    return { minX: edges[at]!, minY: edges[at + 1]!, maxX: edges[at + 2]!, maxY: edges[at + 3]! };
  }
}

export class BoxGrid {
  readonly #store: BoxStore;
  readonly #grids: Grid[] = [];

  constructor(store: BoxStore) {
    this.#store = store;
  }

  /** The box must not be empty, and the store must have room for the key. */
  add(key: number, { minX, minY, maxX, maxY }: Box): void {
    const { edges, links } = this.#store;
    edges[key * 4] = minX;
    edges[key * 4 + 1] = minY;
    edges[key * 4 + 2] = maxX;
    edges[key * 4 + 3] = maxY;
    const grid = this.#gridFor(Math.max(maxX - minX, maxY - minY));
    grid.width = Math.max(grid.width, maxX - minX);
    grid.height = Math.max(grid.height, maxY - minY);
    const cell = cellKey(Math.floor(minX / grid.side), Math.floor(minY / grid.side));
    // The key is inserted second in its cell's list, so only a cell's first key writes to the Map.
    const first = grid.cells.get(cell) ?? NONE;
    const next = first === NONE ? NONE : links[first * 2]!;
    links[key * 2] = next;
    links[key * 2 + 1] = first;
    if (next !== NONE) links[next * 2 + 1] = key;
    if (first === NONE) grid.cells.set(cell, key);
    else links[first * 2] = key;
  }

  delete(key: number): void {
    const { links } = this.#store;
    const next = links[key * 2]!;
    const before = links[key * 2 + 1]!;
    if (next !== NONE) links[next * 2 + 1] = before;
    if (before !== NONE) return void (links[before * 2] = next);
    const { minX, minY, maxX, maxY } = this.#store.get(key);
    const grid = this.#gridFor(Math.max(maxX - minX, maxY - minY));
    const cell = cellKey(Math.floor(minX / grid.side), Math.floor(minY / grid.side));
    if (next === NONE) grid.cells.delete(cell);
    else grid.cells.set(cell, next);
    if (grid.cells.size === 0) this.#grids.splice(this.#grids.indexOf(grid), 1);
  }

  all(): number[] {
    const { links } = this.#store;
    const found: number[] = [];
    for (const { cells } of this.#grids) {
      for (const first of cells.values())
        for (let key = first; key !== NONE; key = links[key * 2]!) found.push(key);
    }
    return found;
  }

  /** The keys of the boxes that overlap `area`, in no order. */
  search(area: Box): number[] {
    const found: number[] = [];
    if (isEmpty(area)) return found;
    for (let at = 0; at < this.#grids.length; at++) {
      const { side, cells, width, height } = this.#grids[at]!;
      const left = Math.floor((area.minX - width) / side);
      const top = Math.floor((area.minY - height) / side);
      const right = Math.floor(area.maxX / side);
      const bottom = Math.floor(area.maxY / side);
      const few = (right - left + 1) * (bottom - top + 1) < cells.size;
      // In a wider range two cells could share a list, which would then be visited twice.
      const narrow = Math.max(right - left, bottom - top) < KEY_PERIOD;
      if (!few || !narrow || Math.max(-left, -top, right, bottom) > MAX_CELL_INDEX) {
        for (const first of cells.values()) this.#gather(first, area, found);
        continue;
      }
      for (let row = top; row <= bottom; row++)
        for (let column = left; column <= right; column++)
          this.#gather(cells.get(cellKey(column, row)) ?? NONE, area, found);
    }
    return found;
  }

  /** Returns the keys of the boxes that contain a point or have it on an edge, in no order. */
  at(point: Point): number[] {
    const { x, y } = point;
    const found: number[] = [];
    for (let at = 0; at < this.#grids.length; at++) {
      const { side, cells, width, height } = this.#grids[at]!;
      const column = Math.floor(x / side);
      const row = Math.floor(y / side);
      // A box that starts in the cell before may reach this far.
      const columns = x - width < column * side ? 2 : 1;
      const rows = y - height < row * side ? 2 : 1;
      for (let up = 0; up < rows; up++)
        for (let left = 0; left < columns; left++)
          this.#gatherAt(cells.get(cellKey(column - left, row - up)) ?? NONE, point, found);
    }
    return found;
  }

  /** These loops seldom run often enough for the JIT to optimise them, so they call no helpers. */
  #gather(first: number, { minX, minY, maxX, maxY }: Box, found: number[]): void {
    const { edges, links } = this.#store;
    for (let key = first; key !== NONE; key = links[key * 2]!) {
      const at = key * 4;
      if (edges[at + 1]! < maxY && edges[at + 3]! > minY)
        if (edges[at]! < maxX && edges[at + 2]! > minX) found.push(key);
    }
  }

  #gatherAt(first: number, { x, y }: Point, found: number[]): void {
    const { edges, links } = this.#store;
    for (let key = first; key !== NONE; key = links[key * 2]!) {
      const at = key * 4;
      if (edges[at + 1]! <= y && edges[at + 3]! >= y && edges[at]! <= x && edges[at + 2]! >= x)
        found.push(key);
    }
  }

  #gridFor(size: number): Grid {
    const grids = this.#grids;
    const level = Math.ceil(Math.log2(size));
    for (let at = 0; at < grids.length; at++) if (grids[at]!.level === level) return grids[at]!;
    const side = 2 ** level * BOXES_PER_CELL;
    return grids[grids.push({ level, side, cells: new Map(), width: 0, height: 0 }) - 1]!;
  }
}
