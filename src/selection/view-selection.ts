/**
 * The public API of `view.selection`. It checks arguments, and converts between the public
 * `{ layer, id }` references and the internal `TextEntry` objects.
 */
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
import { compare, onBoundary, type TextSpan, type Position } from './position.js';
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

/**
 * Identifies an item. An item with no id can be identified only by an object that the selection
 * returned.
 */
export interface ItemRef {
  readonly layer: Layer;
  readonly id: ItemId | undefined;
}

/** A position between two characters of a text item. */
export interface TextPosition extends ItemRef {
  /** The offset in UTF-16 code units, through all of the item's runs. An image counts as one. */
  readonly offset: number;
  /**
   * Whether the position belongs to the character before the offset or the one after it. The
   * default is `after`.
   */
  readonly side?: Side;
}

export interface TextRange extends ItemRef {
  readonly start: number;
  readonly end: number;
}

/** The part of a view that keeps the DOM copy of its text, and starts and stops editing. */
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

/** The selection among a view's selectable text items. Every call sees all earlier changes. */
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

  /** What is selected: nothing, a caret, a range of text, or table cells. */
  get type(): 'none' | 'caret' | 'range' | 'cells' {
    const { selected } = this.#model;
    if (!selected || selected.cells) return selected ? 'cells' : 'none';
    return compare(selected.anchor, selected.focus) === 0 ? 'caret' : 'range';
  }

  /** The end of the selection that stays in place when it is extended. */
  get anchor(): Required<TextPosition> | null {
    return this.#publish(this.#model.selected?.anchor);
  }

  /** The end of the selection that moves when it is extended. */
  get focus(): Required<TextPosition> | null {
    return this.#publish(this.#model.selected?.focus);
  }

  /** The caret's rectangle in the view at the focus, and the direction of the text there. */
  get caret(): { readonly rect: DOMRect; readonly direction: 'ltr' | 'rtl' } | null {
    const { focus } = this.#model.selected ?? {};
    if (!focus) return null;
    const direction = caretAt(focus.entry.flow, focus).rtl ? 'rtl' : 'ltr';
    return { rect: DOMRect.fromRect(rectOf(caretInView(focus))), direction };
  }

  /** Whether to draw the caret and let the arrow keys move it. The default is false. */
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

  /** The selected range of each item, in reading order. */
  get ranges(): TextRange[] {
    return this.#pieces.map(({ entry, start, end }) => this.#name(entry, { start, end }));
  }

  /** Returns the selected range of an item, or null if the selection does not include the item. */
  rangeOf(item: ItemRef): TextRange | null {
    const piece = this.#pieceOf(item);
    return piece ? this.#name(piece.entry, { start: piece.start, end: piece.end }) : null;
  }

  /** Returns the rectangles in the view around an item's selected text, line by line. */
  rectsOf(item: ItemRef): DOMRect[] {
    const piece = this.#pieceOf(item);
    if (!piece) return [];
    const { flow, toView } = piece.entry;
    return boxesOf(flow, piece.start, piece.end).map((box) =>
      DOMRect.fromRect(rectOf(projectBox(toView, box))),
    );
  }

  /**
   * Returns the position under a point of the view, or else the closest one in the nearest text.
   */
  positionAt(x: number, y: number): Required<TextPosition> | null {
    const point = is.argument('The point', () => ({ x: is.coordinate(x), y: is.coordinate(y) }));
    return this.#publish(this.#editor.positionAt(point));
  }

  /**
   * Places the caret as a click does. With a larger `unit`, selects that unit as a double or triple
   * click does, and `extend` then keeps it selected.
   */
  select(position: TextPosition, unit: SelectionUnit = 'character'): void {
    this.#model.select(this.#resolve(position), choice('The unit', UNITS, unit));
  }

  /** Moves the focus as a shift-click or a drag does, and brings it into view. */
  extend(position: TextPosition): void {
    this.#model.extend(this.#resolve(position));
    this.#editor.reveal('focus');
  }

  /** Selects the text from `anchor` to `focus`, which may be in different items. */
  setBaseAndExtent(anchor: TextPosition, focus: TextPosition): void {
    this.#model.selected = { anchor: this.#resolve(anchor), focus: this.#resolve(focus) };
  }

  /** Moves or extends the selection like the DOM's `Selection.modify`, and reveals the focus. */
  modify(alter: 'move' | 'extend', direction: Direction, granularity: Granularity): void {
    this.#editor.modify(
      choice('The alteration', ['move', 'extend'], alter) === 'extend',
      choice('The direction', DIRECTIONS, direction),
      choice('The granularity', GRANULARITIES, granularity),
    );
  }

  /** Selects all of the selectable text, within `limiter` if that is set. */
  selectAll(): void {
    this.#model.selectAll();
  }

  /** Removes the selection or the caret. */
  clear(): void {
    this.#model.selected = undefined;
  }

  /** Selects a table, or some rows, columns or cells of it, and nothing else. */
  selectCells(table: TableName, range?: CellRange): void {
    this.#changeCells(table, range, (named) => named);
  }

  /** Adds a table, or some rows, columns or cells of it, to the selected cells. */
  addCells(table: TableName, range?: CellRange): void {
    this.#changeCells(table, range, (named, selected) => named || selected);
  }

  /** Deselects the cells that are in the range, which by default is the whole table. */
  removeCells(table: TableName, range?: CellRange): void {
    if (this.type === 'cells')
      this.#changeCells(table, range, (named, selected) => selected && !named);
  }

  /** Deselects the cells that are outside the range. */
  restrictCells(table: TableName, range?: CellRange): void {
    if (this.type === 'cells')
      this.#changeCells(table, range, (named, selected) => selected && named);
  }

  /**
   * Reveals the selection by scrolling its scroll frames and, with `pan-zoom`, panning the view.
   */
  scrollIntoView(region: 'anchor' | 'focus' | 'all' = 'focus'): void {
    this.#editor.reveal(choice('The region', ['anchor', 'focus', 'all'] as const, region));
  }

  /** Runs `sceneState`, and fires at most one `selection-change`, after it. */
  batch<Result>(changes: () => Result): Result {
    return this.#model.batch(changes);
  }

  /**
   * Deletes the selected characters and images from their items. An emptied item is not removed.
   */
  deleteFromDocument(): void {
    this.#editor.deleteText();
  }

  /** The item that the user is editing. */
  get editing(): ItemRef | null {
    const entry = this.#editor.edited;
    return entry && this.#model.allows(entry) ? this.#name(entry, {}) : null;
  }

  /**
   * Lets the user type in an editable item. Without an offset, it keeps a selection that is in the
   * item, or else puts the caret at the end.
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
   * Highlights some ranges, replacing any highlight with the same name. The ranges follow their
   * text as it is edited.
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

  /** Returns a highlight's current ranges, without those whose text or item has been removed. */
  getHighlight(name: string): TextRange[] {
    const ranges = this.#editor.highlights.get(name)?.ranges;
    return this.#model.texts.list.flatMap(
      (entry) => ranges?.get(entry)?.map(([start, end]) => this.#name(entry, { start, end })) ?? [],
    );
  }

  /** Removes the highlight with this name, if there is one. */
  removeHighlight(name: string): void {
    if (this.#editor.highlights.delete(name)) this.#page.refresh();
  }

  /** Returns the selected text, with a line break between items and a tab between cells. */
  toString(): string {
    const pieces = this.#pieces;
    const withinItem = pieces.length === 1 && this.type === 'range';
    return withinItem
      ? textOfPiece(pieces[0]!)
      : toPlainText(blocksOf(pieces, this.#model.texts.list));
  }

  /** Returns the HTML that copying the selection puts on the clipboard. */
  toHTML(): string {
    return toHtml(blocksOf(this.#pieces, this.#model.texts.list));
  }

  get #pieces(): TextSpan[] {
    return this.type === 'caret' ? [] : this.#model.pieces;
  }

  #pieceOf(item: ItemRef): TextSpan | undefined {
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
        : this.#editor.host.sceneState.currentItem(node, item.id);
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
    const layer = layerOf(this.#editor.host.sceneState.nodes.get(entry.layer.id)!);
    const named = { layer, id: entry.node.primitive.id, ...more };
    givenOut.set(named, entry);
    return named;
  }
}
