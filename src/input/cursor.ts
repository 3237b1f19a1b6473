import { OnDemand } from '../platform/on-demand.js';

const cursorImages = new OnDemand('cursor images', () => import('../view/cursor-images.js'));

/**
 * Sets a view's cursor. A cursor with images falls back to its keyword, unless the image tracker's
 * content policies accept them.
 */
export class Cursor {
  readonly #view: Element;
  readonly #style: CSSStyleDeclaration;
  #wanted = '';

  constructor(view: Element, style: CSSStyleDeclaration) {
    this.#view = view;
    this.#style = style;
  }

  show(cursor: string): void {
    if (cursor === this.#wanted) return;
    this.#wanted = cursor;
    if (cursor.includes('(') && !cursorImages.code)
      void cursorImages.loadOrReport().then(() => this.#apply());
    this.#apply();
  }

  #apply(): void {
    const wanted = this.#wanted;
    const allowed = wanted.includes('(')
      ? cursorImages.code?.allowedCursor(wanted, this.#view)
      : wanted;
    // A keyword that the browser does not know would leave the last cursor in place.
    this.#style.cursor = '';
    this.#style.cursor = allowed ?? /[\w-]*$/.exec(wanted.trimEnd().slice(-32))![0];
  }
}
