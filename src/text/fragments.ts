/**
 * Reads the browser's layout of a text item as lines of fragments. A fragment is a stretch of one run, on
 * one line, in one direction. Offsets count into the item's whole text.
 */
import type { Rect } from '../geometry/box.js';
import { DEFAULT_FONT } from '../display-list/text-layout.js';
import { measureInPage, startsRightToLeft, type MeasuredText } from './page-ruler.js';
import { endOfSegment, lastPassing, segmentsOf, snapBack } from './segments.js';
import { isImage, keepsLineBreaks, runsOf, textOf, type TextContent } from './text-item.js';

export interface Fragment extends Rect {
  readonly start: number;
  readonly end: number;
  readonly run: number;
  /** The index of the `TextPart` that contains the fragment. */
  readonly part: number;
  /** The y of the text's baseline, or `undefined` for an image. */
  readonly baseline: number | undefined;
  readonly rtl: boolean;
}

export interface Line {
  /**
   * The offset of the line's first character. A line break belongs to no line, and a space at which
   * the text wraps belongs to the earlier line.
   */
  readonly start: number;
  readonly end: number;
  readonly top: number;
  readonly bottom: number;
  readonly baseline: number;
  /** The fragments, in the order of the text. */
  readonly fragments: readonly Fragment[];
  /** The left edge and the width of the ellipsis, if the line ends with one. */
  readonly ellipsis?: { readonly x: number; readonly width: number };
}

/** The layout of one text item. */
export interface Flow {
  readonly item: TextContent;
  readonly text: string;
  readonly rtl: boolean;
  readonly width: number;
  readonly height: number;
  /** There is always at least one line. */
  readonly lines: readonly Line[];
}

const EPSILON = 0.02;

export const hasWidth = ({ width }: Rect): boolean => width > EPSILON;

/**
 * A fragment whose `rtl` is `undefined` if its rectangles and letters do not show its direction.
 */
type Found = Omit<Fragment, 'rtl'> & { readonly rtl: boolean | undefined };

function* cutPart(
  measuredText: MeasuredText,
  part: number,
  whole: string,
  font: string,
): Generator<Found> {
  const { start: base, end: limit, run } = measuredText.dom.parts[part]!;
  const text = whole.slice(base, limit);
  const graphemes = segmentsOf(text, 'grapheme');
  const boxes = (from: number, to: number): Rect[] =>
    measuredText.rects(part, base + from, base + to).filter(hasWidth);
  const single = boxes(0, text.length).length <= 1;
  for (let start = 0, end; start < text.length; start = end) {
    const second = endOfSegment(graphemes, start);
    end = single
      ? text.length
      : lastPassing(second, text.length, (to) => boxes(start, to).length <= 1);
    end = Math.max(second, snapBack(graphemes, end));
    const own = text.slice(start, end);
    const breaks = /[\n\r]/.test(own) && keepsLineBreaks(measuredText.item);
    const rect =
      boxes(start, end).at(-1) ??
      (breaks ? measuredText.rects(part, base + start, base + end)[0] : undefined);
    if (!rect) continue;
    let [first] = boxes(start, second);
    if (!first)
      [first] = boxes(
        start,
        endOfSegment(graphemes, start + Math.max(0, own.search(/[^\s\p{Cf}]/u))),
      );
    const lean = first ? first.x + first.width / 2 - (rect.x + rect.width / 2) : 0;
    yield {
      ...rect,
      start: base + start,
      end: base + end,
      run,
      part,
      baseline: rect.y + measuredText.ascent(font, own, rect.height),
      rtl:
        Math.abs(lean) > 0.25
          ? lean > 0
          : /[\p{L}\p{N}]/u.test(own)
            ? startsRightToLeft(own)
            : undefined,
    };
  }
}

/**
 * Whether `next` is on the same line as the fragments in `line`. Text is compared by baseline. An
 * image has no baseline, so it is compared by vertical overlap.
 */
function continues(line: readonly Found[], next: Found): boolean {
  const baseline = line.find((each) => each.baseline !== undefined)?.baseline;
  if (baseline !== undefined && next.baseline !== undefined)
    return Math.abs(baseline - next.baseline) < 1;
  return line.some(
    ({ y, height }) =>
      Math.min(y + height, next.y + next.height) - Math.max(y, next.y) >=
      Math.min(height, next.height) / 2,
  );
}

/**
 * Fills in the unknown directions. A lone neutral character takes its direction from its position
 * relative to its neighbour.
 */
function settleDirections(line: readonly Found[], rtl: boolean): Fragment[] {
  const middle = ({ x, width }: Rect): number => x + width / 2;
  return line.map((fragment, index) => {
    const [first, second] = index > 0 ? [line[index - 1]!, fragment] : [fragment, line[1]];
    return { ...fragment, rtl: fragment.rtl ?? (second ? middle(second) < middle(first) : rtl) };
  });
}

