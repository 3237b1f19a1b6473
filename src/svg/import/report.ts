/** What the caller is told of the parts of a file that did not become ordinary items. */

export interface SVGFallback {
  /** The element's name, such as `foreignObject`. */
  readonly element: string;
  /** Its place among the file's elements of that name, from 0. */
  readonly index: number;
  readonly id?: string;
  /** A `picture` is drawn, from an embedded SVG of that part alone. What is `omitted` has no effect. */
  readonly outcome: 'picture' | 'omitted';
  readonly reason: string;
}

/** Thrown for what items cannot express. The element that was being drawn then stays a picture. */
export class Inexpressible extends Error {}

export class Report {
  readonly #places = new WeakMap<Element, number>();
  readonly #counts = new Map<string, number>();
  readonly #entries = new Map<string, SVGFallback>();

  get entries(): SVGFallback[] {
    return [...this.#entries.values()];
  }

  /** This must be called for each element of the file, in order. */
  count(element: Element): void {
    const index = this.#counts.get(element.localName) ?? 0;
    this.#places.set(element, index);
    this.#counts.set(element.localName, index + 1);
  }

  /** What is said of a copy is then said of its original, and only once. */
  copied(original: Element, copy: Element): void {
    this.#places.set(copy, this.#places.get(original)!);
  }

  add(about: Element, outcome: SVGFallback['outcome'], reason: string): void {
    const [element, index, id] = [about.localName, this.#places.get(about)!, about.id];
    const entry = { element, index, ...(id && { id }), outcome, reason };
    this.#entries.set(`${element} ${index} ${reason}`, Object.freeze(entry));
  }
}
