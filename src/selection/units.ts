/** Finds the character, word, line or paragraph around a position. */
import { lineIndexAt } from '../text/carets.js';
import { segmentsOf } from '../text/segments.js';
import { keepsLineBreaks } from '../text/text-item.js';
import type { Position, Span } from './position.js';

export const UNITS = ['character', 'word', 'line', 'paragraph'] as const;

export type SelectionUnit = (typeof UNITS)[number];

function offsetsAround(position: Position, unit: SelectionUnit): [number, number] {
  const { entry, offset, side } = position;
  const { text } = entry;
  if (unit === 'line') {
    const { start, end } = entry.flow.lines[lineIndexAt(entry.flow, position)]!;
    return [start, end];
  }
  if (unit === 'paragraph') {
    if (!keepsLineBreaks(entry.item)) return [0, text.length];
    const before = text.slice(0, offset);
    return [
      Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1,
      offset + text.slice(offset).search(/[\r\n]|$/),
    ];
  }
  const at = Math.min(text.length - 1, side === 'before' ? Math.max(0, offset - 1) : offset);
  const word = segmentsOf(text, 'word').containing(at);
  return word ? [word.index, word.index + word.segment.length] : [offset, offset];
}

export function unitAround(position: Position, unit: SelectionUnit): Span {
  if (unit === 'character') return [position, position];
  const [start, end] = offsetsAround(position, unit);
  const { entry } = position;
  return [
    { entry, offset: start, side: 'after' },
    { entry, offset: end, side: end > start ? 'before' : 'after' },
  ];
}
