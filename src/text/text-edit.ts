/** A change of a text as a value, so that positions can follow it and it can be undone. */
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
  readonly from: number;
  readonly to: number;
  readonly insert: string;

  constructor(from: number, to: number, insert: string) {
    this.from = from;
    this.to = to;
    this.insert = insert;
  }

  /** The text after the edit. */
  apply(text: string): string {
    return text.slice(0, this.from) + this.insert + text.slice(this.to);
  }

  /**
   * Where an offset is after the edit. One that is inside the replaced text, or just where text is
   * inserted, goes to the given side of the new text.
   */
  map(offset: number, side: Side = 'after'): number {
    const { from, to, insert } = this;
    if (offset < from || (offset === from && from < to)) return offset;
    if (offset > to || (offset === to && from < to)) return offset - to + from + insert.length;
    return side === 'before' ? from : from + insert.length;
  }

  /** The edit that undoes this one. `text` is the text before it. */
  invert(text: string): TextEdit {
    const { from, to, insert } = this;
    return new TextEdit(from, from + insert.length, text.slice(from, to));
  }
}

export type Offsets = readonly [start: number, end: number];

/** A range does not take in what is inserted at its ends. An empty one goes after it. */
export function mapRange([start, end]: Offsets, edit: TextEdit): Offsets {
  const mapped = edit.map(start);
  return [mapped, Math.max(mapped, edit.map(end, 'before'))];
}

/**
 * The smallest edit that makes one text of another. Repeated letters leave its place open, so a caller
 * who knows a range that was replaced passes that, and the edit covers it.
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
