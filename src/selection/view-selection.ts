import { rectOf } from '../geometry/box.js';
import { projectBox } from '../geometry/projection.js';
import { checkOffset, wholeNumber } from '../scene/validate/check-text.js';
import * as css from '../scene/validate/css-values.js';
import * as is from '../scene/validate/field-checks.js';
import type { ItemId } from '../scene/display-item.js';
import { layerOf, nodeOf } from '../scene/model/handles.js';
import { Layer } from '../scene/model/layer.js';
import { boxesOf, caretAt, type Side } from '../text/carets.js';
import { inRange, type CellRange } from './cells.js';
import { HIGHLIGHT_MARKS, type HighlightStyle, type NamedHighlight } from './highlights.js';
import { compare, onBoundary, type Piece, type Position } from './position.js';
import type { TextEntry } from './selectable-texts.js';
import {
  caretInView,
  DIRECTIONS,
  GRANULARITIES,
  type Direction,
  type Granularity,
  type SelectionEditor,
} from './selection-editor.js';
import type { SelectionModel } from './selection-model.js';
import { blocksOf, textOfPiece, toHtml, toPlainText } from './serialize.js';
import { UNITS, type SelectionUnit } from './units.js';

/** Names an item. One with no id can be named only by an object that the selection gave out. */
export interface ItemRef {
  readonly layer: Layer;
  readonly id: ItemId | undefined;
}

/** Offsets count UTF-16 units through all of an item's runs. An image counts as one. */
export interface TextPosition extends ItemRef {
  readonly offset: number;
  /** Whether it goes with the character before the offset or after it. The default is `after`. */
  readonly side?: Side;
}

export interface TextRange extends ItemRef {
  readonly start: number;
  readonly end: number;
}

/** The part of a view that puts its text on the page. */
interface TextPage {
  refresh(): void;
  edit(entry: TextEntry): Promise<void>;
  stopEditing(): void;
}

type TableName = string | number;

const indexes = is.oneOrList(wholeNumber(0), 2, 2);
const cellRange = is.record({}, { rows: indexes, columns: indexes });
const highlightStyle = is.record(
  {},
  { color: css.color, mark: is.oneOf(HIGHLIGHT_MARKS), label: is.string },
);
const givenOut = new WeakMap<object, TextEntry>();

function choice<Value>(name: string, choices: readonly Value[], value: Value): Value {
  return is.argument(name, () => is.oneOf(choices)(value) as Value);
}

/** The selection among a view's selectable text items. Every call sees every change so far. */
export class ViewSelection {
  readonly #editor: SelectionEditor;
  readonly #model: SelectionModel;
  readonly #page: TextPage;
  #limiter: Layer | ItemRef | null = null;
  #showCaret = false;

  /** @internal */
  constructor(editor: SelectionEditor, page: TextPage) {
    this.#editor = editor;
    this.#model = editor.model;
    this.#page = page;
  }

  get type(): 'none' | 'caret' | 'range' | 'cells' {
    const { selected } = this.#model;
    if (!selected || selected.cells) return selected ? 'cells' : 'none';
    return compare(selected.anchor, selected.focus) === 0 ? 'caret' : 'range';
  }

  /** The end that stays when the selection is extended. */
  get anchor(): Required<TextPosition> | null {
    return this.#publish(this.#model.selected?.anchor);
  }

  /** The end that moves. */
  get focus(): Required<TextPosition> | null {
    return this.#publish(this.#model.selected?.focus);
  }

  /** Where the focus is in the view, and which way the text beside it runs. */
  get caret(): { readonly rect: DOMRect; readonly direction: 'ltr' | 'rtl' } | null {
    const { focus } = this.#model.selected ?? {};
    if (!focus) return null;
    const direction = caretAt(focus.entry.flow, focus).rtl ? 'rtl' : 'ltr';
    return { rect: DOMRect.fromRect(rectOf(caretInView(focus))), direction };
  }

  /** Draws the caret, and lets the arrow keys move it. */
  get showCaret(): boolean {
    return this.#showCaret;
  }
  set showCaret(show: boolean) {
    this.#showCaret = Boolean(show);
    this.#page.refresh();
  }

  /** A layer, a group or a text item that the selection cannot leave. */
  get limiter(): Layer | ItemRef | null {
    return this.#limiter;
  }
  set limiter(limiter: Layer | ItemRef | null) {
    const { layer, id } =
      limiter instanceof Layer ? { layer: limiter, id: undefined } : (limiter ?? {});
    const node = limiter ? nodeOf(layer!) : undefined;
    if (id !== undefined) node!.items.keyOf(id);
    this.#limiter = limiter ?? null;
    this.#model.limiter = node && { layer: node, id };
  }

