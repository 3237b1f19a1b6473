/**
 * A layer tree's time on one canvas: it sends the compositor at most one transaction a frame, and
 * never a second before the first is drawn, so a slow frame gathers changes instead of queueing them.
 */
import type { FrameReport, Viewport } from '../compositor/protocol.js';
import type { ImageError } from '../image/image-error.js';
import { nextFrame } from '../platform/next-frame.js';
import { openCompositor, type CompositorLink, type Thread } from './compositor-link.js';
import { ImageFeed } from './image-feed.js';
import { LayerChanges } from './layer-changes.js';
import type { LayerNode } from './layer-node.js';

export interface SessionHost {
  readonly element: Element;
  readonly root: LayerNode;
  /** What the next transaction should ask for. */
  next(): { viewport: Viewport; tileBudget: number; confirm: boolean; readPixels: boolean };
  /** `complete` says that no image in view is still to come. */
  reported(report: FrameReport, complete: boolean): void;
  imageFailed(error: ImageError): void;
  /** The compositor is gone, and the session with it. */
  failed(error: unknown): void;
}

export class Session {
  readonly images: ImageFeed;
  readonly #host: SessionHost;
  readonly #changes: LayerChanges;
  readonly #opening: Promise<CompositorLink>;
  #link: CompositorLink | undefined;
  #dirty = false;
  #running = false;
  #closed = false;

  constructor(host: SessionHost, canvas: HTMLCanvasElement, thread: Thread) {
    this.#host = host;
    this.#changes = new LayerChanges(host.root, () => this.invalidate());
    this.images = new ImageFeed({
      element: host.element,
      changed: () => this.invalidate(),
      failed: (error) => queueMicrotask(() => host.imageFailed(error)),
    });
    this.#opening = openCompositor(canvas, thread);
    this.invalidate();
  }

  get thread(): Thread | undefined {
    return this.#link?.thread;
  }

  /** Asks for a transaction in the next frame. */
  invalidate(): void {
    this.#dirty = true;
    if (this.#running || this.#closed) return;
    this.#running = true;
    this.#run().catch((error: unknown) => this.#closed || this.#host.failed(error));
  }

  close(): void {
    this.#closed = true;
    this.#changes.dispose();
    this.images.dispose();
    this.#opening.then((link) => link.close()).catch(() => undefined);
  }

  async #run(): Promise<void> {
    [this.#link] = await Promise.all([this.#opening, nextFrame()]);
    while (this.#dirty && !this.#closed) {
      this.#dirty = false;
      // The next frame is asked for now, not when something changes. A change made in an animation
      // frame would otherwise wait for the one after, and an animation would lose every third frame.
      await Promise.all([this.#commit(this.#link), nextFrame()]);
    }
    this.#running = false;
  }

  async #commit(link: CompositorLink): Promise<void> {
    const report = await link.commit({
      ...this.#host.next(),
      ...this.#changes.take(),
      images: this.images.takePictures(),
    });
    if (this.#closed) return;
    this.images.update(report.visibleImages, report.unusedImages);
    this.#host.reported(report, this.images.settled);
  }
}
