/** Moves a position by a character, a word or a line. No move lands inside a grapheme. */
import type { Point } from '../geometry/box.js';
import { projectPoint } from '../geometry/projection.js';
import { pointBehind } from '../scene/query/hit-test.js';
import { caretAt, fragmentAt, lineIndexAt, spotInLine } from '../text/carets.js';
import { hasWidth, type Fragment, type Line } from '../text/fragments.js';
import { endOfSegment, segmentsOf, snapBack } from '../text/segments.js';
import { keepsLineBreaks, keepsSpaces } from '../text/text-item.js';
import { endOf, startOf, type Position } from './position.js';
import type { TextEntry } from './selectable-texts.js';

/** Returns the item after or before `entry`, if the selection is allowed to go there. */
export type Neighbour = (entry: TextEntry, forward: boolean) => TextEntry | undefined;

const arrived = (entry: TextEntry, offset: number, forward: boolean): Position => ({
  entry,
  offset,
  side: forward ? 'before' : 'after',
});

/** Returns the next grapheme boundary. A run of spaces that collapses counts as one step. */
function nextBoundary({ text, item }: TextEntry, from: number, forward: boolean): number {
  const graphemes = segmentsOf(text, 'grapheme');
  const space = keepsLineBreaks(item) ? /^[ \t]{2}$/ : /^[ \t\r\n]{2}$/;
  let offset = from;
  do offset = forward ? endOfSegment(graphemes, offset) : snapBack(graphemes, offset - 1);
  while (!keepsSpaces(item) && offset > 0 && space.test(text.slice(offset - 1, offset + 1)));
  return offset;
}

function atEdge({ entry, offset }: Position, forward: boolean): boolean {
  return offset === (forward ? entry.text.length : 0);
}

function across(from: Position, forward: boolean, neighbour: Neighbour): Position {
  const next = neighbour(from.entry, forward);
  return next ? (forward ? startOf : endOf)(next) : from;
}

export function byCharacter(from: Position, forward: boolean, neighbour: Neighbour): Position {
  if (atEdge(from, forward)) return across(from, forward, neighbour);
  return arrived(from.entry, nextBoundary(from.entry, from.offset, forward), forward);
}

/** Moves to the end of the next word, or to the start of the one before. */
export function byWord(given: Position, forward: boolean, neighbour: Neighbour): Position {
  const { entry, ...from } = atEdge(given, forward) ? across(given, forward, neighbour) : given;
  const words = segmentsOf(entry.text, 'word');
  let { offset } = from;
  for (let word; (word = words.containing(forward ? offset : offset - 1));) {
    offset = word.index + (forward ? word.segment.length : 0);
    if (/[^\s\p{P}]/u.test(word.segment)) break;
  }
  return arrived(entry, offset, forward);
}

/** Returns the line above or below a position, which may be in the neighbouring item. */
function lineBeside(
  from: Position,
  forward: boolean,
  neighbour: Neighbour,
): [TextEntry, Line] | undefined {
  const { flow } = from.entry;
  const line = flow.lines[lineIndexAt(flow, from) + (forward ? 1 : -1)];
  const entry = line ? from.entry : neighbour(from.entry, forward);
  return entry && [entry, line ?? entry.flow.lines.at(forward ? 0 : -1)!];
}

/**
 * The point, in an item's text, where a series of vertical moves began. Those moves keep to its
 * horizontal position.
 */
export interface Column extends Point {
  readonly entry: TextEntry;
}

export function columnOf(position: Position): Column {
  const { minX, minY, maxY } = caretAt(position.entry.flow, position);
  return { entry: position.entry, x: minX, y: (minY + maxY) / 2 };
}

export function byLine(
  from: Position,
  forward: boolean,
  neighbour: Neighbour,
  column: Column,
): Position {
  const [entry, line] = lineBeside(from, forward, neighbour) ?? [];
  if (!entry || !line) return (forward ? endOf : startOf)(from.entry);
  const inView = projectPoint(column.entry.toView, column);
  const { x } = (entry !== column.entry && inView && pointBehind(entry.toView, inView)) || column;
  return { entry, ...spotInLine(entry.flow, line, x) };
}

/** Moves one grapheme left or right on the screen, whatever the direction of the text there. */
export function sideways(from: Position, right: boolean, neighbour: Neighbour): Position {
  const { entry } = from;
  const line = entry.flow.lines[lineIndexAt(entry.flow, from)]!;
  const inTravelOrder = ({ fragments }: Line): Fragment[] =>
    fragments.filter(hasWidth).sort((a, b) => (right ? a.x - b.x : b.x - a.x));
  const entrance = ({ start, end, rtl }: Fragment, within: Line): number =>
    right !== rtl ? start : Math.min(end, within.end);

  const row = inTravelOrder(line);
  const current = fragmentAt({ ...line, fragments: line.fragments.filter(hasWidth) }, from);
  for (const fragment of current ? row.slice(row.indexOf(current)) : []) {
    const [forward, end] = [right !== fragment.rtl, Math.min(fragment.end, line.end)];
    const offset =
      fragment === current
        ? Math.max(fragment.start, Math.min(end, from.offset))
        : entrance(fragment, line);
    if (forward ? offset >= end : offset <= fragment.start) continue;
    return arrived(entry, nextBoundary(entry, offset, forward), forward);
  }
  const [next, nextLine] = lineBeside(from, right !== entry.flow.rtl, neighbour) ?? [];
  if (!next || !nextLine) return from;
  const [first] = inTravelOrder(nextLine);
  return first
    ? arrived(next, entrance(first, nextLine), right === first.rtl)
    : arrived(next, nextLine.start, false);
}
