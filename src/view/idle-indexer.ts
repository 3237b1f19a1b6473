/**
 * Builds the page's index of each large layer in idle time. Otherwise the first hit test would, and that is
 * the pointer's first move over the view, and the larger the layer, the longer the page stands still.
 */
import type { SceneCommitter } from '../scene/model/scene-state.js';

/** About a millisecond's work. A layer with no more than this is left to the hit test. */
const ITEMS_PER_STEP = 1000;

export class IdleIndexer {
  readonly #changes: SceneCommitter;
  /** By id. */
  readonly #waiting = new Set<number>();
  #callback: number | undefined;

  constructor(changes: SceneCommitter) {
    this.#changes = changes;
    changes.listen({
      committed: ({ layers, droppedLayers }): void => {
        for (const { id, items } of layers)
          if (items?.reset && items.keys.length > ITEMS_PER_STEP) this.#waiting.add(id);
        for (const id of droppedLayers) this.#waiting.delete(id);
      },
    });
  }

  /** Called once the picture is whole, which must not wait for this. WebKit tells of no idle time. */
  start(): void {
    if (this.#waiting.size > 0)
      this.#callback ??= globalThis.requestIdleCallback?.((deadline) => this.#work(deadline));
  }

  stop(): void {
    if (this.#callback !== undefined) cancelIdleCallback(this.#callback);
    this.#callback = undefined;
  }

  #work(deadline: IdleDeadline): void {
    this.#callback = undefined;
    for (const id of this.#waiting) {
      const layer = this.#changes.committed(id)!;
      while (layer.indexAhead(ITEMS_PER_STEP))
        if (deadline.timeRemaining() === 0) return this.start();
      this.#waiting.delete(id);
    }
  }
}
