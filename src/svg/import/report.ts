/** Records the parts of a file that did not become ordinary items, to report them to the caller. */

/** A part of an imported file that became a picture or was left out, instead of ordinary items. */
export interface SVGFallback {
  /** The element's name, such as `foreignObject`. */
  readonly element: string;
  /** The element's index among the file's elements of that name, from 0. */
  readonly index: number;
  /** The element's `id`, if it has one. */
  readonly id?: string;
  /**
   * With `picture`, the part is drawn as an embedded SVG image. With `omitted`, it has no effect.
   */
  readonly outcome: 'picture' | 'omitted';
  /** A short explanation in English, such as `scripts do not run`. */
  readonly reason: string;
}

/** Thrown for content that items cannot express. The element being drawn then becomes a picture. */
export class Inexpressible extends Error {}

export class Report {
  readonly #places = new WeakMap<Element, number>();
  readonly #counts = new Map<string, number>();
  readonly #entries = new Map<string, SVGFallback>();

  get entries(): SVGFallback[] {
    return [...this.#entries.values()];
  }

  /** Gives an element its index. It must be called for each element of the file, in order. */
  count(element: Element): void {
    const index = this.#counts.get(element.localName) ?? 0;
    this.#places.set(element, index);
    this.#counts.set(element.localName, index + 1);
  }

  /** Gives a copy its original's index, so that reports about either make one entry. */
  copied(original: Element, copy: Element): void {
    this.#places.set(copy, this.#places.get(original)!);
  }

  add(about: Element, outcome: SVGFallback['outcome'], reason: string): void {
    const [element, index, id] = [about.localName, this.#places.get(about)!, about.id];
    const entry = { element, index, ...(id && { id }), outcome, reason };
    this.#entries.set(`${element} ${index} ${reason}`, Object.freeze(entry));
  }
}
