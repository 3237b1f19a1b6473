/** What stands behind a `<layer-view>`: its root layer, its figures, and those who wait for a frame. */
import type { FrameReport, Viewport } from '../compositor/protocol.js';
import { rgbaBytes } from '../geometry/size.js';
import type { ImageError } from '../image/image-error.js';
import type { Thread } from './compositor-link.js';
import { Layer, nodeOf } from './layer.js';
import { Session, type SessionHost } from './session.js';

const MIN_DEFAULT_TILE_BUDGET = 64 * 1024 * 1024;
const DEFAULT_TILE_SCREENS = 4;

/** What a view holds and has done. Counts run from its creation. */
export interface LayerViewStats {
  readonly renderer: 'canvas2d';
  /** Where the compositor runs, or null while there is none. */
  readonly thread: 'worker' | 'main' | null;
  readonly frames: number;
  readonly tilesRasterized: number;
  /** Items drawn into tiles. One that spans two tiles counts twice. */
  readonly itemsPainted: number;
  /** The tiles cached now, and their memory. */
  readonly tiles: number;
  readonly tileBytes: number;
}

export interface SceneHost {
  readonly element: Element;
  /** Puts a fresh canvas on show. A canvas serves one compositor in its life. */
  newCanvas(): HTMLCanvasElement;
  /** May run layout. */
  measure(): Viewport;
  imageFailed(error: ImageError): void;
}

interface Waiter {
  readonly wantsPixels: boolean;
  /** A transaction has left since it began to wait, so that one held all the earlier changes. */
  covered: boolean;
  resolve(pixels: ImageData | undefined): void;
  reject(error: unknown): void;
}

export class Scene {
  readonly root = new Layer();
  readonly #host: SceneHost;
  readonly #waiters = new Set<Waiter>();
  readonly #totals = { frames: 0, tilesRasterized: 0, itemsPainted: 0 };
  #cached = { tiles: 0, tileBytes: 0 };
  #session: Session | undefined;
  #viewport: Viewport | undefined;
  #tileBudget: number | null = null;
  #visible = false;

  constructor(host: SceneHost) {
    this.#host = host;
    nodeOf(this.root).isRoot = true;
  }

  get stats(): LayerViewStats {
    const thread = this.#session?.thread ?? null;
    return { renderer: 'canvas2d', thread, ...this.#totals, ...this.#cached };
  }

  get running(): boolean {
    return this.#session !== undefined;
  }

  set tileBudget(bytes: number | null) {
    this.#tileBudget = bytes;
    this.#session?.invalidate();
  }

  set visible(visible: boolean) {
    this.#visible = visible;
    this.#updateWatched();
  }

  /** Starts drawing, from scratch if it was drawing already. */
  start(thread: Thread): void {
    this.#closeSession();
    this.#viewport = undefined;
    this.#session = new Session(this.#sessionHost(), this.#host.newCanvas(), thread);
    this.#updateWatched();
  }

  /** Gives back the compositor, the tiles and the images. The layers stay. */
  stop(reason: unknown = notInDocument()): void {
    this.#closeSession();
    for (const waiter of this.#waiters) waiter.reject(reason);
    this.#waiters.clear();
  }

  resized(): void {
    this.#viewport = undefined;
    this.#session?.invalidate();
  }

  /** Resolves once every change so far has been drawn with all its images. */
  whenRendered(wantsPixels: boolean): Promise<ImageData | undefined> {
    return new Promise((resolve, reject) => {
      if (!this.#session) throw notInDocument();
      this.#waiters.add({ wantsPixels, covered: false, resolve, reject });
      this.#updateWatched();
      // The box may have changed too, and its observer reports later than the next transaction leaves.
      this.resized();
    });
  }

  #sessionHost(): SessionHost {
    return {
      element: this.#host.element,
      root: nodeOf(this.root),
      next: () => {
        const viewport = (this.#viewport ??= this.#host.measure());
        const waiters = [...this.#waiters];
        for (const waiter of waiters) waiter.covered = true;
        const byDefault = Math.max(
          MIN_DEFAULT_TILE_BUDGET,
          rgbaBytes(viewport) * DEFAULT_TILE_SCREENS,
        );
        return {
          viewport,
          tileBudget: this.#tileBudget ?? byDefault,
          confirm: waiters.length > 0,
          readPixels: waiters.some(({ wantsPixels }) => wantsPixels),
        };
      },
      reported: (report, complete) => this.#reported(report, complete),
      imageFailed: (error) => this.#host.imageFailed(error),
      failed: (error): void => {
        if (this.#session?.thread === 'worker') return this.start('main');
        if (this.#waiters.size === 0) reportError(error);
        this.stop(error);
      },
    };
  }

  #reported(report: FrameReport, complete: boolean): void {
    if (report.drawn) this.#totals.frames++;
    this.#totals.tilesRasterized += report.tilesRasterized;
    this.#totals.itemsPainted += report.itemsPainted;
    this.#cached = { tiles: report.tiles, tileBytes: report.tileBytes };
    if (!complete) return;
    let { pixels } = report;
    for (const waiter of this.#waiters) {
      if (!waiter.covered) continue;
      this.#waiters.delete(waiter);
      waiter.resolve(pixels);
      // Each caller owns its pixels.
      if (waiter.wantsPixels && this.#waiters.size > 0) pixels = structuredClone(pixels);
    }
    this.#updateWatched();
  }

  /** Waiting for a frame counts as looking at it, so a view off screen can still be captured whole. */
  #updateWatched(): void {
    if (this.#session) this.#session.images.watched = this.#visible || this.#waiters.size > 0;
  }

  #closeSession(): void {
    this.#session?.close();
    this.#session = undefined;
    this.#cached = { tiles: 0, tileBytes: 0 };
  }
}

function notInDocument(): DOMException {
  return new DOMException('The view is not in a document', 'InvalidStateError');
}
