/**
 * Draws highlights as elements inside the DOM copies of their items. They therefore get the same
 * transforms and clips, and do not appear in snapshots. Finding their boxes needs layout, so an
 * item's highlights are drawn only once the item is near the view.
 */
import { rectOf, type Box } from '../../geometry/box.js';
import { boxesOf, caretAt } from '../../text/carets.js';
import type { Flow } from '../../text/fragments.js';
import { cssLength } from '../../text/text-dom.js';
import type { Offsets } from '../../text/text-edit.js';
import type { HighlightStyle, NamedHighlight } from '../highlights.js';
import { isNear } from '../nearest.js';
import type { TextEntry } from '../selectable-texts.js';
import type { TextCopy } from './text-copy.js';

type Marked = readonly [style: HighlightStyle, ranges: readonly Offsets[]];

interface Drawn {
  readonly holder: HTMLElement;
  /** The values that the marks were built from, which are compared to see if they are stale. */
  readonly inputs: readonly unknown[];
}

/** Returns a `clip-path` for a zigzag line along the bottom of a box. */
function wave(width: number): string {
  const edge = (lift: number): string[] =>
    Array.from(
      { length: Math.ceil(width / 2.5) + 1 },
      (_, at) => `${at * 2.5}px calc(100% - ${(at % 2) * 2 + lift}px)`,
    );
  return `polygon(${[...edge(0), ...edge(1.5).reverse()].join()})`;
}

function outlineOf(mark: HighlightStyle['mark'], { minX, maxX }: Box): string {
  if (mark === 'wavy') return wave(maxX - minX);
  return mark === 'underline' ? 'inset(calc(100% - 2px) 0 0)' : '';
}

function drawRange(holder: HTMLElement, flow: Flow, style: HighlightStyle, range: Offsets): void {
  const [start, end] = range;
  const { mark = 'fill', label, color = mark === 'fill' ? 'rgb(255 200 0 / 0.4)' : '#d00' } = style;
  const add = (box: Box, look: Partial<CSSStyleDeclaration>): HTMLElement => {
    const element = holder.appendChild(holder.ownerDocument.createElement('div'));
    const [left, top, width, height] = Object.values(rectOf(box)).map(cssLength);
    Object.assign(element.style, { left, top, width, height }, look);
    return element;
  };
  for (const box of boxesOf(flow, start, end))
    add(box, { background: color, clipPath: outlineOf(mark, box) });
  if (start < end && !label) return;
  const solid = `rgb(from ${color} r g b / 1)`;
  const caret = caretAt(flow, { offset: end, side: start < end ? 'before' : 'after' });
  add({ ...caret, minX: caret.minX - 1, maxX: caret.minX + 1 }, { background: solid });
  if (!label) return;
  add(
    { ...caret, minX: caret.minX - 1 },
    {
      ...{ width: 'max-content', height: 'auto', translate: '0 -100%', padding: '0 3px' },
      ...{ font: '11px/14px system-ui, sans-serif', letterSpacing: '0', background: solid },
      // Black on a light colour, and white on a dark one.
      color: `oklch(from ${color} clamp(0, (0.7 - l) * 1000, 1) 0 0 / 1)`,
    },
  ).textContent = label;
}

export class HighlightMarks {
  #drawn = new Map<TextCopy, Drawn>();

  /** Later highlights are drawn over earlier ones. `view` is the view's box. */
  update(
    highlights: readonly NamedHighlight[],
    copies: ReadonlyMap<TextEntry, TextCopy>,
    view: () => Box,
  ): void {
    const wanted = new Map<TextCopy, Marked[]>();
    for (const { style, ranges } of highlights) {
      for (const [entry, own] of ranges) {
        const copy = copies.get(entry);
        if (entry.index < 0) ranges.delete(entry);
        else if (copy) wanted.set(copy, [...(wanted.get(copy) ?? []), [style, own]]);
      }
    }
    const [before, box] = [this.#drawn, wanted.size > 0 && view()];
    this.#drawn = new Map();
    // Do all the measuring before adding any element, since each addition invalidates the layout.
    const fresh = [...wanted].flatMap(([copy, marked]) => {
      const [known, inputs] = [before.get(copy), [copy.content, ...marked.flat()]];
      if (
        known?.inputs.length === inputs.length &&
        known.inputs.every((each, at) => each === inputs[at])
      ) {
        this.#drawn.set(copy, known);
        before.delete(copy);
        return [];
      }
      if (!box || !isNear(copy.entry, box)) return [];
      const holder = Object.assign(copy.element.ownerDocument.createElement('div'), {
        inert: true,
      });
      for (const [style, ranges] of marked)
        for (const range of ranges) drawRange(holder, copy.entry.flow, style, range);
      this.#drawn.set(copy, { holder, inputs });
      return [[copy, holder] as const];
    });
    for (const { holder } of before.values()) holder.remove();
    for (const [copy, holder] of fresh) copy.element.append(holder);
  }
}
