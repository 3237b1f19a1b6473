/** Draws a plan on a surface of any renderer. */
import { EMPTY, overlaps, union } from '../geometry/box.js';
import { BackdropCache } from './backdrop-cache.js';
import { paintRun } from './raster/paint-run.js';
import type { Content, Filtered, FilterStep, PlacedTexture, Stack } from './plan.js';
import type { Picture } from '../display-list/primitives.js';
import type { Surface } from './renderer.js';

/** Whether the content is only items, clips and opacity, which Canvas 2D can draw by itself. */
export function isPlain(content: Content): boolean {
  if (content.type !== 'stack') return content.type === 'run';
  return !content.blend && !content.backdrop && content.contents.every(isPlain);
}

export class Painter {
  readonly backdrops = new BackdropCache();
  readonly #pictures: ReadonlyMap<string, Picture>;
  readonly #onFilter: () => void;

  constructor(pictures: ReadonlyMap<string, Picture>, onFilter: () => void) {
    this.#pictures = pictures;
    this.#onFilter = onFilter;
  }

  /** `opacity` is applied to each of the contents by itself. */
  paint(target: Surface, contents: readonly Content[], opacity = 1): void {
    for (let start = 0; start < contents.length;) {
      let end = start;
      while (end < contents.length && isPlain(contents[end]!)) end++;
      if (end === start) {
        this.#paintOne(target, contents[start++]!, opacity);
        continue;
      }
      const plain = contents.slice(start, end);
      const bounds = plain.reduce((sum, content) => union(sum, content.bounds), EMPTY);
      target.withCanvas(bounds, (canvas) => {
        for (const content of plain) {
          if (content.type === 'run') paintRun(canvas, content, this.#pictures, opacity);
          else this.#paintOne(canvas, content, opacity);
        }
      });
      start = end;
    }
  }

  #paintOne(target: Surface, content: Content, opacity: number): void {
    if (content.type === 'texture') {
      target.drawTexture(content, opacity);
    } else if (content.type === 'stack') {
      this.#paintStack(target, content, opacity * (content.opacity ?? 1));
    } else if (content.type === 'warp') {
      const source = target.create(content.source);
      this.paint(source, content.contents);
      target.drawWarped(source, content.projection, content.bounds, opacity);
      source.release();
    } else if (content.type === 'filter') {
      this.#paintFiltered(target, content, target, opacity);
    }
  }

  #paintStack(target: Surface, stack: Stack, opacity: number): void {
    const { clips = [], bounds, contents, readsBack, blend } = stack;
    if (!stack.surface && blend) {
      for (const each of contents) target.drawTexture(each as PlacedTexture, opacity, blend);
      return;
    }
    if (!stack.surface) {
      return target.clipped({ clips, bounds, readsBack }, (inner) =>
        this.paint(inner, contents, opacity),
      );
    }
    const surface = target.create(stack.surface);
    if (stack.backdrop) this.#paintFiltered(surface, stack.backdrop, target, 1);
    this.paint(surface, contents);
    target.clipped({ clips, bounds, readsBack: blend !== undefined }, (inner) =>
      inner.drawSurface(surface, opacity, blend ?? 'normal'),
    );
    surface.release();
  }

  #paintFiltered(target: Surface, filter: Filtered, behind: Surface, opacity: number): void {
    const source = (step: FilterStep): Surface => {
      const surface = target.create(step.bounds);
      if (step.op === 'paint') this.paint(surface, step.contents);
      else if (overlaps(step.bounds, behind.bounds)) surface.drawSurface(behind, 1, 'normal');
      return surface;
    };
    const run = (): Surface => {
      this.#onFilter();
      return target.filter(filter.steps, source);
    };
    this.backdrops.with(filter, run, (result) => target.drawSurface(result, opacity, 'normal'));
  }
}