  /** What is selected of each item, in reading order. */
  get ranges(): TextRange[] {
    return this.#pieces.map(({ entry, start, end }) => this.#name(entry, { start, end }));
  }

  rangeOf(item: ItemRef): TextRange | null {
    const piece = this.#pieceOf(item);
    return piece ? this.#name(piece.entry, { start: piece.start, end: piece.end }) : null;
  }

  /** The boxes in the view around what is selected of an item, line by line. */
  rectsOf(item: ItemRef): DOMRect[] {
    const piece = this.#pieceOf(item);
    if (!piece) return [];
    const { flow, toView } = piece.entry;
    return boxesOf(flow, piece.start, piece.end).map((box) =>
      DOMRect.fromRect(rectOf(projectBox(toView, box))),
    );
  }

  /** The position in the text under a point of the view, or else in the nearest text. */
  positionAt(x: number, y: number): Required<TextPosition> | null {
    const point = is.argument('The point', () => ({ x: is.coordinate(x), y: is.coordinate(y) }));
    return this.#publish(this.#editor.positionAt(point));
  }

  /** As a click. With a unit it is as a double or triple click: `extend` keeps that unit selected. */
  select(position: TextPosition, unit: SelectionUnit = 'character'): void {
    this.#model.select(this.#resolve(position), choice('The unit', UNITS, unit));
  }

  /** Moves the focus as a shift-click or a drag does, and brings it into view. */
  extend(position: TextPosition): void {
    this.#model.extend(this.#resolve(position));
    this.#editor.reveal('focus');
  }

  setBaseAndExtent(anchor: TextPosition, focus: TextPosition): void {
    this.#model.selected = { anchor: this.#resolve(anchor), focus: this.#resolve(focus) };
  }

