/** Keeps the browser's selection and the view's selection in sync, in both directions. */
import { compare, endOf, inOrder, startOf, type Position } from '../position.js';
import type { SelectionEditor } from '../selection-editor.js';
import type { Mirror } from './mirror.js';
import type { Boundary } from './text-copy.js';

/** The start and end boundary points of a DOM range. */
type Ends = readonly [Boundary, Boundary];

function sameEnds(a: Ends | undefined, b: Ends | undefined): boolean {
  return a && b
    ? a.every(([node, offset], at) => node === b[at]![0] && offset === b[at]![1])
    : a === b;
}

/**
 * Returns the ends of the browser's selection if it is wholly inside `element`, which is in a
 * shadow tree.
 */
export function selectedEnds(element: Element): Ends | undefined {
  const root = element.getRootNode() as ShadowRoot & { getSelection?(): Selection | null };
  const selection = element.ownerDocument.getSelection();
  let range: AbstractRange | undefined;
  try {
    [range] = selection?.getComposedRanges({ shadowRoots: [root] }) ?? [];
  } catch {
    // Before `getComposedRanges` was standard, each engine had its own way into a shadow tree.
    const own = root.getSelection?.() ?? selection;
    range = own?.rangeCount ? own.getRangeAt(0) : undefined;
  }
  if (!range || !element.contains(range.startContainer) || !element.contains(range.endContainer))
    return undefined;
  return [
    [range.startContainer, range.startOffset],
    [range.endContainer, range.endOffset],
  ];
}

export class NativeSelection {
  readonly #editor: SelectionEditor;
  readonly #mirror: Mirror;
  /** The ends of the browser's selection in the mirror, as they were last read. */
  #seen: Ends | undefined;
  /** The ends of the view's selection, as of the last sync with the browser's. */
  #shown: Ends | undefined;

  constructor(editor: SelectionEditor, mirror: Mirror) {
    this.#editor = editor;
    this.#mirror = mirror;
  }

  /** Whether the browser's selection is in this view. */
  get isOurs(): boolean {
    return this.#read() !== undefined;
  }

  /** Copies the view's selection to the browser, if it has changed or the DOM was `rebuilt`. */
  write(rebuilt: boolean): void {
    const ends = this.#wanted();
    if (!rebuilt && sameEnds(ends, this.#shown)) return;
    const { selected } = this.#editor.model;
    if (ends) {
      const [anchor, focus] =
        compare(selected!.anchor, selected!.focus) <= 0 ? ends : ends.toReversed();
      this.#selection?.setBaseAndExtent(...anchor, ...focus);
    } else if (this.isOurs) {
      this.#selection!.removeAllRanges();
    }
    [this.#shown, this.#seen] = [ends, this.#read()];
  }

  /**
   * Copies the browser's selection to the view, after find in page, a touch or a screen reader has
   * changed it. A selection elsewhere on the page clears the view's.
   */
  adopt(): void {
    const { model } = this.#editor;
    const ends = this.#read();
    if (sameEnds(ends, this.#seen)) return;
    const before = this.#seen;
    const collapsed = ends?.[0][0] === ends?.[1][0] && ends?.[0][1] === ends?.[1][1];
    const start = ends && this.#positionOf(ends[0], false);
    const end = collapsed ? start : ends && this.#positionOf(ends[1], true);
    const [anchor, focus] = this.#selection?.direction === 'backward' ? [end, start] : [start, end];
    this.#seen = ends;
    model.batch(() => {
      model.selected = anchor && focus && { anchor, focus };
      const kept = model.selected;
      // If the limiter clamped the selection, the next `write()` clamps the browser's too. A
      // selection that is wholly outside the limiter is left to the browser.
      this.#shown =
        !kept || (kept.anchor === anchor && kept.focus === focus) ? this.#wanted() : undefined;
      if (!kept || collapsed) return;
      // Find in page may have scrolled to the match already.
      this.#mirror.followScrolling();
      const extended = before?.some(
        ([node, offset], at) => node === ends![at]![0] && offset === ends![at]![1],
      );
      this.#editor.reveal(extended ? 'focus' : 'all');
    });
  }

  get #selection(): Selection | null {
    return this.#mirror.element.ownerDocument.getSelection();
  }

  #wanted(): Ends | undefined {
    const { selected } = this.#editor.model;
    if (!selected) return undefined;
    const { anchor, focus, cells } = selected;
    const span = cells ? [startOf(cells[0]!), endOf(cells.at(-1)!)] : inOrder(anchor, focus);
    const [start, end] = span.map(({ entry, offset }) =>
      this.#mirror.copies.get(entry)?.boundaryAt(offset),
    );
    return start && end && [start, end];
  }

  #read(): Ends | undefined {
    return selectedEnds(this.#mirror.element);
  }

  #positionOf(boundary: Boundary, isEnd: boolean): Position | undefined {
    const copies = [...this.#mirror.copies.values()].filter(({ entry }) => entry.index >= 0);
    const inside = copies.find(({ element }) => element.contains(boundary[0]));
    if (inside) return inside.positionOf(boundary, isEnd);
    const range = this.#mirror.element.ownerDocument.createRange();
    range.setStart(...boundary);
    const copy = isEnd
      ? copies.findLast(({ element }) => range.comparePoint(element, 0) < 0)
      : copies.find(({ element }) => range.comparePoint(element, 0) >= 0);
    return copy && (isEnd ? endOf : startOf)(copy.entry);
  }
}
