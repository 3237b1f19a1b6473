/** How a `<moz-img>` lends what it shows to those who draw it elsewhere, such as an image layer. */
import type { Size } from '../../geometry/size.js';

export interface Borrower {
  /** Device pixels to each of the image's CSS pixels, or 0 while it is not seen. */
  scale: number;
  /** The picture, its size, or whether one is on its way, has changed. */
  changed(): void;
}

export interface Shown {
  readonly picture: HTMLCanvasElement | HTMLImageElement | undefined;
  /** In CSS pixels. */
  readonly size: Size | undefined;
  /** Another picture, or a sharper one, is on its way. */
  readonly loading: boolean;
}

export interface Lender {
  shown(): Shown;
  changeVisibleCount(change: 1 | -1): void;
  /** The scale that is needed has changed. */
  remeasure(): void;
}

/** In the global registry, so that two copies of the library can lend to each other. */
const KEY = Symbol.for('moz-elements.loans');

export function loansOf(element: unknown): Loans | undefined {
  return (Object(element) as { [KEY]?: Loans })[KEY];
}

export class Loans {
  readonly #lender: Lender;
  readonly #borrowers = new Set<Borrower>();
  #told: Shown | undefined;

  constructor(element: Element, lender: Lender) {
    this.#lender = lender;
    Object.defineProperty(element, KEY, { value: this });
  }

  get shown(): Shown {
    return this.#lender.shown();
  }

  /** The most that any borrower needs, or 0 if none sees it. */
  get scale(): number {
    return Math.max(0, ...Array.from(this.#borrowers, ({ scale }) => scale));
  }

  add(borrower: Borrower): void {
    this.#borrowers.add(borrower);
  }

  delete(borrower: Borrower): void {
    this.see(borrower, 0);
    this.#borrowers.delete(borrower);
  }

  /** Each borrower that sees the image adds one to its visible count. */
  see(borrower: Borrower, scale: number): void {
    const before = borrower.scale;
    if (scale === before) return;
    borrower.scale = scale;
    if (before === 0 || scale === 0) this.#lender.changeVisibleCount(scale > 0 ? 1 : -1);
    this.#lender.remeasure();
  }

  /** The lender calls this whenever anything may have changed. */
  update(): void {
    if (this.#borrowers.size === 0) return void (this.#told = undefined);
    const [told, shown] = [this.#told, this.shown];
    this.#told = shown;
    const sameSize =
      told?.size?.width === shown.size?.width && told?.size?.height === shown.size?.height;
    if (sameSize && told?.picture === shown.picture && told?.loading === shown.loading) return;
    for (const borrower of this.#borrowers) borrower.changed();
  }
}
