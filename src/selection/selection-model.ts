/**
 * The state of a view's selection: the text from an anchor to a focus, or some table cells. It
 * follows edits to the items, stays inside its limiter, and reports each batch of changes once.
 */
import { lineageOf } from '../display-list/tree/spaces.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import type { ItemId } from '../scene/display-item.js';
import type { SceneState } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import { mapRange, type TextEdit } from '../text/text-edit.js';
import { blockBetween } from './cells.js';
import type { Column, Neighbour } from './moves.js';
import {
  compare,
  endOf,
  inOrder,
  onBoundary,
  samePosition,
  startOf,
  type TextSpan,
  type Position,
  type Span,
} from './position.js';
import { SelectableTexts, type TextEntry } from './selectable-texts.js';
import { unitAround, type SelectionUnit } from './units.js';

export interface Selected {
  readonly anchor: Position;
  readonly focus: Position;
  /** If this is set, these cells are selected instead of the text from the anchor to the focus. */
  readonly cells?: readonly TextEntry[];
  /**
   * The word, line or paragraph that a multiple click selected. It stays selected while the
   * selection is extended, and the focus then moves by the same unit.
   */
  readonly sticky?: { readonly span: Span; readonly unit: SelectionUnit };
  readonly column?: Column;
}

export interface Limiter {
  readonly layer: LayerNode;
  /** The id of a text item, or of a group in the layer. */
  readonly id: ItemId | undefined;
}

function sameSelection(a: Selected | undefined, b: Selected | undefined): boolean {
  return (
    samePosition(a?.anchor, b?.anchor) &&
    samePosition(a?.focus, b?.focus) &&
    a?.cells?.length === b?.cells?.length &&
    (a?.cells ?? []).every((cell, index) => cell === b!.cells![index])
  );
}

export function isInside({ layer }: TextEntry, id: number): boolean {
  for (let each: typeof layer | undefined = layer; each; each = each.parent)
    if (each.id === id) return true;
  return false;
}

export class SelectionModel {
  readonly texts: SelectableTexts;
  readonly #changed: () => void;
  #selected: Selected | undefined;
  /** Whether an edit has moved the anchor or the focus, which may now be inside a grapheme. */
  #edited = false;
  #notified: Selected | undefined;
  #batches = 0;
  #limiter: Limiter | undefined;
  #scope:
    { readonly all: readonly TextEntry[]; readonly entries: readonly TextEntry[] } | undefined;

