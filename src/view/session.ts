/**
 * Connects a layer tree to one compositor, for the life of one canvas. It sends at most one
 * transaction a frame, and never a second before the first is drawn, so a slow frame gathers
 * changes instead of queueing them. While the view is not watched (neither visible nor awaited), it
 * sends none.
 */
import { picturesOf, type FrameReport, type Transaction } from '../compositor/protocol.js';
import { kindOf } from '../display-list/item-kind.js';
import { eachChange, type TreeUpdate } from '../display-list/updates.js';
import { nextFrame } from '../platform/next-frame.js';
import { OnDemand } from '../platform/on-demand.js';
import type { RenderProblem } from '../render/renderer.js';
import type { ImageSync } from './image-sync.js';
import type { OutboxHost } from '../scene/model/pixel-source.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { TextureSync } from './texture-sync.js';
import { FontSync } from './font-sync.js';
import {
  openCompositor,
  type CompositorLink,
  type Placement,
  type Thread,
} from './compositor-link.js';
import { ParagraphSync } from './paragraph-sync.js';

/**
 * Hit tests commit changes too, so updates can pile up while the view is not watched. Once more
 * than this many are queued, they are sent anyway.
 */
const MAX_QUEUED = 1000;

const imageEngine = new OnDemand('images', () => import('./image-sync.js'));

/**
 * Preloads the image engine if an update has items with images. Only the compositor knows which
 * images are in view, and this lets the download start before it reports them.
 */
function expectImages({ layers }: TreeUpdate): void {
  if (imageEngine.code) return;
  for (const { items } of layers) {
    eachChange(items, (style) => {
      if (style.type !== 'group' && kindOf(style).images?.(style).length)
        imageEngine.load().catch(() => undefined);
    });
  }
}

export type FrameRequest = Pick<
  Transaction,
  'viewport' | 'renderer' | 'tileBudget' | 'confirm' | 'readPixels' | 'anchors' | 'overview'
>;

export interface SessionHost {
  readonly element: Element;
  readonly sceneState: SceneState;
  /** Called before each transaction of a watched view, as the last chance to change the scene. */
  beforeFrame(): void;
  /** Returns the settings for the next transaction. The host may close the session in this call. */
  next(): FrameRequest;
  /**
   * Called with each report. `complete` means that the report answers a transaction, and that
   * nothing in view is still loading.
   */
  reported(report: FrameReport, complete: boolean): void;
  /** Called when something, such as an image, could not be loaded. The rest is still drawn. */
  problem(error: unknown): void;
  /** Called when on-demand code that the scene needs could not be loaded. */
  unloaded(problem: RenderProblem): void;
  /** Called when text needs a font that cannot be sent to the worker. */
  needsPage(): void;
  /** Called when the compositor has failed. The session cannot be used after that. */
  failed(error: unknown): void;
}

export class Session {
  readonly #host: SessionHost;
  readonly #syncHost: OutboxHost;
  readonly #pixels: TextureSync;
  readonly #text: FontSync;
  readonly #paragraphs: ParagraphSync;
  readonly #opening: Promise<CompositorLink>;
  readonly #unlisten: () => void;
  /** This is created when an image first comes into view. */
  #images: ImageSync | undefined;
  readonly #queue: TreeUpdate[] = [];
  #link: CompositorLink | undefined;
  #watched = false;
  /** The value of `#watched` that was last sent to the compositor. */
  #toldWatched = false;
  #dirty = false;
  #running = false;
  #closed = false;

