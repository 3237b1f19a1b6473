/**
 * A real scroll container in the copy. Find in page scrolls to a match without telling scripts, and in
 * Chromium only through what a user could scroll, so this is how a view hears of it.
 */
import { rectOf, type Box, type Point, type Rect } from '../../geometry/box.js';
import { cssLength } from '../../text/text-dom.js';

export class Scroller {
  readonly element: HTMLElement;
  /** Its children are placed as the contents of a scroll frame are. */
  readonly contents: HTMLElement;
  readonly #room: HTMLElement;
  readonly #moved: (by: Point) => void;
  /** Where the element was left. */
  #left: Point | undefined;
  #placed = '';

  /** `moved` hears how far the browser has scrolled it. */
  constructor(document: Document, moved: (by: Point) => void) {
    const element = (this.element = document.createElement('div'));
    this.#room = element.appendChild(document.createElement('div'));
    this.contents = this.#room.appendChild(document.createElement('div'));
    Object.assign(element, { className: 'scroller', tabIndex: -1 });
    this.#room.className = 'room';
    this.#moved = moved;
    element.addEventListener('scroll', () => this.follow());
  }

  /** Tells of a scroll now. Its event comes only with the next frame. */
  follow(): void {
    const [from, { scrollLeft: x, scrollTop: y }] = [this.#left, this.element];
    if (!from || (x === from.x && y === from.y)) return;
    this.forget();
    if (this.element.clientWidth > 0) this.#moved({ x: x - from.x, y: y - from.y });
  }

  /** For when the browser may have reset it, as it does when an element is moved. */
  forget(): void {
    this.#left = undefined;
  }

  /** Shows the contents moved back by `offset`, which can be anywhere in `range`. May run layout. */
  place(port: Rect, range: Box, offset: Point): void {
    const { element } = this;
    const room = rectOf(range);
    const placed = JSON.stringify([port, room, offset]);
    if (this.#left && placed === this.#placed) return;
    this.#placed = placed;
    const [left, top, width, height] = [port.x, port.y, port.width, port.height].map(cssLength);
    Object.assign(element.style, { left, top, width, height });
    this.#room.style.width = cssLength(port.width + room.width);
    this.#room.style.height = cssLength(port.height + room.height);
    element.scrollTo({ left: offset.x - room.x, top: offset.y - room.y, behavior: 'instant' });
    const { scrollLeft: x, scrollTop: y } = element;
    // An element with no box does not scroll, and is placed again when it has one.
    this.#left = element.clientWidth > 0 ? { x, y } : undefined;
    // The element scrolls by whole pixels. The contents make up the rest.
    this.contents.style.transform = `translate(${x - offset.x - port.x}px, ${y - offset.y - port.y}px)`;
  }
}
