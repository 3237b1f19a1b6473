/**
 * Stores items as rows. A row is a few numbers, an optional text and id, and a style that it shares
 * with the items that look the same. An item's key is its row number. So a rectangle takes 56 bytes
 * and no object.
 *
 * Rows are stored in copy-on-write chunks. A layer, its clone, its committed copy and a compositor
 * on the page all share the same chunks, and each copies a chunk when it first writes to it.
 */
import type { ItemId, Primitive } from '../updates.js';
import { columnsOf, ROW_LENGTH, setCell, type Cells, type Writable } from './columns.js';

const CHUNK_BITS = 12;
const CHUNK_ROWS = 1 << CHUNK_BITS;
const ROW_MASK = CHUNK_ROWS - 1;

const ORDER = 4;
const PARENT = 5;

/**
 * The key under which a style keeps the item's fields as the caller gave them, if resolving changed
 * them. It is a symbol, so it is not sent to the worker.
 */
export const GIVEN = Symbol();

/**
 * A primitive that is shared between items. Its id and its column fields are meaningless, and its
 * other fields never change.
 */
export type Style = Primitive & { readonly [GIVEN]?: object };

/**
 * The key under which a chunk keeps its items' `data`, if any. It is not sent to the worker either.
 */
const DATA = Symbol();

export interface Chunk extends Cells {
  /** The style of each row. A row with no style is vacant. */
  readonly styles: (Style | undefined)[];
  readonly ids: (ItemId | undefined)[];
  [DATA]?: unknown[] | undefined;
}

export class ItemTable {
  readonly #chunks: Chunk[];
  /** For each chunk, whether this table is its only holder and so may write to it in place. */
  #own: boolean[] = [];

  constructor(chunks: readonly Chunk[] = []) {
    this.#chunks = [...chunks];
  }

  /** One more than the highest key that may be in use. */
  get end(): number {
    const last = this.#chunks.length - 1;
    return last < 0 ? 0 : last * CHUNK_ROWS + this.#chunks[last]!.styles.length;
  }

  /** Returns the current chunks for another table to start from. Later writes copy them first. */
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

  /**
   * Returns the row's primitive, without its id and without allocating. The result is the shared
   * style object, so it is valid only until the next call.
   */
  peek(key: number): Primitive {
    const chunk = this.#chunks[key >> CHUNK_BITS]!;
    const style = chunk.styles[key & ROW_MASK]!;
    columnsOf(style).load(style, chunk, key & ROW_MASK);
    return style;
  }

  /** Returns a copy of `model` with the row's column fields and id. */
  read<Item extends { readonly id?: ItemId }>(key: number, model: Item): Item {
    const chunk = this.#chunks[key >> CHUNK_BITS]!;
    const row = key & ROW_MASK;
    const item: Writable<Item> = { ...model };
    columnsOf(chunk.styles[row]!).load(item, chunk, row);
    if (chunk.ids[row] !== undefined) item.id = chunk.ids[row];
    return item;
  }

  /** Whether two rows have equal column fields. Their order, parent, style and id are ignored. */
  sameCells(key: number, other: ItemTable, otherKey: number): boolean {
    const mine = this.#chunks[key >> CHUNK_BITS]!.numbers;
    const theirs = other.#chunks[otherKey >> CHUNK_BITS]!.numbers;
    const at = (key & ROW_MASK) * ROW_LENGTH;
    const otherAt = (otherKey & ROW_MASK) * ROW_LENGTH;
    for (let cell = 0; cell < ORDER; cell++)
      if (mine[at + cell] !== theirs[otherAt + cell]) return false;
    return this.textAt(key) === other.textAt(otherKey);
  }

  /** Writes a row, taking the column fields, the id and the data from `item`. */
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

  /** Copies a row from another table. */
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

  /**
   * Replaces a chunk with a private copy that has room for `row`. The first chunk starts small and
   * grows, since most layers are small.
   */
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
