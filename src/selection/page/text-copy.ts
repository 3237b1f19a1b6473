import { sameValue } from '../../scene/validate/same-value.js';
import { buildText, cssLength, type TextDom } from '../../text/text-dom.js';
import { onBoundary, type Position } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import { isFormula } from '../serialize.js';
import { setChildren, Shell } from './shell.js';

export type Boundary = readonly [node: Node, offset: number];

/** One item's text on the page, unseen, where the canvas shows it. */
export class TextCopy {
  readonly entry: TextEntry;
  readonly #document: Document;
  #item: TextEntry['item'] | undefined;
  #primitive: object | undefined;
  #dom!: TextDom;
  #shell: Shell | undefined;

  constructor(entry: TextEntry, document: Document) {
    this.entry = entry;
    this.#document = document;
    this.update();
  }

  get element(): HTMLElement {
    return this.#dom.element;
  }

  get outer(): HTMLElement {
    return this.#shell?.outer ?? this.element;
  }

  /** Returns whether it has new elements. */
  update(): boolean {
    const { primitive } = this.entry.node;
    if (primitive === this.#primitive) return false;
    const [before, { item }] = [this.#item, this.entry];
    [this.#primitive, this.#item] = [primitive, item];
    const onlyMoved =
      before &&
      (before.x !== item.x || before.y !== item.y) &&
      sameValue({ ...before, x: 0, y: 0 }, { ...item, x: 0, y: 0 });
    if (!onlyMoved) this.#build();
    Object.assign(this.element.style, { left: cssLength(item.x), top: cssLength(item.y) });
    return !onlyMoved;
  }

  boundaryAt(offset: number): Boundary {
    const part = this.#dom.parts.findLast(({ start }) => start <= offset);
    if (!part) return [this.element, 0];
    const { node, start } = part;
    if (node.nodeType === Node.TEXT_NODE) return [node, offset - start];
    return [this.element, [...this.element.childNodes].indexOf(node) + offset - start];
  }

  /** The boundary must be in this copy. */
  positionOf([node, offset]: Boundary, isEnd: boolean): Position {
    const { entry } = this;
    const { parts } = this.#dom;
    const range = this.#document.createRange();
    range.setStart(node, offset);
    const within = parts.find((part) => part.node === node);
    const at = within
      ? within.start + offset
      : (parts.find((part) => range.comparePoint(part.node, 0) >= 0)?.start ?? entry.text.length);
    return onBoundary({ entry, offset: at, side: isEnd ? 'before' : 'after' }, isEnd);
  }

  /** Puts an apostrophe before each line of a cell that a spreadsheet would run, and returns those. */
  markFormulas(): Text[] {
    const { item, text } = this.entry;
    return (item.cell ? this.#dom.parts : []).flatMap(({ node, start }) => {
      if (/[^\r\n]/.test(text[start - 1] ?? '') || !isFormula(text.slice(start))) return [];
      return node.parentNode!.insertBefore(this.#document.createTextNode("'"), node);
    });
  }

  #build(): void {
    const { item, node } = this.entry;
    this.#dom = buildText(item, this.#document);
    const { element } = this;
    element.className = 'text';
    if (item.textOverflow && item.width !== undefined) element.style.overflowX = 'clip';
    if (item.maxLines)
      Object.assign(element.style, {
        overflowY: 'clip',
        height: cssLength(this.entry.flow.height),
      });
    const { clips } = node.primitive;
    this.#shell = clips && new Shell(this.#document);
    this.#shell?.clip(clips);
    if (this.#shell) setChildren(this.#shell.inner, [element]);
  }
}