export function readFlow(item: TextContent): Flow {
  const measuredText = measureInPage(item);
  const [text, runs] = [textOf(item), runsOf(item)];
  const { width, height } = measuredText.box;
  const rtl = item.direction === 'auto' ? startsRightToLeft(text) : item.direction === 'rtl';
  const rows: Found[][] = [];
  measuredText.dom.parts.forEach(({ start, end, run }, part) => {
    if (start === end) {
      const rect = measuredText.rects(part, start, end)[0]!;
      const baseline = rect.y + measuredText.ascent(item.font ?? DEFAULT_FONT, '', rect.height);
      return void rows.push([{ ...rect, start, end, run, part, baseline, rtl }]);
    }
    const content = runs[run]!;
    const found = isImage(content)
      ? [
          {
            ...measuredText.rects(part, start, end)[0]!,
            start,
            end,
            run,
            part,
            baseline: undefined,
            rtl: undefined,
          },
        ]
      : cutPart(measuredText, part, text, content.font ?? item.font ?? DEFAULT_FONT);
    for (const fragment of found) {
      const row = rows.at(-1);
      if (row && continues(row, fragment)) row.push(fragment);
      else rows.push([fragment]);
    }
  });

  // The browser does not expose line boxes. Leading is split evenly, so lines meet midway.
  const tops = rows.map((row) => row.reduce((top, { y }) => Math.min(top, y), Infinity));
  const bottoms = rows.map((row) =>
    row.reduce((low, { y, height }) => Math.max(low, y + height), -Infinity),
  );
  const edge = (index: number): number =>
    index === 0
      ? 0
      : index === rows.length
        ? height
        : Math.ceil((bottoms[index - 1]! + tops[index]!) / 2 - EPSILON);
  const lines = rows.map((row, index): Line => {
    const start = index === 0 ? 0 : row[0]!.start;
    const next = rows[index + 1]?.[0]!.start ?? text.length;
    const lineBreak = keepsLineBreaks(item) ? text.slice(start, next).search(/[\r\n]/) : -1;
    return {
      start,
      end: lineBreak < 0 ? next : start + lineBreak,
      top: edge(index),
      bottom: edge(index + 1),
      baseline: row.find(({ baseline }) => baseline !== undefined)?.baseline ?? bottoms[index]!,
      fragments: settleDirections(row, rtl),
    };
  });
  if (lines.length === 0)
    lines.push({ start: 0, end: text.length, top: 0, bottom: height, baseline: 0, fragments: [] });
  return { item, text, rtl, width, height, lines };
}

const knownEdges = new WeakMap<Fragment, Map<number, number>>();

/** Returns the x of the boundary before the character at `offset`. This may force a layout. */
export function edgeAt({ item }: Flow, fragment: Fragment, offset: number): number {
  const { x, width, start, end, rtl, part } = fragment;
  if (offset <= start || offset >= end) return offset <= start === rtl ? x + width : x;
  const edges = knownEdges.get(fragment) ?? new Map<number, number>();
  knownEdges.set(fragment, edges);
  if (!edges.has(offset)) {
    const before = measureInPage(item).rects(part, start, offset).findLast(hasWidth)?.width ?? 0;
    edges.set(offset, rtl ? x + width - Math.min(width, before) : x + Math.min(width, before));
  }
  return edges.get(offset)!;
}

/** Returns the fragment's last grapheme boundary that is not past `x`, in its reading direction. */
export function offsetBefore(flow: Flow, fragment: Fragment, x: number): number {
  const { start, end, rtl } = fragment;
  const graphemes = segmentsOf(flow.text.slice(start, end), 'grapheme');
  const snapped = (offset: number): number => start + snapBack(graphemes, offset - start);
  const fits = (offset: number): boolean =>
    (edgeAt(flow, fragment, snapped(offset)) - x) * (rtl ? -1 : 1) <= EPSILON;
  return snapped(lastPassing(start, end, fits));
}

/** The part of a fragment between two offsets. */
export function slice(flow: Flow, fragment: Fragment, from: number, to: number): Fragment {
  const [start, end] = [Math.max(from, fragment.start), Math.min(to, fragment.end)];
  if (start === fragment.start && end === fragment.end) return fragment;
  const [a, b] = [edgeAt(flow, fragment, start), edgeAt(flow, fragment, end)];
  return { ...fragment, start, end, x: Math.min(a, b), width: Math.abs(a - b) };
}

/** The left and right edges of all that a line shows. */
export function extentOf({ fragments, ellipsis }: Line): [left: number, right: number] {
  const boxes = ellipsis ? [...fragments, ellipsis] : fragments;
  if (boxes.length === 0) return [0, 0];
  return [
    boxes.reduce((left, { x }) => Math.min(left, x), Infinity),
    boxes.reduce((right, { x, width }) => Math.max(right, x + width), -Infinity),
  ];
}
