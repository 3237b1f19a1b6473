/**
 * A real scroll container in the DOM copy of the text. Find in page scrolls to a match without
 * notifying scripts, and in Chromium it scrolls only what a user could scroll. So a view learns of
 * a match from this element's scroll position.
 */
import { rectOf, type Box, type Point, type Rect } from '../../geometry/box.js';
import { cssLength } from '../../text/text-dom.js';

export class Scroller {
  readonly element: HTMLElement;
  /** The element for the contents, whose children use the coordinates of the scrolled items. */
  readonly contents: HTMLElement;
  readonly #room: HTMLElement;
  readonly #moved: (by: Point) => void;
  /** The scroll position that `place()` last set, or undefined if it may no longer hold. */
  #left: Point | undefined;
  #placed = '';

  /** `moved` is called with the distance that the browser has scrolled the element. */
  constructor(document: Document, moved: (by: Point) => void) {
    const element = (this.element = document.createElement('div'));
    this.#room = element.appendChild(document.createElement('div'));
    this.contents = this.#room.appendChild(document.createElement('div'));
    Object.assign(element, { className: 'scroller', tabIndex: -1 });
    this.#room.className = 'room';
    this.#moved = moved;
    element.addEventListener('scroll', () => this.follow());
  }

  /** Reports any scroll now, since the `scroll` event fires only with the next frame. */
  follow(): void {
    const [from, { scrollLeft: x, scrollTop: y }] = [this.#left, this.element];
    if (!from || (x === from.x && y === from.y)) return;
    this.forget();
    if (this.element.clientWidth > 0) this.#moved({ x: x - from.x, y: y - from.y });
  }

  /**
   * Forgets the scroll position. Call this if the browser may have reset it, as it does when an
   * element is moved in the DOM.
   */
  forget(): void {
    this.#left = undefined;
  }

  /**
   * Positions the element at `port` and scrolls it to `offset`, which may be anywhere in `range`.
   * It may run layout.
   */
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
    // The element scrolls only by whole pixels, so a transform supplies the fraction.
    this.contents.style.transform = `translate(${x - offset.x - port.x}px, ${y - offset.y - port.y}px)`;
  }
}