  constructor(sceneState: SceneState, changed: () => void) {
    this.texts = new SelectableTexts(sceneState);
    this.#changed = changed;
    this.texts.onEdit((entry, { edit }) => this.#follow(entry, edit));
    const tellSoon = oncePerMicrotask(() => this.#tell());
    this.texts.note(sceneState.snapshot());
    sceneState.listen({
      committed: (update): void => {
        this.texts.note(update);
        if (this.#selected || this.#notified) tellSoon();
      },
    });
  }

  get limiter(): Limiter | undefined {
    return this.#limiter;
  }
  set limiter(limiter: Limiter | undefined) {
    this.#limiter = limiter;
    this.#scope = undefined;
    this.#tell();
  }

  /** The items that the limiter allows. They are consecutive in the reading order. */
  get scope(): readonly TextEntry[] {
    const [all, limiter] = [this.texts.list, this.#limiter];
    if (!limiter) return all;
    const allowed = (entry: TextEntry): boolean =>
      limiter.id === undefined
        ? isInside(entry, limiter.layer.id)
        : entry.layer.id === limiter.layer.id &&
          lineageOf(entry.node).some(({ primitive }) => primitive.id === limiter.id);
    if (this.#scope?.all !== all) this.#scope = { all, entries: all.filter(allowed) };
    return this.#scope.entries;
  }

  readonly neighbour: Neighbour = (entry, forward) => {
    const { scope } = this;
    return scope[entry.index - scope[0]!.index + (forward ? 1 : -1)];
  };

  allows(entry: TextEntry): boolean {
    const { scope } = this;
    return scope[entry.index - (scope[0]?.index ?? 0)] === entry;
  }

  /** The current selection, adjusted for every edit so far. */
  get selected(): Selected | undefined {
    if (!this.#selected || !this.texts.list) return undefined;
    const { anchor, focus, cells } = this.#selected;
    const [movedAnchor, movedFocus] = [anchor, focus].map((end) =>
      end.entry.index < 0 ? undefined : this.#edited ? onBoundary(end) : end,
    );
    this.#edited = false;
    const unmoved = movedAnchor === anchor && movedFocus === focus;
    const [first, second] = cells?.length ? [startOf(cells[0]!), endOf(cells.at(-1)!)] : [];
    const kept = {
      anchor: movedAnchor ?? movedFocus ?? first!,
      focus: movedFocus ?? movedAnchor ?? second!,
      cells,
    };
    this.setSilently(unmoved ? this.#selected : kept.anchor && kept);
    return this.#selected;
  }

  set selected(selected: Selected | undefined) {
    this.setSilently(selected);
    this.#tell();
  }

  /**
   * The selected part of each item, in reading order. It is empty if the selection only touches the
   * item's edge.
   */
  get pieces(): TextSpan[] {
    const { selected } = this;
    if (!selected) return [];
    if (selected.cells)
      return selected.cells.map((entry) => ({ entry, start: 0, end: entry.text.length }));
    const [from, to] = inOrder(selected.anchor, selected.focus);
    return this.texts.list.slice(from.entry.index, to.entry.index + 1).map((entry) => ({
      entry,
      start: entry === from.entry ? from.offset : 0,
      end: entry === to.entry ? to.offset : entry.text.length,
    }));
  }

  /** Selects the unit at a position, and keeps that selected through `extend`. */
  select(position: Position, unit: SelectionUnit): void {
    const span = unitAround(position, unit);
    this.selected = {
      anchor: span[0],
      focus: span[1],
      sticky: unit === 'character' ? undefined : { span, unit },
    };
  }

  /**
   * Moves the focus. If it is in another cell of the anchor's table, selects the block of cells.
   */
  extend(to: Position): void {
    const { anchor = to, sticky } = this.selected ?? {};
    const cells = blockBetween(this.scope, anchor.entry, to.entry);
    if (cells || !sticky) {
      this.selected = { anchor, focus: to, cells, sticky };
      return;
    }
    const [[start, end], [from, until]] = [sticky.span, unitAround(to, sticky.unit)];
    this.selected =
      compare(from, start) < 0
        ? { anchor: end, focus: from, sticky }
        : { anchor: start, focus: compare(until, end) > 0 ? until : end, sticky };
  }

  selectAll(): void {
    const { scope } = this;
    this.selected = scope[0] && { anchor: startOf(scope[0]), focus: endOf(scope.at(-1)!) };
  }

  selectCells(chosen: (entry: TextEntry, selected: boolean) => boolean): void {
    const before = new Set(this.selected?.cells);
    const cells = this.scope.filter((entry) => chosen(entry, before.has(entry)));
    this.selected = cells[0] && { anchor: startOf(cells[0]), focus: endOf(cells.at(-1)!), cells };
  }

  batch<Result>(changes: () => Result): Result {
    this.#batches++;
    try {
      return changes();
    } finally {
      this.#batches--;
      this.#tell();
    }
  }

  /**
   * Sets the selection, clamped to the limiter. It does not report the change, which is left to the
   * next notification.
   */
  setSilently(given: Selected | undefined): void {
    const { scope } = this;
    this.#selected = undefined;
    if (!given || !scope[0]) return;
    const [first, last] = [startOf(scope[0]), endOf(scope.at(-1)!)];
    const cells = given.cells?.filter(
      (entry) => scope[entry.index - first.entry.index] === entry && entry.item.cell,
    );
    const [from, to] = inOrder(given.anchor, given.focus);
    if (cells ? cells.length === 0 : compare(to, first) < 0 || compare(from, last) > 0) return;
    const [anchor, focus] = [given.anchor, given.focus].map((end) =>
      compare(end, first) < 0 ? first : compare(end, last) > 0 ? last : end,
    ) as [Position, Position];
    this.#selected = { ...given, anchor, focus, cells };
  }

  #follow(entry: TextEntry, edit: TextEdit): void {
    if (!this.#selected) return;
    const { anchor, focus, cells } = this.#selected;
    const [from, to] = inOrder(anchor, focus);
    if (from.entry !== entry && to.entry !== entry) return;
    const [start, end] = mapRange(
      [from.entry === entry ? from.offset : -1, to.entry === entry ? to.offset : Infinity],
      edit,
    );
    const moved = (each: Position): Position =>
      each.entry === entry ? { ...each, offset: each === from ? start : end } : each;
    this.#selected = { anchor: moved(anchor), focus: moved(focus), cells };
    this.#edited = true;
  }

  #tell(): void {
    if (this.#batches > 0) return;
    const { selected } = this;
    if (sameSelection(selected, this.#notified)) return;
    this.#notified = selected;
    this.#changed();
  }
}