  constructor(host: SessionHost, canvas: HTMLCanvasElement, thread: Placement) {
    this.#host = host;
    const changed = (): void => this.invalidate();
    const failed = (error: unknown): void => queueMicrotask(() => host.problem(error));
    const codeLoadFailed = (error: DOMException): void =>
      void (this.#closed || host.unloaded(error));
    this.#syncHost = { element: host.element, changed, failed, codeLoadFailed };
    this.#pixels = new TextureSync(host.sceneState, this.#syncHost);
    this.#text = new FontSync({
      sceneState: host.sceneState,
      changed,
      inWorker: () =>
        this.#opening.then(
          (link) => link.thread === 'worker',
          () => false,
        ),
      needsPage: () => host.needsPage(),
    });
    this.#paragraphs = new ParagraphSync(host.sceneState);
    this.#note(host.sceneState.snapshot());
    this.#unlisten = host.sceneState.listen({
      changed,
      committed: (update): void => {
        this.#note(update);
        if (this.#queue.length > MAX_QUEUED) changed();
      },
    });
    this.#opening = openCompositor(canvas, thread, {
      reported: (report) => this.#reported(report, false),
      failed: (error) => this.#fail(error),
    });
    this.#opening.then((link) => (this.#link = link)).catch((error: unknown) => this.#fail(error));
  }

  get thread(): Thread | undefined {
    return this.#link?.thread;
  }

  set watched(watched: boolean) {
    if (watched === this.#watched) return;
    this.#watched = watched;
    if (this.#images) this.#images.watched = watched;
    if (!watched) this.#pixels.setVisibleRegions();
    this.invalidate();
  }

  /** Asks for a transaction in the next frame. */
  invalidate(): void {
    this.#dirty = true;
    if (this.#running || !this.#due) return;
    this.#running = true;
    this.#run().catch((error: unknown) => this.#fail(error));
  }

  close(): void {
    this.#closed = true;
    this.#unlisten();
    this.#images?.dispose();
    this.#pixels.dispose();
    this.#text.dispose();
    this.#opening.then((link) => link.close()).catch(() => undefined);
  }

  get #due(): boolean {
    return (
      this.#dirty &&
      !this.#closed &&
      (this.#watched || this.#toldWatched || this.#queue.length > MAX_QUEUED)
    );
  }

  #note(update: TreeUpdate): void {
    this.#text.note(update);
    this.#paragraphs.note(update);
    expectImages(update);
    this.#pixels.dropped(update.droppedLayers);
    this.#queue.push(update);
  }

  #fail(error: unknown): void {
    if (!this.#closed) this.#host.failed(error);
  }

  async #run(): Promise<void> {
    const [link] = await Promise.all([this.#opening, nextFrame()]);
    while (this.#due) {
      // Request the next animation frame now, and not when something changes. Otherwise a change
      // made in an animation frame would wait for the one after, and an animation would lose every
      // third frame.
      await Promise.all([this.#commit(link), nextFrame()]);
    }
    this.#running = false;
  }

  async #commit(link: CompositorLink): Promise<void> {
    const host = this.#host;
    const watched = (this.#toldWatched = this.#watched);
    if (watched) host.beforeFrame();
    host.sceneState.flush();
    this.#dirty = false;
    const request = host.next();
    if (this.#closed) return;
    const images = this.#images?.takePictures() ?? new Map<string, null>();
    const fonts = this.#text.take(images);
    const pixels = this.#pixels.take();
    this.#images?.takeTiles(pixels);
    if (watched) this.#queue.push(this.#paragraphs.take(request.viewport));
    const tree = this.#queue.splice(0);
    const root = host.sceneState.root.id;
    this.#reported(
      await link.commit({
        ...request,
        root,
        tree,
        images,
        fonts,
        pixels,
        watched,
        time: performance.now(),
      }),
      watched,
      request.confirm,
    );
  }

  #reported(report: FrameReport, asked: boolean, awaited = false): void {
    if (this.#closed) return picturesOf(report).forEach((picture) => picture.close());
    if (report.wantsFrame && this.#watched) this.invalidate();
    const imagesDone = this.#showImages(report, awaited);
    if (this.#watched) this.#pixels.setVisibleRegions(report);
    const textDone = this.#text.reported(report, asked);
    const { unloaded } = report;
    if (unloaded) this.#host.unloaded(unloaded);
    this.#host.reported(
      report,
      asked && !unloaded && textDone && imagesDone && this.#pixels.settled,
    );
  }

  /** Passes a report to `ImageSync`. Returns whether the compositor has every image in view. */
  #showImages(report: FrameReport, awaited: boolean): boolean {
    if (!this.#images) {
      if (report.visibleImages.size === 0) return true;
      if (!imageEngine.code) {
        imageEngine.load(awaited).then(
          () => this.invalidate(),
          (error: DOMException) => this.#syncHost.codeLoadFailed(error),
        );
        return false;
      }
      this.#images = new imageEngine.code.ImageSync(this.#syncHost);
      this.#images.watched = this.#watched;
    }
    this.#images.update(report);
    return this.#images.settled;
  }
}
