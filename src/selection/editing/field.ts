/**
 * The `contenteditable` element that the browser edits. It is invisible, lies over the item's
 * glyphs and has the same layout. So the caret, touch handles and an input method's window all
 * appear where the canvas shows the text.
 */
import { intersect, isEmpty } from '../../geometry/box.js';
import { itemSpace } from '../../display-list/tree/spaces.js';
import type { ViewFrame } from '../../input/view-frame.js';
import { buildText, cssLength } from '../../text/text-dom.js';
import type { Offsets } from '../../text/text-edit.js';
import { cssProjection } from '../page/shell.js';
import { selectedEnds } from '../page/native-selection.js';
import { labelOf, type Boundary } from '../page/text-copy.js';
import type { TextEntry } from '../selectable-texts.js';

/** Whether an inline node has ended its line already, so that a block after it need not. */
function endsInBreak(node: Node): boolean {
  if (node.nodeName === 'SPAN' && node.lastChild) return endsInBreak(node.lastChild);
  return node.nodeName === 'BR' || (node.nodeValue ?? '').endsWith('\n');
}

/**
 * Yields each node that represents characters, together with those characters. A browser may start
 * a new line with a `<br>` or a `<div>`.
 */
function* leavesOf(parent: Node): Generator<[Node, string]> {
  for (const node of parent.childNodes) {
    if (node.nodeType === Node.TEXT_NODE) yield [node, node.nodeValue!];
    else if (node.nodeName === 'BR') yield [node, '\n'];
    else if (node.nodeName === 'IMG') yield [node, '\ufffc'];
    else if (node.nodeName !== 'DIV') yield* leavesOf(node);
    else {
      yield [node, node.previousSibling && !endsInBreak(node.previousSibling) ? '\n' : ''];
      yield* linesOf(node);
    }
  }
}

/** Returns the leaves of a block, except a trailing `<br>`, which only keeps an empty line open. */
function linesOf(block: Node): [Node, string][] {
  const leaves = [...leavesOf(block)].filter(([node]) => node.nodeValue !== '');
  return leaves.at(-1)?.[0].nodeName === 'BR' ? leaves.slice(0, -1) : leaves;
}

const charactersOf = (leaves: Iterable<[Node, string]>): string =>
  Array.from(leaves, ([, characters]) => characters).join('');

/**
 * Builds an item's text as editable DOM. None of Chromium 156, Firefox 153 and WebKit 2.50 treats
 * the `<canvas>` placeholder of an inline image as a character, so each is replaced by an `<img>`
 * of the same size.
 */
function editableText({ item, flow }: TextEntry, document: Document): HTMLElement {
  const { element, parts } = buildText(item, document.createElement('div'));
  for (const { part, width, height } of flow.lines.flatMap(({ fragments }) => fragments)) {
    const canvas = parts[part]!.node as HTMLElement;
    if (canvas.nodeName !== 'CANVAS') continue;
    const image = Object.assign(document.createElement('img'), { ariaLabel: canvas.ariaLabel });
    Object.assign(image.style, {
      ...{ display: 'inline-block', opacity: 0, verticalAlign: canvas.style.verticalAlign },
      ...{ width: cssLength(width), height: cssLength(height) },
    });
    canvas.replaceWith(image);
  }
  element.normalize();
  return element;
}

const isColor = (paint: unknown): paint is string => typeof paint === 'string' && paint !== 'none';

export class Field {
  readonly element: HTMLElement;
  readonly #entry: TextEntry;
  readonly #frame: ViewFrame;
  readonly #clip: HTMLElement;
  readonly #space: HTMLElement;

