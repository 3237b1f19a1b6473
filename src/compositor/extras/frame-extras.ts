/**
 * What a frame may produce besides its picture: the positions of anchored items, an overview for a
 * minimap, and the list of images at a camera's destination. A plain scene needs none of these, so
 * this module loads on demand.
 */
import { boundsInView } from '../../display-list/tree/spaces.js';
import type { CommittedLayer } from '../../display-list/tree/layer-tree.js';
import type { Box } from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Painter } from '../../render/paint.js';
import { checkCost } from '../../render/plan-cost.js';
import type { Output } from '../output.js';
import { carryDependencies } from '../plan/contents.js';
import type { PlanContext } from '../plan/context.js';
import type { Scope } from '../plan/scope.js';
import type { Anchor, Frame } from '../protocol.js';
import type { RetainedScene } from '../retained-scene.js';
import { LookAhead } from './look-ahead.js';
import { OverviewPainter } from './overview.js';

export class FrameExtras {
  readonly overview = new OverviewPainter();
  readonly #lookAhead = new LookAhead();
  readonly #scene: RetainedScene;
  readonly #output: Output;
  readonly #painter: Painter;

  constructor(scene: RetainedScene, output: Output, painter: Painter) {
    this.#scene = scene;
    this.#output = output;
    this.#painter = painter;
  }

  drawOverview(context: PlanContext, root: CommittedLayer): Frame['overview'] {
    const { animatedLayers } = this.#scene.tree;
    if ([...animatedLayers].some(({ state, parent }) => state.tracks && parent && !state.fixed))
      this.overview.animated();
    return this.overview.draw(context, root, (bounds, contents) => {
      checkCost(contents, bounds);
      this.#painter.backdrops.prepare(contents);
      return this.#output.drawApart(bounds, (surface) => this.#painter.paint(surface, contents));
    });
  }

  /** Adds to `scope` the images that the overview and the camera's destination need. */
  addDependencies(
    context: PlanContext,
    root: CommittedLayer,
    matrix: Matrix,
    screen: Box,
    scope: Scope,
  ): void {
    carryDependencies(this.overview.dependencies, scope, screen);
    if (!this.#scene.hasImages) return;
    for (const each of this.#lookAhead.dependencies(context, root, matrix, screen))
      scope.dependencies.push(each);
  }

  /** Returns a copy of the frame that was just drawn, and the box of each anchor in it. */
  async anchored(anchors: readonly Anchor[]): Promise<Frame['anchored']> {
    const boxes = new Map<string, Box>();
    for (const { name, layer: id, item } of anchors) {
      const layer = this.#scene.tree.layers.get(id);
      const node = item === undefined ? undefined : layer?.items.get(item);
      if (layer?.shown && (node || item === undefined)) boxes.set(name, boundsInView(layer, node));
    }
    return { boxes, picture: await this.#output.copy() };
  }
}