  /** As the DOM's `Selection.modify`. It brings the focus into view. */
  modify(alter: 'move' | 'extend', direction: Direction, granularity: Granularity): void {
    this.#editor.modify(
      choice('The alteration', ['move', 'extend'], alter) === 'extend',
      choice('The direction', DIRECTIONS, direction),
      choice('The granularity', GRANULARITIES, granularity),
    );
  }

  selectAll(): void {
    this.#model.selectAll();
  }

  clear(): void {
    this.#model.selected = undefined;
  }

  /** Selects a table, or some rows, columns or cells of it, and nothing else. */
  selectCells(table: TableName, range?: CellRange): void {
    this.#changeCells(table, range, (named) => named);
  }

  addCells(table: TableName, range?: CellRange): void {
    this.#changeCells(table, range, (named, selected) => named || selected);
  }

  removeCells(table: TableName, range?: CellRange): void {
    if (this.type === 'cells')
      this.#changeCells(table, range, (named, selected) => selected && !named);
  }

  /** Deselects the cells that are outside the range. */
  restrictCells(table: TableName, range?: CellRange): void {
    if (this.type === 'cells')
      this.#changeCells(table, range, (named, selected) => selected && named);
  }

  /** Scrolls the frames around the selection and, with `pan-zoom`, pans the view. */
  scrollIntoView(region: 'anchor' | 'focus' | 'all' = 'focus'): void {
    this.#editor.reveal(choice('The region', ['anchor', 'focus', 'all'] as const, region));
  }

  /** Runs `changes`, and fires at most one `selection-change`, after it. */
  batch<Result>(changes: () => Result): Result {
    return this.#model.batch(changes);
  }

  /** Takes the selected characters and images out of their items. An item that is left empty stays. */
  deleteFromDocument(): void {
    this.#editor.deleteText();
  }

  /** The item that the user is editing. */
  get editing(): ItemRef | null {
    const entry = this.#editor.edited;
    return entry && this.#model.allows(entry) ? this.#name(entry, {}) : null;
  }

  /**
   * Lets the user type in an editable item. Without an offset it keeps a selection that is in the item,
   * or else puts the caret at the end.
   *
   * @example
   * view.addEventListener('item-dblclick', ({ hit }) => view.selection.edit(hit));
   */
  async edit(item: ItemRef | TextPosition): Promise<void> {
    const entry = this.#entryOf(item);
    if (!entry?.item.editable || !this.#model.allows(entry))
      throw new RangeError(`The item ${is.show(item.id)} is not editable text of this view`);
    if ((item as TextPosition).offset !== undefined) this.select(item as TextPosition);
    await this.#page.edit(entry);
  }

  /** Ends the editing, as Escape does. */
  stopEditing(): void {
    this.#page.stopEditing();
  }

  /**
   * Marks some ranges, in place of any that had this name. They stay with their text as it is edited.
   *
   * @example
   * selection.setHighlight('spelling', [{ layer, id: 'note', start: 4, end: 9 }], { mark: 'wavy' });
   */
  setHighlight(name: string, ranges: Iterable<TextRange>, style: HighlightStyle = {}): void {
    const highlight: NamedHighlight = {
      style: is.argument('The style', () => highlightStyle(style)),
      ranges: new Map(),
    };
    for (const [entry, own] of Map.groupBy(ranges, (range) => this.#selectable(range))) {
      const { length } = entry.text;
      const checked = own.map(
        ({ start, end }) =>
          [
            start,
            checkOffset('The end', end, length, checkOffset('The start', start, length)),
          ] as const,
      );
      highlight.ranges.set(entry, checked);
    }
    this.#editor.highlights.set(name, highlight);
    this.#page.refresh();
  }

  /** The ranges of a highlight as they are now. One whose text or item has gone is left out. */
  getHighlight(name: string): TextRange[] {
    const ranges = this.#editor.highlights.get(name)?.ranges;
    return this.#model.texts.list.flatMap(
      (entry) => ranges?.get(entry)?.map(([start, end]) => this.#name(entry, { start, end })) ?? [],
    );
  }

  removeHighlight(name: string): void {
    if (this.#editor.highlights.delete(name)) this.#page.refresh();
  }

  /** The text, with a line break between items, and cells as a spreadsheet pastes them. */
  toString(): string {
    const pieces = this.#pieces;
    const withinItem = pieces.length === 1 && this.type === 'range';
    return withinItem
      ? textOfPiece(pieces[0]!)
      : toPlainText(blocksOf(pieces, this.#model.texts.list));
  }

  /** What copying puts on the clipboard as HTML. */
  toHTML(): string {
    return toHtml(blocksOf(this.#pieces, this.#model.texts.list));
  }

  get #pieces(): Piece[] {
    return this.type === 'caret' ? [] : this.#model.pieces;
  }

  #pieceOf(item: ItemRef): Piece | undefined {
    const entry = this.#entryOf(item);
    return this.#pieces.find((piece) => piece.entry === entry);
  }

  #changeCells(
    table: TableName,
    range: CellRange = {},
    chosen: (named: boolean, selected: boolean) => boolean,
  ): void {
    const checked: CellRange = is.argument('The range', () => cellRange(range));
    if (!this.#model.texts.list.some((entry) => inRange(entry, table, {})))
      throw new RangeError(`The view has no table named ${is.show(table)}`);
    this.#model.selectCells((entry, selected) => chosen(inRange(entry, table, checked), selected));
  }

  #entryOf(item: ItemRef): TextEntry | undefined {
    if (!is.isRecord(item)) throw new TypeError(`Expected a layer and an id, not ${is.show(item)}`);
    const node = nodeOf(item.layer);
    const leaf =
      item.id === undefined
        ? givenOut.get(item)?.node
        : this.#editor.host.changes.currentItem(node, item.id);
    return this.#model.texts.entryOf(leaf);
  }

  #selectable(item: ItemRef): TextEntry {
    const entry = this.#entryOf(item);
    if (!entry)
      throw new RangeError(`The item ${is.show(item.id)} is not selectable text of this view`);
    return entry;
  }

  #resolve(position: TextPosition): Position {
    const entry = this.#selectable(position);
    const offset = checkOffset('The offset', position.offset, entry.text.length);
    return onBoundary({
      entry,
      offset,
      side: choice('The side', ['before', 'after'] as const, position.side ?? 'after'),
    });
  }

  #publish(position: Position | undefined): Required<TextPosition> | null {
    return position
      ? this.#name(position.entry, { offset: position.offset, side: position.side })
      : null;
  }

  #name<More>(entry: TextEntry, more: More): ItemRef & More {
    const layer = layerOf(this.#editor.host.changes.nodes.get(entry.layer.id)!);
    const named = { layer, id: entry.node.primitive.id, ...more };
    givenOut.set(named, entry);
    return named;
  }
}