  constructor(entry: TextEntry, frame: ViewFrame) {
    const add = (parent: Element, className: string): HTMLElement =>
      parent.appendChild(Object.assign(parent.ownerDocument.createElement('div'), { className }));
    this.#entry = entry;
    this.#frame = frame;
    this.#clip = add(frame.element, 'mirror');
    this.#space = add(this.#clip, '');
    this.element = add(this.#space, 'text');
    Object.assign(this.#clip.style, { inset: 0, overflow: 'clip' });
    Object.assign(this.element, { contentEditable: 'plaintext-only', role: 'textbox' });
    this.element.ariaMultiLine = 'true';
  }

  get text(): string {
    const text = charactersOf(linesOf(this.element));
    // Chromium 156 holds a new last line open with a second line feed, and leaves the caret in front of it.
    const bare = text.endsWith('\n\n') && !this.element.querySelector('br');
    return bare && this.#offsets?.[1] === text.length - 1 ? text.slice(0, -1) : text;
  }

  get focused(): boolean {
    return (this.element.getRootNode() as ShadowRoot).activeElement === this.element;
  }

  /** The anchor and focus offsets of the browser's selection, if it is inside the field. */
  get selection(): Offsets | undefined {
    const [offsets, { length }] = [this.#offsets, this.text];
    if (!offsets) return undefined;
    const [start, end] = [Math.min(length, offsets[0]), Math.min(length, offsets[1])];
    return this.#native.direction === 'backward' ? [end, start] : [start, end];
  }

  select([anchor, focus]: Offsets): void {
    this.#native.setBaseAndExtent(...this.#boundaryAt(anchor), ...this.#boundaryAt(focus));
  }

  /**
   * Puts the caret at the end of a wrapped line. Setting that offset directly would show the caret
   * at the start of the next line.
   */
  selectLineEnd(lineStart: number): void {
    this.select([lineStart, lineStart]);
    this.#native.modify('move', 'forward', 'lineboundary');
  }

  /**
   * Fills the field with the item's text. The nodes are kept if they are already correct, since a
   * phone's keyboard forgets the word that it is correcting when they are replaced.
   */
  fill(): void {
    const { element } = this;
    const { item } = this.#entry;
    const fresh = editableText(this.#entry, element.ownerDocument);
    if (element.innerHTML !== fresh.innerHTML) element.replaceChildren(...fresh.childNodes);
    Object.assign(element, { dir: fresh.dir, lang: fresh.lang });
    element.ariaLabel = labelOf(this.#entry);
    element.style.cssText = fresh.style.cssText;
    const ink = [item.fill, item.stroke, item.color, '#000'].find(isColor);
    Object.assign(element.style, {
      outline: 'none',
      cursor: 'text',
      caretColor: `var(--caret-color, ${ink})`,
      // Browsers break lines differently in editable elements, so restore the item's rules.
      overflowWrap: item.overflowWrap ?? 'normal',
      lineBreak: 'auto',
      webkitNbspMode: 'normal',
    });
  }

  /** Positions the element over the text, and clips it to the bounding box of the item's clips. */
  place(): void {
    const { layer, node, toView } = this.#entry;
    const { minX, minY, maxX, maxY } = intersect(itemSpace(layer, node).visible, this.#frame.box);
    this.#space.style.transform = cssProjection(toView);
    this.#clip.style.clipPath = isEmpty({ minX, minY, maxX, maxY })
      ? 'inset(50%)'
      : `inset(${minY}px calc(100% - ${maxX}px) calc(100% - ${maxY}px) ${minX}px)`;
  }

  remove(): void {
    this.#clip.remove();
  }

  /** How many characters come before each end of the browser's selection. */
  get #offsets(): Offsets | undefined {
    const { element } = this;
    return selectedEnds(element)?.map((boundary) => {
      const range = element.ownerDocument.createRange();
      range.setStart(element, 0);
      range.setEnd(...boundary);
      return charactersOf(leavesOf(range.cloneContents())).length;
    }) as Offsets | undefined;
  }

  get #native(): Selection {
    return this.element.ownerDocument.getSelection()!;
  }

  /**
   * Converts an offset to a DOM boundary point. Between two runs, the point is in the first, so
   * that new text takes that run's style.
   */
  #boundaryAt(offset: number): Boundary {
    let left = offset;
    for (const [node, { length }] of leavesOf(this.element)) {
      const isText = node.nodeType === Node.TEXT_NODE;
      if (isText && left <= length) return [node, left];
      if (left === 0)
        return [node.parentNode!, [...node.parentNode!.childNodes].indexOf(node as ChildNode)];
      left -= length;
    }
    return [this.element, this.element.childNodes.length];
  }
}
