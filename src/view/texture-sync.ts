import type { PixelsUpdate, Sighting } from '../compositor/protocol.js';
import type { Size } from '../geometry/size.js';
import type { LayerChanges } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import { Outbox, type OutboxHost, type PixelFeed } from '../scene/model/pixel-source.js';

interface Entry {
  readonly feed: PixelFeed;
  readonly outbox: Outbox;
  /** What the compositor was told. Until it has the true size, it cannot say what is in view. */
  size: Size;
}

/** The feeds of all the layers of pixels that one compositor draws. */
export class PixelFeeds {
  readonly #changes: LayerChanges;
  readonly #host: OutboxHost;
  readonly #feeds = new Map<LayerNode, Entry>();

  constructor(changes: LayerChanges, host: OutboxHost) {
    this.#changes = changes;
    this.#host = host;
  }

  get settled(): boolean {
    return [...this.#feeds].every(
      ([node, { feed, outbox, size }]) =>
        this.#changes.isHeld(node) ||
        (feed.settled && !outbox.awaited && size === node.pixels!.size),
    );
  }

  /** Follows the committed layers, and takes what those that are not locked have to send. */
  take(): Map<number, PixelsUpdate> {
    const { withPixels } = this.#changes;
    for (const node of this.#feeds.keys()) if (!withPixels.has(node)) this.#close(node);
    const updates = new Map<number, PixelsUpdate>();
    for (const node of withPixels) {
      const { size } = node.pixels!;
      const entry = Object.assign(this.#feeds.get(node) ?? this.#open(node), { size });
      const update = this.#changes.isHeld(node) ? undefined : entry.outbox.take();
      if (update) updates.set(node.id, update);
    }
    return updates;
  }

  /** The compositor has let go of these layers' pixels, so one that comes back must start afresh. */
  dropped(ids: readonly number[]): void {
    if (ids.length === 0) return;
    const gone = new Set(ids);
    for (const node of this.#feeds.keys()) if (gone.has(node.id)) this.#close(node);
  }

  sight(sightings: ReadonlyMap<number, Sighting>): void {
    for (const [node, { feed }] of this.#feeds) feed.sight(sightings.get(node.id));
  }

  dispose(): void {
    for (const node of this.#feeds.keys()) this.#close(node);
  }

  #open(node: LayerNode): Entry {
    const outbox = new Outbox(this.#host);
    const entry = { outbox, size: node.pixels!.size, feed: node.pixels!.feed(outbox) };
    this.#feeds.set(node, entry);
    return entry;
  }

  #close(node: LayerNode): void {
    const { feed, outbox } = this.#feeds.get(node)!;
    feed.dispose();
    outbox.dispose();
    this.#feeds.delete(node);
  }
}
