/**
 * One view's compositor. It draws when a transaction arrives and at no other time, so an idle view
 * costs nothing. It touches no DOM, and runs unchanged in the worker or on the page.
 */
import { covers, sameSize, type Size } from '../geometry/size.js';
import { nextFrame } from '../platform/next-frame.js';
import { Canvas2dRenderer } from '../render/canvas2d/canvas2d-renderer.js';
import type { OutputCanvas, Renderer } from '../render/renderer.js';
import { CompositorLayer } from './compositor-layer.js';
import { planFrame } from './frame-plan.js';
import { ImageStore } from './image-store.js';
import type { FrameReport, LayerUpdate, Transaction, Viewport } from './protocol.js';
import { TileCache } from './tile-cache.js';
import type { TilePainter } from './tile-grid.js';

export class Compositor {
  readonly #renderer: Renderer;
  readonly #layers = new Map<number, CompositorLayer>();
  readonly #tiles = new TileCache();
  readonly #images = new ImageStore();
  #viewport: Viewport | undefined;
  #visibleImages: ReadonlyMap<string, Size> = new Map();

  constructor(canvas: OutputCanvas) {
    this.#renderer = new Canvas2dRenderer(canvas);
  }

  /** Applies an update without drawing it. */
  stage(update: LayerUpdate): void {
    const layer = this.#layers.get(update.id) ?? new CompositorLayer(this.#tiles, this.#images);
    this.#layers.set(update.id, layer);
    layer.update(update);
  }

  async commit(transaction: Transaction): Promise<FrameReport> {
    const { viewport, root, tileBudget, readPixels, confirm } = transaction;
    const drawn = this.#apply(transaction);
    const unusedImages = this.#images.sweep();
    const work = { tilesRasterized: 0, itemsPainted: 0 };
    if (drawn) {
      const plan = planFrame(this.#layers, root, viewport, (contents) => {
        work.tilesRasterized++;
        work.itemsPainted += contents.itemCount;
        return this.#paintTile(contents);
      });
      this.#renderer.composite(viewport, plan.root);
      this.#visibleImages = plan.visibleImages;
    }
    this.#tiles.trim(tileBudget);
    const report: FrameReport = {
      ...work,
      drawn,
      unusedImages,
      tiles: this.#tiles.size,
      tileBytes: this.#tiles.bytes,
      visibleImages: this.#visibleImages,
      pixels:
        readPixels && viewport.width * viewport.height > 0
          ? this.#renderer.readPixels()
          : undefined,
    };
    // A canvas hands its picture over at the end of an animation frame.
    if (confirm) await nextFrame();
    return report;
  }

  dispose(): void {
    for (const layer of this.#layers.values()) layer.items.clear();
    for (const src of this.#images.pictures.keys()) this.#images.set(src, null);
    this.#renderer.dispose();
  }

  /** Returns whether the picture may have changed. */
  #apply({ viewport, layers, droppedLayers, images }: Transaction): boolean {
    const previous = this.#viewport;
    this.#viewport = viewport;
    let changed =
      layers.length > 0 ||
      !previous ||
      !sameSize(previous, viewport) ||
      previous.pixelRatio !== viewport.pixelRatio;
    for (const id of droppedLayers) {
      this.#layers.get(id)?.items.clear();
      this.#layers.delete(id);
    }
    for (const update of layers) this.stage(update);
    for (const [src, picture] of images) {
      this.#images.set(src, picture);
      if (!picture) continue;
      this.#tiles.imageArrived(src, picture);
      changed = true;
    }
    return changed;
  }

  readonly #paintTile: TilePainter = (contents) => {
    const { pictures } = this.#images;
    return {
      texture: this.#renderer.rasterize(contents, pictures),
      images: contents.images.map((image) => {
        const { bitmap, version } = pictures.get(image.src) ?? {};
        return {
          ...image,
          blurry: !bitmap || !covers(bitmap, image),
          version,
          bitmapWidth: bitmap?.width ?? 0,
        };
      }),
    };
  };
}
