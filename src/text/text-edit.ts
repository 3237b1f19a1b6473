/** Represents a text edit as a value, so that it can be inverted and can map offsets. */
import type { Side } from './carets.js';

/**
 * Replaces the characters between two offsets.
 *
 * @example
 * const edit = new TextEdit(0, 0, 'a');
 * edit.apply('aab'); // 'aaab'
 * edit.map(2); // 3
 * edit.invert('aab').apply('aaab'); // 'aab'
 */
export class TextEdit {
  /** The offset at which the replaced text starts, in UTF-16 units. */
  readonly from: number;
  /** The offset just after the replaced text. It equals `from` for a pure insertion. */
  readonly to: number;
  /** The text that replaces the range. */
  readonly insert: string;

  constructor(from: number, to: number, insert: string) {
    this.from = from;
    this.to = to;
    this.insert = insert;
  }

  /** Returns `text` with the edit applied. */
  apply(text: string): string {
    return text.slice(0, this.from) + this.insert + text.slice(this.to);
  }

  /**
   * Returns where an offset is after the edit. An offset inside the replaced text, or exactly at an
   * insertion, goes to the given side of the new text.
   */
  map(offset: number, side: Side = 'after'): number {
    const { from, to, insert } = this;
    if (offset < from || (offset === from && from < to)) return offset;
    if (offset > to || (offset === to && from < to)) return offset - to + from + insert.length;
    return side === 'before' ? from : from + insert.length;
  }

  /** Returns the edit that undoes this one. `text` is the text before this edit. */
  invert(text: string): TextEdit {
    const { from, to, insert } = this;
    return new TextEdit(from, from + insert.length, text.slice(from, to));
  }
}

export type Offsets = readonly [start: number, end: number];

/**
 * Maps a range through an edit. Text that is inserted at either end stays outside the range, and an
 * empty range moves to after the inserted text.
 */
export function mapRange([start, end]: Offsets, edit: TextEdit): Offsets {
  const mapped = edit.map(start);
  return [mapped, Math.max(mapped, edit.map(end, 'before'))];
}

/**
 * Returns the smallest edit that turns `before` into `after`. Repeated letters make its position
 * ambiguous, so a caller that knows which range was replaced passes it as `covered`, and the edit
 * then includes that range.
 */
export function editBetween(before: string, after: string, covered?: Offsets): TextEdit {
  const [start, end] = covered ?? [Infinity, 0];
  const shorter = Math.min(before.length, after.length);
  const splitsPair = (offset: number): boolean => before.codePointAt(offset - 1)! > 0xffff;
  let from = 0;
  while (from < Math.min(shorter, start) && before[from] === after[from]) from++;
  if (splitsPair(from)) from--;
  let kept = 0;
  const most = Math.min(shorter - from, before.length - end);
  while (kept < most && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  if (splitsPair(before.length - kept)) kept--;
  return new TextEdit(from, before.length - kept, after.slice(from, after.length - kept));
}
