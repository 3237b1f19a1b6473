/**
 * Defines which of an item's fields are stored in its table's columns. Those are the fields that
 * differ from item to item, such as the position. The other fields are the item's style, which many
 * items share.
 */
import type { Point, Rect } from '../../geometry/box.js';
import { kindOf } from '../item-kind.js';
import type { Primitive } from '../updates.js';

/** A row has four numbers for its item, and then its order and its parent. */
export const ROW_LENGTH = 6;

export interface Cells {
  readonly numbers: Float64Array<ArrayBuffer>;
  readonly texts: (string | undefined)[];
}

export type Writable<Type> = { -readonly [Name in keyof Type]: Type[Name] };

/**
 * Reads and writes one layout of columns. Each implementation spells out its field names, since
 * JavaScript engines are several times slower with computed names.
 */
export interface Columns<Fields = object> {
  readonly names: readonly string[];
  /** Whether the unchecked fields are obviously valid, so that the full check can be skipped. */
  accepts(item: Fields): boolean;
  /** Writes the item's fields into a row, which must be blank. */
  store(item: Fields, cells: Cells, row: number): void;
  load(item: Writable<Fields>, cells: Cells, row: number): void;
  /** Returns a translated copy of the item. It exists only if the position is in the columns. */
  moved?<Item extends Fields>(item: Item, x: number, y: number): Item;
}

/** Sets an element without leaving holes, since a sparse array is slow to send to a worker. */
export function setCell<Value>(list: (Value | undefined)[], row: number, value?: Value): void {
  if (value === undefined && row >= list.length) return;
  while (list.length < row) list.push(undefined);
  list[row] = value;
}

const { isFinite } = Number;

const moved = <Item extends Point>(item: Item, x: number, y: number): Item => ({
  ...item,
  x: item.x + x,
  y: item.y + y,
});

export const NO_COLUMNS: Columns = {
  names: [],
  accepts: () => true,
  store: () => undefined,
  load: () => undefined,
};

export const POINT_COLUMNS: Columns<Point> = {
  names: ['x', 'y'],
  moved,
  accepts: ({ x, y }) => isFinite(x) && isFinite(y),
  store({ x, y }, { numbers }, row) {
    numbers[row * ROW_LENGTH] = x;
    numbers[row * ROW_LENGTH + 1] = y;
  },
  load(item, { numbers }, row) {
    item.x = numbers[row * ROW_LENGTH]!;
    item.y = numbers[row * ROW_LENGTH + 1]!;
  },
};

/** Longer text needs the full check, since its length limit depends on the item's other fields. */
const MAX_PLAIN_TEXT = 10_000;

export const LABEL_COLUMNS: Columns<Point & { readonly text: string }> = {
  names: ['x', 'y', 'text'],
  moved,
  accepts: (item) =>
    POINT_COLUMNS.accepts(item) &&
    typeof item.text === 'string' &&
    item.text.length <= MAX_PLAIN_TEXT,
  store(item, cells, row) {
    POINT_COLUMNS.store(item, cells, row);
    setCell(cells.texts, row, item.text);
  },
  load(item, cells, row) {
    POINT_COLUMNS.load(item, cells, row);
    item.text = cells.texts[row]!;
  },
};

export const BOX_COLUMNS: Columns<Rect> = {
  names: ['x', 'y', 'width', 'height'],
  moved,
  accepts: ({ x, y, width, height }) =>
    isFinite(x) && isFinite(y) && isFinite(width) && isFinite(height) && width >= 0 && height >= 0,
  store({ x, y, width, height }, { numbers }, row) {
    const at = row * ROW_LENGTH;
    numbers[at] = x;
    numbers[at + 1] = y;
    numbers[at + 2] = width;
    numbers[at + 3] = height;
  },
  load(item, { numbers }, row) {
    const at = row * ROW_LENGTH;
    item.x = numbers[at]!;
    item.y = numbers[at + 1]!;
    item.width = numbers[at + 2]!;
    item.height = numbers[at + 3]!;
  },
};

export const SEGMENT_COLUMNS: Columns<Readonly<Record<'x1' | 'y1' | 'x2' | 'y2', number>>> = {
  names: ['x1', 'y1', 'x2', 'y2'],
  moved: (item, x, y) => ({
    ...item,
    x1: item.x1 + x,
    y1: item.y1 + y,
    x2: item.x2 + x,
    y2: item.y2 + y,
  }),
  accepts: ({ x1, y1, x2, y2 }) => isFinite(x1) && isFinite(y1) && isFinite(x2) && isFinite(y2),
  store({ x1, y1, x2, y2 }, { numbers }, row) {
    const at = row * ROW_LENGTH;
    numbers[at] = x1;
    numbers[at + 1] = y1;
    numbers[at + 2] = x2;
    numbers[at + 3] = y2;
  },
  load(item, { numbers }, row) {
    const at = row * ROW_LENGTH;
    item.x1 = numbers[at]!;
    item.y1 = numbers[at + 1]!;
    item.x2 = numbers[at + 2]!;
    item.y2 = numbers[at + 3]!;
  },
};

export function columnsOf(item: Primitive): Columns {
  return item.type === 'group' ? NO_COLUMNS : kindOf(item).columns;
}
