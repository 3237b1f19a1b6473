/**
 * Keeps what the screen's backdrop filters gave, from one frame to the next. Tiles never change, so the
 * same tiles in the same places below a filter are the same input.
 */
import { EMPTY, overlaps, union, WORLD, type Box } from '../geometry/box.js';
import type { Content, Filtered } from './plan.js';
import type { Surface } from './renderer.js';

export class BackdropCache {
  readonly #names = new WeakMap<object, number>();
  #nextName = 0;
  /** This frame's filters, by all that their results depend on. */
  #keys = new Map<Filtered, string>();
  readonly #results = new Map<string, Surface>();

  /** Reads a frame's plan before it is painted, and lets go of the results that it has no use for. */
  prepare(contents: readonly Content[]): void {
    this.#keys = new Map();
    this.#walk(contents, []);
    const wanted = new Set(this.#keys.values());
    for (const [key, result] of this.#results) {
      if (wanted.has(key)) continue;
      result.release();
      this.#results.delete(key);
    }
  }

  /** Gives `use` the filter's result, which `run` makes if it is not known. */
  with(filter: Filtered, run: () => Surface, use: (result: Surface) => void): void {
    const key = this.#keys.get(filter);
    const result = (key !== undefined && this.#results.get(key)) || run();
    use(result);
    if (key === undefined) result.release();
    else this.#results.set(key, result);
  }

  #walk(contents: readonly Content[], below: Content[]): void {
    for (const content of contents) {
      if (content.type === 'stack') {
        const { backdrop } = content;
        if (backdrop) {
          this.#keys.set(backdrop, this.#keyOf(backdrop, below));
        }
        const opening = { ...content, contents: [] };
        this.#walk(content.contents, content.surface ? [opening] : [...below, opening]);
      }
      below.push(content);
    }
  }

  #keyOf({ steps }: Filtered, below: readonly Content[]): string {
    const read = steps.reduce(
      (box, step) => (step.op === 'backdrop' ? union(box, step.bounds) : box),
      EMPTY,
    );
    const passes = steps.map((step) =>
      'inputs' in step
        ? { ...step, inputs: step.inputs.map((input) => steps.indexOf(input!)) }
        : step,
    );
    return JSON.stringify([passes, this.#describe(below, read)]);
  }

  #describe(contents: readonly Content[], area: Box): unknown[] {
    return contents
      .filter(({ bounds }) => overlaps(bounds, area))
      .map((content) => {
        if (content.type === 'texture')
          return [this.#nameOf(content.texture), content.bounds, content.pixelated];
        if (content.type === 'warp')
          return [content.projection, content.bounds, this.#describe(content.contents, WORLD)];
        // What is drawn afresh in each frame may differ in each.
        if (content.type !== 'stack') return this.#nextName++;
        const { clips, opacity, blend, backdrop } = content;
        return [
          clips,
          opacity,
          blend,
          backdrop && this.#nameOf(this.#results.get(this.#keys.get(backdrop)!) ?? backdrop),
          this.#describe(content.contents, area),
        ];
      });
  }

  #nameOf(pixels: object): number {
    if (!this.#names.has(pixels)) this.#names.set(pixels, this.#nextName++);
    return this.#names.get(pixels)!;
  }
}
