/** Converts between text offsets and positions in one laid-out item, for carets and selections. */
import type { Box, Point } from '../geometry/box.js';
import {
  edgeAt,
  extentOf,
  hasWidth,
  offsetBefore,
  slice,
  type Flow,
  type Fragment,
  type Line,
} from './fragments.js';
import { endOfSegment, lastPassing, segmentsOf } from './segments.js';

/**
 * A caret's affinity. At a line wrap or a change of direction, one offset has two positions: beside
 * the character before it, or beside the character after it.
 */
export type Side = 'before' | 'after';

export interface CaretPosition {
  readonly offset: number;
  readonly side: Side;
}

export function lineIndexAt({ lines }: Flow, { offset, side }: CaretPosition): number {
  const index = lastPassing(0, lines.length - 1, (at) => lines[at]!.start <= offset);
  return side === 'before' && lines[index - 1]?.end === offset ? index - 1 : index;
}

export function fragmentAt(
  { fragments }: Line,
  { offset, side }: CaretPosition,
): Fragment | undefined {
  return (
    fragments.findLast(({ start }) => (side === 'before' ? start < offset : start <= offset)) ??
    fragments[0]
  );
}

/** Returns the caret's box, which has no width and is as tall as the text beside it. */
export function caretAt(flow: Flow, spot: CaretPosition): Box & { readonly rtl: boolean } {
  const line = flow.lines[lineIndexAt(flow, spot)]!;
  const fragment = fragmentAt(line, spot);
  const x = fragment
    ? edgeAt(flow, fragment, Math.min(spot.offset, line.end))
    : flow.rtl
      ? flow.width
      : 0;
  const [minY, maxY] = fragment
    ? [fragment.y, fragment.y + fragment.height]
    : [line.top, line.bottom];
  return { minX: x, maxX: x, minY, maxY, rtl: fragment?.rtl ?? flow.rtl };
}

/**
 * Returns the grapheme boundary in `line` that is nearest to `x`. Its side is that of the character
 * under `x`.
 */
export function spotInLine(flow: Flow, line: Line, x: number): CaretPosition {
  const [left, right] = extentOf(line);
  const gap = (each: Fragment): number => Math.max(each.x - x, x - each.x - each.width);
  const [fragment] = line.fragments.filter(hasWidth).sort((a, b) => gap(a) - gap(b));
  if (!fragment || x < left || x > right) {
    const pastEnd = x > right !== flow.rtl && line.end > line.start;
    return pastEnd ? { offset: line.end, side: 'before' } : { offset: line.start, side: 'after' };
  }
  const last = Math.min(fragment.end, line.end);
  const before = Math.min(offsetBefore(flow, fragment, x), last);
  const after = Math.min(endOfSegment(segmentsOf(flow.text, 'grapheme'), before), last);
  const distance = (offset: number): number => Math.abs(edgeAt(flow, fragment, offset) - x);
  return distance(before) < distance(after)
    ? { offset: before, side: 'after' }
    : { offset: after, side: 'before' };
}

/**
 * Returns the caret position nearest to a point. A point more than half a line above or below the
 * text gives the text's start or end.
 */
export function spotAt(flow: Flow, { x, y }: Point): CaretPosition {
  const { lines, text } = flow;
  const line = lines[lastPassing(0, lines.length - 1, (at) => lines[at]!.top <= y)]!;
  const slack = (line.bottom - line.top) / 2;
  if (y < line.top - slack) return { offset: 0, side: 'after' };
  return y > line.bottom + slack
    ? { offset: text.length, side: 'before' }
    : spotInLine(flow, line, x);
}

/**
 * Returns the boxes that cover the characters from `start` to `end`. Boxes that touch on a line are
 * merged.
 */
export function boxesOf(flow: Flow, start: number, end: number): Box[] {
  return flow.lines.flatMap(({ fragments, top, bottom }) => {
    const shown = fragments
      .filter((each) => each.start < end && each.end > start)
      .map((each) => slice(flow, each, start, end))
      .filter(hasWidth);
    const boxes: Box[] = [];
    for (const { x, width } of shown.sort((a, b) => a.x - b.x)) {
      const minX = x - (boxes.at(-1)?.maxX ?? -Infinity) < 0.5 ? boxes.pop()!.minX : x;
      boxes.push({ minX, maxX: x + width, minY: top, maxY: bottom });
    }
    return boxes;
  });
}
