import { lineageOf } from '../../display-list/tree/spaces.js';
import { sameFields } from '../../scene/validate/same-value.js';
import { buildText, cssLength, type TextDom } from '../../text/text-dom.js';
import { onBoundary, type Position } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import { isFormula } from '../serialize.js';
import { cssMatrix, setChildren, Shell } from './shell.js';

export type Boundary = readonly [node: Node, offset: number];

/** The fields that can change without the text's DOM nodes having to be rebuilt. */
const PLACE_FIELDS = ['x', 'y', 'transform', 'transformOrigin', 'matrix', 'data'];

/** The label of an item, or of the nearest group around it that has one. */
export function labelOf({ node }: TextEntry): string | null {
  return lineageOf(node).find(({ primitive }) => primitive.label)?.primitive.label ?? null;
}

/** An invisible DOM copy of one item's text, positioned over the text that the canvas draws. */
export class TextCopy {
  readonly entry: TextEntry;
  readonly #document: Document;
  #item: TextEntry['item'] | undefined;
  #primitive: object | undefined;
  #dom: TextDom;
  #shell: Shell | undefined;

  constructor(entry: TextEntry, document: Document) {
    this.entry = entry;
    this.#document = document;
    this.#dom = {
      element: Object.assign(document.createElement('div'), { className: 'text' }),
      parts: [],
    };
    this.update();
  }

  get element(): HTMLElement {
    return this.#dom.element;
  }

  /** A token whose identity changes whenever the element's child nodes are rebuilt. */
  get content(): object {
    return this.#dom;
  }

  get outer(): HTMLElement {
    return this.#shell?.outer ?? this.element;
  }

  /** Updates the copy from its item. Returns whether `outer` is now a different element. */
  update(): boolean {
    const { primitive } = this.entry.node;
    if (primitive === this.#primitive) return false;
    const [before, { item }, { outer }] = [this.#item, this.entry, this];
    [this.#primitive, this.#item] = [primitive, item];
    // An item that is committed again with no change has a new font or image, so it is rebuilt.
    const onlyMoved =
      before &&
      PLACE_FIELDS.some((field) => before[field as 'x'] !== item[field as 'x']) &&
      sameFields(before, item, PLACE_FIELDS);
    if (!onlyMoved) this.#build();
    this.#wrap();
    Object.assign(this.element.style, { left: cssLength(item.x), top: cssLength(item.y) });
    return this.outer !== outer;
  }

  boundaryAt(offset: number): Boundary {
    const part = this.#dom.parts.findLast(({ start }) => start <= offset);
    if (!part) return [this.element, 0];
    const { node, start } = part;
    if (node.nodeType === Node.TEXT_NODE) return [node, offset - start];
    return [this.element, [...this.element.childNodes].indexOf(node) + offset - start];
  }

  /** Converts a DOM boundary point, which must be inside this copy, to a position in the text. */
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

  /**
   * Inserts an apostrophe before each line of a cell that a spreadsheet would run as a formula.
   * Returns the inserted nodes.
   */
  markFormulas(): Text[] {
    const { item, text } = this.entry;
    return (item.cell ? this.#dom.parts : []).flatMap(({ node, start }) => {
      if (/[^\r\n]/.test(text[start - 1] ?? '') || !isFormula(text.slice(start))) return [];
      return node.parentNode!.insertBefore(this.#document.createTextNode("'"), node);
    });
  }

  #build(): void {
    const { item } = this.entry;
    const { element } = this;
    this.#dom = buildText(item, element);
    element.role = item.editable ? 'textbox' : null;
    element.ariaLabel = item.editable ? labelOf(this.entry) : null;
    // An item with a label is already a tab stop, through its focus proxy.
    if (item.editable && !element.ariaLabel) element.tabIndex = 0;
    else element.removeAttribute('tabindex');
    if (item.textOverflow && item.width !== undefined) element.style.overflowX = 'clip';
    if (item.maxLines)
      Object.assign(element.style, {
        overflowY: 'clip',
        height: cssLength(this.entry.flow.height),
      });
  }

  /** Wraps the text in a `Shell` if the item has a transform or clips of its own. */
  #wrap(): void {
    const { clips, matrix } = this.entry.node.primitive;
    if (!clips && !matrix) return (this.#shell = undefined);
    const shell = (this.#shell ??= new Shell(this.#document));
    shell.outer.style.transform = cssMatrix(matrix);
    shell.clip(clips);
    setChildren(shell.inner, [this.element]);
  }
}
