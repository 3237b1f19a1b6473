/**
 * Items as rows. A row is a few numbers, perhaps a text and an id, and a style that it shares with the items
 * that look the same. An item's key is the number of its row. So a rectangle takes 56 bytes and no object.
 *
 * Rows lie in chunks, which tables share: a layer, its clone, its committed copy and a compositor on the page
 * all hold the same ones, and each copies a chunk the first time that it writes to it.
 */
import type { ItemId, Primitive } from '../updates.js';
import { columnsOf, ROW_LENGTH, setCell, type Cells, type Writable } from './columns.js';

const CHUNK_BITS = 12;
const CHUNK_ROWS = 1 << CHUNK_BITS;
const ROW_MASK = CHUNK_ROWS - 1;

const ORDER = 4;
const PARENT = 5;

/** Where a style keeps the item's fields as they were given, if they differ. No worker is sent it. */
export const GIVEN = Symbol();

/** A primitive whose id, and whose fields that lie in columns, mean nothing. The others never change. */
export type Style = Primitive & { readonly [GIVEN]?: object };

/** Where a chunk keeps the `data` of its items, if any has some. No worker is sent that either. */
const DATA = Symbol();

export interface Chunk extends Cells {
  /** A row with none is vacant. */
  readonly styles: (Style | undefined)[];
  readonly ids: (ItemId | undefined)[];
  [DATA]?: unknown[] | undefined;
}

export class ItemTable {
  readonly #chunks: Chunk[];
  /** Says of each chunk whether no other table holds it. */
  #own: boolean[] = [];

  constructor(chunks: readonly Chunk[] = []) {
    this.#chunks = [...chunks];
  }

  /** No key is as high as this. */
  get end(): number {
    const last = this.#chunks.length - 1;
    return last < 0 ? 0 : last * CHUNK_ROWS + this.#chunks[last]!.styles.length;
  }

