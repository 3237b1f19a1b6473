/**
 * Draws a small picture of the whole world, for a minimap. It uses the same layers and tile cache
 * as the view, and is redrawn only when the layers change. While they keep changing, it is
 * throttled to a tenth of the time.
 */
import { worldOf, type CommittedLayer } from '../../display-list/tree/layer-tree.js';
import { boxOf, type Box } from '../../geometry/box.js';
import type { Content } from '../../render/plan.js';
import type { PlanContext } from '../plan/context.js';
import { Planner } from '../plan/planner.js';
import { Scope } from '../plan/scope.js';
import type { Overview, Transaction } from '../protocol.js';
import type { TileDependency } from '../tiles/tile-cache.js';

const MIN_PAUSE_MS = 100;

export class OverviewPainter {
  /** Whether the world has changed since the last overview was drawn. */
  outdated = false;
  /** The images and layers of pixels that the last overview needs. */
  dependencies: readonly TileDependency[] = [];
  #wanted: Transaction['overview'];
  #nextAt = 0;

  /**
   * Takes note of a transaction, and returns whether the overview is out of date. Changes to the
   * camera or to a fixed layer do not affect the overview.
   */
  note({ overview, tree, images, pixels, fonts, root }: Transaction): boolean {
    const edited = tree.some(({ layers }) =>
      layers.some(({ id, state, items, children }) =>
        id === root ? (items ?? children) : !state.fixed,
      ),
    );
    const reframed = JSON.stringify(overview) !== JSON.stringify(this.#wanted);
    this.outdated ||= edited || reframed || images.size + pixels.size > 0 || fonts !== undefined;
    this.#wanted = overview;
    if (!overview) [this.outdated, this.dependencies] = [false, []];
    return this.outdated;
  }

  /** Invalidates the overview, because an animation has changed the world without a transaction. */
  animated(): void {
    this.outdated = this.#wanted !== undefined;
  }

  /**
   * Draws the overview. Returns `undefined` if it is not wanted, is up to date, or is throttled.
   */
  draw(
    context: PlanContext,
    root: CommittedLayer,
    paint: (bounds: Box, contents: readonly Content[]) => ImageBitmap,
  ): Overview | undefined {
    const start = performance.now();
    if (!this.#wanted || !this.outdated || (!context.exact && start < this.#nextAt))
      return undefined;
    const { width, height, matrix } = this.#wanted;
    const bounds = boxOf({ x: 0, y: 0, width, height });
    const scope = Scope.ofScreen(bounds);
    const contents = new Planner(context, 'surface').parts(
      worldOf(root).parts(),
      matrix,
      bounds,
      scope,
    );
    const picture = paint(bounds, contents);
    this.dependencies = scope.dependencies;
    this.outdated = context.budget.late;
    this.#nextAt = start + Math.max(MIN_PAUSE_MS, 10 * (performance.now() - start));
    return { picture, matrix };
  }
}
