/**
 * Finds the images that a moving camera will show when it arrives, so that the page can load them
 * on the way. It plans that frame like any other, but with dummy tiles that are never painted or
 * kept.
 */
import { worldOf, type CommittedLayer } from '../../display-list/tree/layer-tree.js';
import type { Part } from '../../display-list/tree/spatial.js';
import { rectOf, type Box } from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Texture } from '../../render/plan.js';
import { FrameBudget, TurnOver } from '../frame-budget.js';
import type { PlanContext } from '../plan/context.js';
import { Planner } from '../plan/planner.js';
import { Scope } from '../plan/scope.js';
import { noWork } from '../protocol.js';
import { TileCache, type TileDependency } from '../tiles/tile-cache.js';
import { TileSet } from '../tiles/tile-set.js';

export class LookAhead {
  /** A cache key for the destination that `#found` was computed for. */
  #place = '';
  #found: readonly TileDependency[] = [];

  /**
   * Returns the dependencies of the frame at the camera's destination. While the root layer is
   * animated, its own transform is that destination.
   */
  dependencies(
    context: PlanContext,
    root: CommittedLayer,
    matrix: Matrix,
    screen: Box,
  ): readonly TileDependency[] {
    const { tracks, effects } = root.state;
    const place = tracks ? JSON.stringify([effects.matrix, matrix, screen]) : '';
    if (place !== this.#place)
      this.#found = place ? atDestination(context, root, matrix, screen) : [];
    this.#place = place;
    return this.#found;
  }
}

function atDestination(
  context: PlanContext,
  root: CommittedLayer,
  matrix: Matrix,
  screen: Box,
): TileDependency[] {
  const [cache, budget, sets] = [new TileCache(), new FrameBudget(), new Map<Part, TileSet>()];
  const viewport = rectOf(screen);
  budget.startFrame({ viewport, awaited: true, resting: true, first: false, continues: false }, 0);
  const dry: PlanContext = {
    ...context,
    ...{ cache, budget, exact: true, interactive: false, work: noWork(), repainted: [] },
    workDone: () => undefined,
    tilesOf: (part) => sets.get(part) ?? sets.set(part, new TileSet(cache)).get(part)!,
    rasterize: (bounds): Texture => ({ ...rectOf(bounds), close: () => undefined }),
  };
  const arrived = { effects: root.state.effects, parts: () => worldOf(root).parts() };
  for (;;) {
    const scope = Scope.ofScreen(screen);
    budget.startTurn();
    try {
      new Planner(dry, 'surface').parts([arrived], matrix, screen, scope);
      return scope.dependencies;
    } catch (error) {
      if (!(error instanceof TurnOver)) throw error;
    }
  }
}
