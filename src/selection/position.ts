/** Positions between the characters of selectable items, and helpers that compare them. */
import { endOfSegment, segmentsOf, snapBack } from '../text/segments.js';
import type { Side } from '../text/carets.js';
import type { TextEntry } from './selectable-texts.js';

export interface Position {
  readonly entry: TextEntry;
  readonly offset: number;
  readonly side: Side;
}

export type Span = readonly [start: Position, end: Position];

/** The selected part of one item. */
export interface TextSpan {
  readonly entry: TextEntry;
  readonly start: number;
  readonly end: number;
}

export const startOf = (entry: TextEntry): Position => ({ entry, offset: 0, side: 'after' });
export const endOf = (entry: TextEntry): Position => ({
  entry,
  offset: entry.text.length,
  side: 'before',
});

export function compare(a: Position, b: Position): number {
  return a.entry.index - b.entry.index || a.offset - b.offset;
}

export function inOrder(a: Position, b: Position): Span {
  return compare(a, b) <= 0 ? [a, b] : [b, a];
}

export function samePosition(a: Position | undefined, b: Position | undefined): boolean {
  return a?.entry === b?.entry && a?.offset === b?.offset && a?.side === b?.side;
}

/** Snaps a position inside a grapheme to the grapheme's start, or with `forward` to its end. */
export function onBoundary(position: Position, forward = false): Position {
  const { text } = position.entry;
  const graphemes = segmentsOf(text, 'grapheme');
  const given = Math.min(position.offset, text.length);
  const start = snapBack(graphemes, given);
  return { ...position, offset: forward && start < given ? endOfSegment(graphemes, start) : start };
}