  /** The rows as they are now, for another table to start from. */
  share(): readonly Chunk[] {
    this.#own = [];
    return [...this.#chunks];
  }

  styleAt(key: number): Style | undefined {
    return this.#chunks[key >> CHUNK_BITS]?.styles[key & ROW_MASK];
  }

  /** Among siblings of one z-index, a higher order paints later. */
  orderAt(key: number): number {
    return this.#chunks[key >> CHUNK_BITS]!.numbers[(key & ROW_MASK) * ROW_LENGTH + ORDER]!;
  }

  parentAt(key: number): number {
    return this.#chunks[key >> CHUNK_BITS]!.numbers[(key & ROW_MASK) * ROW_LENGTH + PARENT]! | 0;
  }

  idAt(key: number): ItemId | undefined {
    return this.#chunks[key >> CHUNK_BITS]!.ids[key & ROW_MASK];
  }

  textAt(key: number): string | undefined {
    return this.#chunks[key >> CHUNK_BITS]!.texts[key & ROW_MASK];
  }

  dataAt(key: number): unknown {
    return this.#chunks[key >> CHUNK_BITS]![DATA]?.[key & ROW_MASK];
  }

  /** The primitive without its id, at no allocation. It is the style itself, so it holds until the next call. */
  peek(key: number): Primitive {
    const chunk = this.#chunks[key >> CHUNK_BITS]!;
    const style = chunk.styles[key & ROW_MASK]!;
    columnsOf(style).load(style, chunk, key & ROW_MASK);
    return style;
  }

  /** A new object with the row's fields, and the others of `model`. */
  read<Item extends { readonly id?: ItemId }>(key: number, model: Item): Item {
    const chunk = this.#chunks[key >> CHUNK_BITS]!;
    const row = key & ROW_MASK;
    const item: Writable<Item> = { ...model };
    columnsOf(chunk.styles[row]!).load(item, chunk, row);
    if (chunk.ids[row] !== undefined) item.id = chunk.ids[row];
    return item;
  }

  /** Whether two rows have the same in their columns. Their places, styles and ids do not count. */
  sameCells(key: number, other: ItemTable, otherKey: number): boolean {
    const mine = this.#chunks[key >> CHUNK_BITS]!.numbers;
    const theirs = other.#chunks[otherKey >> CHUNK_BITS]!.numbers;
    const at = (key & ROW_MASK) * ROW_LENGTH;
    const otherAt = (otherKey & ROW_MASK) * ROW_LENGTH;
    for (let cell = 0; cell < ORDER; cell++)
      if (mine[at + cell] !== theirs[otherAt + cell]) return false;
    return this.textAt(key) === other.textAt(otherKey);
  }

  /** Takes the columns' fields, the id and the data from `item`. */
  write(
    key: number,
    parent: number,
    order: number,
    style: Style,
    item: { readonly id?: ItemId; readonly data?: unknown },
  ): void {
    const chunk = this.#begin(key, parent, order, style, item.id);
    const row = key & ROW_MASK;
    putData(chunk, row, item.data);
    for (let cell = 0; cell < ORDER; cell++) chunk.numbers[row * ROW_LENGTH + cell] = 0;
    setCell(chunk.texts, row);
    columnsOf(style).store(item, chunk, row);
  }

  /** Makes a row the same as one of another table. */
  copy(
    key: number,
    from: ItemTable,
    fromKey: number,
    parent = from.parentAt(fromKey),
    order = from.orderAt(fromKey),
  ): void {
    const source = from.#chunks[fromKey >> CHUNK_BITS]!;
    const fromRow = fromKey & ROW_MASK;
    const row = key & ROW_MASK;
    const chunk = this.#begin(key, parent, order, source.styles[fromRow], source.ids[fromRow]);
    for (let cell = 0; cell < ORDER; cell++)
      chunk.numbers[row * ROW_LENGTH + cell] = source.numbers[fromRow * ROW_LENGTH + cell]!;
    setCell(chunk.texts, row, source.texts[fromRow]);
    putData(chunk, row, source[DATA]?.[fromRow]);
  }

  setData(key: number, data: unknown): void {
    putData(this.#writable(key), key & ROW_MASK, data);
  }

  setOrder(key: number, order: number): void {
    this.#writable(key).numbers[(key & ROW_MASK) * ROW_LENGTH + ORDER] = order;
  }

  erase(key: number): void {
    const { styles, texts, ids } = this.#writable(key);
    for (const list of [styles, texts, ids]) setCell<unknown>(list, key & ROW_MASK);
    this.setData(key, undefined);
  }

  #begin(key: number, parent: number, order: number, style?: Style, id?: ItemId): Chunk {
    const chunk = this.#writable(key);
    const row = key & ROW_MASK;
    chunk.numbers[row * ROW_LENGTH + ORDER] = order;
    chunk.numbers[row * ROW_LENGTH + PARENT] = parent;
    setCell(chunk.styles, row, style);
    setCell(chunk.ids, row, id);
    return chunk;
  }

  #writable(key: number): Chunk {
    const index = key >> CHUNK_BITS;
    const chunk = this.#chunks[index];
    const fits = this.#own[index] && (key & ROW_MASK) * ROW_LENGTH < chunk!.numbers.length;
    return fits ? chunk! : this.#claim(index, key & ROW_MASK);
  }

  /** Makes a chunk this table's own, with room for a row. The first grows, as most layers are small. */
  #claim(index: number, row: number): Chunk {
    const chunks = this.#chunks;
    while (chunks.length <= index) chunks.push(BLANK);
    const { numbers, styles, texts, ids, [DATA]: data } = chunks[index]!;
    const rows = index > 0 ? CHUNK_ROWS : Math.min(CHUNK_ROWS, row * 4 + 1);
    const copy = new Float64Array(Math.max(numbers.length, rows * ROW_LENGTH));
    copy.set(numbers);
    this.#own[index] = true;
    return (chunks[index] = {
      numbers: copy,
      styles: styles.slice(),
      texts: texts.slice(),
      ids: ids.slice(),
      [DATA]: data?.slice(),
    });
  }
}

function putData(chunk: Chunk, row: number, data: unknown): void {
  if (data !== undefined || chunk[DATA]) setCell((chunk[DATA] ??= []), row, data);
}

const BLANK: Chunk = { numbers: new Float64Array(), styles: [], texts: [], ids: [] };
