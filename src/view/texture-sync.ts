import type { FrameReport, PictureId, PixelsUpdate } from '../compositor/protocol.js';
import type { Size } from '../geometry/size.js';
import type { SceneState } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import {
  Outbox,
  type OutboxHost,
  type Pixels,
  type TextureUploader,
} from '../scene/model/pixel-source.js';

interface Entry {
  readonly uploader: TextureUploader;
  readonly outbox: Outbox;
  /** What the compositor was told. Until it has the true size, it cannot say what is in view. */
  size: Size;
}

/** The uploaders of all the layers of pixels that one compositor draws. */
export class TextureSync {
  readonly #changes: SceneState;
  readonly #host: OutboxHost;
  readonly #uploaders = new Map<LayerNode, Entry>();

  constructor(changes: SceneState, host: OutboxHost) {
    this.#changes = changes;
    this.#host = host;
  }

  get settled(): boolean {
    return [...this.#uploaders].every(
      ([node, { uploader, outbox, size }]) =>
        this.#changes.isHeld(node) ||
        (uploader.settled && !outbox.awaited && size === node.pixels!.size),
    );
  }

  /** Follows the committed layers, and takes what those that are not locked have to send. */
  take(): Map<PictureId, PixelsUpdate<Pixels>> {
    const { withPixels } = this.#changes;
    for (const node of this.#uploaders.keys()) if (!withPixels.has(node)) this.#close(node);
    const updates = new Map<PictureId, PixelsUpdate<Pixels>>();
    for (const node of withPixels) {
      const { size } = node.pixels!;
      const entry = Object.assign(this.#uploaders.get(node) ?? this.#open(node), { size });
      const update = this.#changes.isHeld(node) ? undefined : entry.outbox.take();
      if (update) updates.set(node.id, update);
    }
    return updates;
  }

  /** The compositor has let go of these layers' pixels, so one that comes back must start afresh. */
  dropped(ids: readonly number[]): void {
    if (ids.length === 0) return;
    const gone = new Set(ids);
    for (const node of this.#uploaders.keys()) if (gone.has(node.id)) this.#close(node);
  }

  /** With no report, nothing is in view. */
  sight(report?: FrameReport): void {
    for (const [{ id }, { uploader }] of this.#uploaders)
      uploader.sight(report?.visibleLayers.get(id), report?.visibleTiles?.get(id) ?? []);
  }

  dispose(): void {
    for (const node of this.#uploaders.keys()) this.#close(node);
  }

  #open(node: LayerNode): Entry {
    const outbox = new Outbox(this.#host);
    const entry = { outbox, size: node.pixels!.size, uploader: node.pixels!.uploader(outbox) };
    this.#uploaders.set(node, entry);
    return entry;
  }

  #close(node: LayerNode): void {
    const { uploader, outbox } = this.#uploaders.get(node)!;
    uploader.dispose();
    outbox.dispose();
    this.#uploaders.delete(node);
  }
}
