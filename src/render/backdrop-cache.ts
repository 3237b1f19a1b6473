/**
 * Caches the results of the screen's backdrop filters from one frame to the next. Tiles never
 * change, so a filter with the same tiles in the same places below it has the same input.
 */
import { EMPTY, overlaps, union, WORLD, type Box } from '../geometry/box.js';
import type { Content, Filtered } from './plan.js';
import type { Surface } from './renderer.js';

export class BackdropCache {
  readonly #names = new WeakMap<object, number>();
  #nextName = 0;
  /** The cache key of each of this frame's filters. It describes all that the result depends on. */
  #keys = new Map<Filtered, string>();
  readonly #results = new Map<string, Surface>();

  /**
   * Reads a frame's plan before it is painted, and releases the results that the plan does not
   * need.
   */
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

  /** Calls `use` with the filter's result. If that is not cached, `run` is called to make it. */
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
        // Content that is redrawn in each frame may differ each time, so it gets a new number.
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
