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
  /** The size that the compositor was last sent. It needs the true size to say what is in view. */
  size: Size;
}

/** Owns a `TextureUploader` for each layer of pixels that one compositor draws. */
export class TextureSync {
  readonly #sceneState: SceneState;
  readonly #host: OutboxHost;
  readonly #uploaders = new Map<LayerNode, Entry>();

  constructor(sceneState: SceneState, host: OutboxHost) {
    this.#sceneState = sceneState;
    this.#host = host;
  }

  get settled(): boolean {
    return [...this.#uploaders].every(
      ([node, { uploader, outbox, size }]) =>
        this.#sceneState.isHeld(node) ||
        (uploader.settled && !outbox.awaited && size === node.pixels!.size),
    );
  }

  /**
   * Opens and closes uploaders to match the committed layers, and returns the pending updates of
   * the layers that are not locked.
   */
  take(): Map<PictureId, PixelsUpdate<Pixels>> {
    const { withPixels } = this.#sceneState;
    for (const node of this.#uploaders.keys()) if (!withPixels.has(node)) this.#close(node);
    const updates = new Map<PictureId, PixelsUpdate<Pixels>>();
    for (const node of withPixels) {
      const { size } = node.pixels!;
      const entry = Object.assign(this.#uploaders.get(node) ?? this.#open(node), { size });
      const update = this.#sceneState.isHeld(node) ? undefined : entry.outbox.take();
      if (update) updates.set(node.id, update);
    }
    return updates;
  }

  /**
   * Closes the uploaders of layers that were dropped. The compositor has released their pixels, so
   * a layer that is added again must upload from scratch.
   */
  dropped(ids: readonly number[]): void {
    if (ids.length === 0) return;
    const gone = new Set(ids);
    for (const node of this.#uploaders.keys()) if (gone.has(node.id)) this.#close(node);
  }

  /** Tells each uploader which part of its layer is in view. Without a report, none of it is. */
  setVisibleRegions(report?: FrameReport): void {
    for (const [{ id }, { uploader }] of this.#uploaders)
      uploader.setVisibleRegion(report?.visibleLayers.get(id), report?.visibleTiles?.get(id) ?? []);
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
