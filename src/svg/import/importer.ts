/** Walks a file's elements, follows their references, and keeps the work within the limits. */
import type { Size } from '../../geometry/size.js';
import { combine, NOTHING, type Context, type Drawing } from './context.js';
import { childrenOf, hrefOf, targetOf, type DisarmedFile } from './sanitize.js';
import { drawElement } from './element.js';
import {
  CHARACTERS_PER_COPY,
  cycleAt,
  MAX_COPIES,
  MAX_DEPTH,
  tooDeep,
  tooManyCopies,
} from './limits.js';
import { SVG_NS } from './parse.js';
import type { Report } from './report.js';
import type { Sandbox } from './sandbox.js';

/** A drawing that is made once and placed many times. `weight` is its cost against `MAX_COPIES`. */
export interface SharedDrawing extends Drawing {
  readonly weight: number;
}

export interface ImportSetup {
  readonly file: DisarmedFile;
  readonly sandbox: Sandbox;
  readonly report: Report;
  readonly baseURL: string;
  /** The natural sizes of the embedded images that need them, by address. */
  readonly imageSizes: ReadonlyMap<string, Size>;
}

export class Importer implements ImportSetup {
  declare readonly file: DisarmedFile;
  declare readonly sandbox: Sandbox;
  declare readonly report: Report;
  declare readonly baseURL: string;
  declare readonly imageSizes: ReadonlyMap<string, Size>;
  readonly #shared = new Map<Element, Map<string, SharedDrawing>>();
  /** The targets of the references that are being followed now, for detecting cycles. */
  readonly #open = new Set<Element>();
  readonly #remembered = new Map<Element, unknown>();
  #depth = 0;
  /** The number of elements that references have added so far. */
  #copies = 0;

  constructor(setup: ImportSetup) {
    Object.assign(this, setup);
  }

  styleOf(element: Element): CSSStyleDeclaration {
    return this.sandbox.styleOf(element);
  }

  /** Returns the element at an address, if it is an SVG element whose name matches `names`. */
  find<Found extends Element>(address: string, names = /./): Found | undefined {
    const found = targetOf(this.file, address);
    return found?.namespaceURI === SVG_NS && names.test(found.localName)
      ? (found as Found)
      : undefined;
  }

  /**
   * Returns a gradient or pattern, followed by the templates that it inherits from through `href`.
   */
  templatesOf<Found extends Element>(first: Found, names: RegExp): Found[] {
    const chain = new Set<Found>();
    for (let next: Found | undefined = first; next; next = this.find<Found>(hrefOf(next), names)) {
      if (chain.has(next)) throw cycleAt(next);
      if (chain.add(next).size > MAX_DEPTH) throw tooDeep();
    }
    return [...chain];
  }

  draw(element: Element, context: Context): Drawing {
    if (element.namespaceURI !== SVG_NS) return NOTHING;
    if (context.referenced) this.repeat(1);
    return this.#nested(() => drawElement(element, context));
  }

  drawChildren(parent: Element, context: Context): Drawing {
    return combine(childrenOf(parent).map((child) => this.draw(child, context)));
  }

  isOpen(element: Element): boolean {
    return this.#open.has(element);
  }

  /**
   * Calls `run` while following a reference to `target`. Throws on a cycle, or if nested too deep.
   */
  follow<Result>(target: Element, run: () => Result): Result {
    if (this.#open.has(target)) throw cycleAt(target);
    this.#open.add(target);
    try {
      return this.#nested(run);
    } finally {
      this.#open.delete(target);
    }
  }

  /** Draws `target` once for each context and `variant`. Each further call counts as a copy of it. */
  share(
    target: Element,
    outer: Context,
    draw: (context: Context) => Drawing,
    variant = '',
  ): SharedDrawing {
    const { viewport, clipping, paints } = outer;
    const key = [
      viewport.width,
      viewport.height,
      clipping,
      paints?.fill,
      paints?.stroke,
      variant,
    ].join();
    const variants = this.#shared.get(target) ?? new Map<string, SharedDrawing>();
    let drawing = this.#shared.set(target, variants).get(target)!.get(key);
    if (drawing) {
      this.repeat(drawing.weight);
    } else {
      const before = this.#copies;
      const { items, box } = this.follow(target, () => draw({ ...outer, referenced: true }));
      variants.set(key, (drawing = { items, box, weight: this.#copies - before }));
    }
    return drawing;
  }

  /** Caches the result of `make` for each element. */
  remember<Value>(element: Element, make: () => Value): Value {
    if (!this.#remembered.has(element)) this.#remembered.set(element, make());
    return this.#remembered.get(element) as Value;
  }

  /** Counts elements that are about to be repeated, and throws if the total exceeds the limit. */
  repeat(count: number): void {
    this.#copies += count;
    if (this.#copies > MAX_COPIES + this.file.elementCount) throw tooManyCopies();
  }

  /** Counts a long string that goes into the items against the limit on repeated elements. */
  countText(text: string): void {
    this.repeat(Math.floor(text.length / CHARACTERS_PER_COPY));
  }

  #nested<Result>(run: () => Result): Result {
    if (++this.#depth > MAX_DEPTH) throw tooDeep();
    try {
      return run();
    } finally {
      this.#depth--;
    }
  }
}
