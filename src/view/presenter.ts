/**
 * Keeps a layer tree drawn on a canvas. It starts a new `Session` to recover from a lost worker or
 * a failed allocation, and settles the promises of callers that are waiting for a frame.
 */
import {
  addWork,
  noWork,
  picturesOf,
  type Frame,
  type FrameReport,
  type Recovery,
  type Viewport,
  type Work,
} from '../compositor/protocol.js';
import { rectOf, type Rect } from '../geometry/box.js';
import { scaling, transformBox } from '../geometry/matrix.js';
import { rgbaBytes } from '../geometry/size.js';
import { createWebgl2, releaseContext } from '../platform/webgl2.js';
import type { RendererName, RenderProblem } from '../render/renderer.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { WorkerSilence, type Thread } from './compositor-link.js';
import { Session, type FrameRequest, type SessionHost } from './session.js';

const MIN_DEFAULT_TILE_BUDGET = 64 * 1024 * 1024;
const DEFAULT_TILE_SCREENS = 4;

/** After this many workers have failed, the main thread draws. Timeouts are not counted. */
const MAX_WORKER_FAILURES = 2;

/**
 * The names of the errors that a scene causes by being too large or too deep. Such a scene is not
 * retried on the main thread, where it would do more harm than in a worker.
 */
const EXHAUSTION = /^(Range|Allocation|Internal)Error$/;

/** A canvas that cannot be allocated is retried at half the resolution, up to this many times. */
const MAX_HALVINGS = 3;

/** A view's memory use, and counts of the work that it has done since it was created. */
export interface LayerViewStats extends Readonly<Work> {
  /** The renderer that is in use. */
  readonly renderer: RendererName;
  /** Where the compositor runs, or null while there is none. */
  readonly thread: 'worker' | 'main' | null;
  /** The number of tiles in the cache. */
  readonly tiles: number;
  /** The memory that the cached tiles take, in bytes. */
  readonly tileBytes: number;
  /** The compositor's time for the last frame, and the tiles that it painted, in CSS pixels. */
  readonly lastFrame: { readonly milliseconds: number; readonly repainted: readonly Rect[] };
}

export interface Preferences {
  readonly thread: Thread | 'auto';
  readonly renderer: RendererName | 'auto';
  readonly tileBudget: number | null;
}

export interface PresenterHost {
  readonly element: Element;
  readonly sceneState: SceneState;
  preferences(): Preferences;
  /** Whether to draw at a lower resolution if a canvas of the full size cannot be allocated. */
  readonly mayShrink: boolean;
  /** Creates and shows a new canvas. A canvas can only ever be given to one compositor. */
  newCanvas(): HTMLCanvasElement;
  /** Returns the size and pixel ratio that the canvas should have. It may run layout. */
  measure(): Viewport;
  /** Runs before each transaction. Returns whether another frame is needed after this one. */
  beforeFrame?(): boolean;
  drawn?(): void;
  problem(error: unknown): void;
  recovered(recovery: Recovery): void;
}

/**
 * A feature on the main thread, such as anchors or the minimap, that adds requests to each
 * transaction and reads the results from each frame.
 */
export interface Companion {
  request(): Pick<FrameRequest, 'anchors' | 'overview'>;
  /** Called with each frame. The frame's bitmaps are closed after this returns. */
  reported(frame: Frame): void;
  /** Releases the companion's resources. It may still be given more frames later. */
  stop(): void;
}

interface Waiter {
  readonly wantsPixels: boolean;
  /** Whether a transaction has been sent since the wait began, and so has all earlier changes. */
  covered: boolean;
  resolve(pixels: ImageData | undefined): void;
  reject(error: unknown): void;
}

function errorOf({ name, message }: RenderProblem): Error {
  if (name === 'RangeError') return new RangeError(message);
  return name === 'SyntaxError' ? new SyntaxError(message) : new DOMException(message, name);
}

export class Presenter {
  readonly #host: PresenterHost;
  readonly #waiters = new Set<Waiter>();
  readonly #companions = new Set<Companion>();
  readonly #totals = noWork();
  #latest: Pick<LayerViewStats, 'renderer' | 'tiles' | 'tileBytes' | 'lastFrame'> = {
    renderer: 'canvas2d',
    tiles: 0,
    tileBytes: 0,
    lastFrame: { milliseconds: 0, repainted: [] },
  };
  #session: Session | undefined;
  #viewport: Viewport | undefined;
  #visible = false;
  #wantsFrame = false;
  #workerFailures = 0;
  #halvings = 0;
  /** These three flags are the reasons to draw on the main thread even though a worker runs. */
  #tainted = false;
  #workerLacksWebgl2 = false;
  #workerLacksFont = false;
  /** Whether this scene has blocked the shared worker, and so must have a worker of its own. */
  #needsOwnWorker = false;
  /**
   * This is set while drawing is halted because the scene is too much for any compositor. Calling
   * it removes the listener that restarts drawing when the scene changes.
   */
  #halted: (() => void) | undefined;
  /**
   * The message of the last failure to draw, so that it is reported only once. A complete frame
   * clears it.
   */
  #toldUndrawn: string | undefined;

  constructor(host: PresenterHost) {
    this.#host = host;
  }

  get stats(): LayerViewStats {
    return { thread: this.#session?.thread ?? null, ...this.#totals, ...this.#latest };
  }

  get running(): boolean {
    return (this.#session ?? this.#halted) !== undefined;
  }

  set visible(visible: boolean) {
    this.#visible = visible;
    this.#updateWatched();
  }

  /** Starts drawing, from scratch if it was drawing already. */
  start(): void {
    this.#workerFailures = this.#halvings = 0;
    this.#workerLacksWebgl2 = this.#workerLacksFont = false;
    this.#restart();
  }

  /** Releases the compositor, the tiles and the images. The layers are kept. */
  stop(reason: unknown = notInDocument()): void {
    this.#closeSession();
    this.#rejectWaiters(reason);
  }

  invalidate(): void {
    this.#session?.invalidate();
  }

  addCompanion(companion: Companion): void {
    this.#companions.add(companion);
    this.invalidate();
  }

  removeCompanion(companion: Companion): void {
    this.#companions.delete(companion);
    companion.stop();
    this.invalidate();
  }

  resized(): void {
    this.#viewport = undefined;
    this.invalidate();
  }

  /** Resolves once every change so far has been drawn with all its images. */
  whenRendered(wantsPixels: boolean): Promise<ImageData | undefined> {
    return new Promise((resolve, reject) => {
      if (this.#halted) this.#restart();
      if (!this.#session) throw notInDocument();
      this.#waiters.add({ wantsPixels, covered: false, resolve, reject });
      this.#updateWatched();
      // The view may have been resized too, and its ResizeObserver would report that only after the
      // next transaction has been sent.
      this.resized();
    });
  }

  #restart(): void {
    const host = this.#host;
    this.#closeSession();
    this.#viewport = undefined;
    for (const waiter of this.#waiters) waiter.covered = false;
    const onPage =
      host.preferences().thread === 'main' ||
      this.#tainted ||
      this.#workerLacksWebgl2 ||
      this.#workerLacksFont ||
      this.#workerFailures >= MAX_WORKER_FAILURES;
    const sessionHost: SessionHost = {
      element: host.element,
      sceneState: host.sceneState,
      beforeFrame: () => (this.#wantsFrame = host.beforeFrame?.() ?? false),
      next: () => this.#next(),
      reported: (report, complete) => this.#reported(report, complete),
      problem: (error) => host.problem(error),
      failed: (error) => this.#failed(error),
      unloaded: (problem) => this.#undrawn(problem),
      needsPage: (): void => {
        this.#workerLacksFont = true;
        this.#restart();
      },
    };
    const worker = this.#needsOwnWorker ? 'own-worker' : 'worker';
    this.#session = new Session(sessionHost, host.newCanvas(), onPage ? 'main' : worker);
    this.#updateWatched();
  }

  #next(): FrameRequest {
    const { sceneState } = this.#host;
    const preferences = this.#host.preferences();
    const viewport = (this.#viewport ??= this.#measure());
    const waiters = [...this.#waiters];
    for (const waiter of waiters) waiter.covered = true;
    if (this.#wantsFrame) this.invalidate();
    // Tainted (cross-origin) pixels cannot go to a worker or to WebGL, and a canvas that has drawn
    // them stays tainted.
    const tainted = [...sceneState.withPixels].some(({ pixels }) => pixels!.tainted);
    if (tainted !== this.#tainted) {
      this.#tainted = tainted;
      this.#restart();
    }
    return {
      ...this.#companionsWant(),
      viewport,
      renderer: tainted ? 'canvas2d' : preferences.renderer,
      tileBudget:
        preferences.tileBudget ??
        Math.max(MIN_DEFAULT_TILE_BUDGET, rgbaBytes(viewport) * DEFAULT_TILE_SCREENS),
      confirm: waiters.length > 0,
      readPixels: waiters.some(({ wantsPixels }) => wantsPixels),
    };
  }

  #companionsWant(): Pick<FrameRequest, 'anchors' | 'overview'> {
    return [...this.#companions].reduce((all, each) => ({ ...all, ...each.request() }), {});
  }

  #measure(): Viewport {
    const viewport = this.#host.measure();
    const { width, height, pixelRatio } = viewport;
    const scale = 2 ** -this.#halvings;
    return {
      ...viewport,
      width: Math.ceil(width * scale),
      height: Math.ceil(height * scale),
      pixelRatio: pixelRatio * scale,
    };
  }

  #failed(error: unknown): void {
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    if (name === 'AllocationError' && this.#host.mayShrink && this.#halvings < MAX_HALVINGS) {
      this.#halvings++;
      this.#restart();
      this.#host.recovered({ reason: 'allocation-failed', message });
    } else if (error instanceof WorkerSilence && !(error.toBlame && this.#needsOwnWorker)) {
      this.#needsOwnWorker ||= error.toBlame;
      this.#restart();
      this.#host.recovered({ reason: 'worker-lost', message });
    } else if (error instanceof WorkerSilence || EXHAUSTION.test(name)) {
      this.#halt(errorOf({ name, message }));
    } else if (this.#session?.thread === 'worker') {
      this.#workerFailures++;
      this.#restart();
      this.#host.recovered({ reason: 'worker-lost', message });
    } else {
      if (this.#waiters.size === 0) reportError(error);
      this.stop(error);
    }
  }

  /** Stops drawing until the scene changes, or `whenRendered()` is called. */
  #halt(error: Error): void {
    this.#closeSession();
    this.#rejectWaiters(error);
    const halted = (this.#halted = this.#host.sceneState.listen({
      changed: () => queueMicrotask(() => this.#halted === halted && this.#restart()),
    }));
    this.#host.problem(error);
  }

  #rejectWaiters(reason: unknown): void {
    for (const waiter of this.#waiters) waiter.reject(reason);
    this.#waiters.clear();
  }

  #reported(report: FrameReport, complete: boolean): void {
    const host = this.#host;
    const { renderer, tiles, tileBytes, frame, work, recoveries } = report;
    const lacksWebgl2 = recoveries.some(({ reason }) => reason === 'webgl2-unavailable');
    if (
      lacksWebgl2 &&
      this.#session?.thread === 'worker' &&
      host.preferences().thread === 'auto' &&
      pageHasWebgl2()
    ) {
      this.#workerLacksWebgl2 = true;
      return this.#restart();
    }
    addWork(this.#totals, work);
    const toCss = scaling(1 / (this.#viewport?.pixelRatio ?? 1));
    const lastFrame = frame
      ? {
          milliseconds: frame.milliseconds,
          repainted: frame.repainted.map((box) => rectOf(transformBox(toCss, box))),
        }
      : this.#latest.lastFrame;
    this.#latest = { renderer, tiles, tileBytes, lastFrame };
    if (frame) for (const companion of this.#companions) companion.reported(frame);
    for (const picture of picturesOf(report)) picture.close();
    if (report.refused) {
      this.#undrawn(report.refused);
    } else if (complete) {
      this.#toldUndrawn = undefined;
      this.#serveWaiters(report.pixels);
    }
    if (frame) host.drawn?.();
    for (const problem of report.problems) host.problem(errorOf(problem));
    for (const recovery of recoveries) host.recovered(recovery);
  }

  /** Rejects the waiters of a frame that could not be drawn. The next transaction tries again. */
  #undrawn(problem: RenderProblem): void {
    const told = problem.message === this.#toldUndrawn;
    this.#toldUndrawn = problem.message;
    for (const waiter of this.#waiters)
      if (waiter.covered && this.#waiters.delete(waiter)) waiter.reject(errorOf(problem));
    this.#updateWatched();
    if (!told) this.#host.problem(errorOf(problem));
  }

  #serveWaiters(read: FrameReport['pixels']): void {
    const refusal = read && 'message' in read ? read : undefined;
    let pixels = refusal ? undefined : (read as ImageData | undefined);
    for (const waiter of this.#waiters) {
      if (!waiter.covered) continue;
      this.#waiters.delete(waiter);
      if (waiter.wantsPixels && refusal) waiter.reject(errorOf(refusal));
      else waiter.resolve(pixels);
      // Each caller owns its pixels.
      if (waiter.wantsPixels && this.#waiters.size > 0) pixels = structuredClone(pixels);
    }
    this.#updateWatched();
  }

  /** A view with waiters counts as watched, so that it can be captured whole while off screen. */
  #updateWatched(): void {
    if (this.#session) this.#session.watched = this.#visible || this.#waiters.size > 0;
  }

  #closeSession(): void {
    this.#session?.close();
    this.#halted?.();
    for (const companion of this.#companions) companion.stop();
    this.#session = this.#halted = undefined;
    this.#latest = { ...this.#latest, tiles: 0, tileBytes: 0 };
  }
}

function pageHasWebgl2(): boolean {
  const gl = createWebgl2();
  if (gl) releaseContext(gl);
  return gl !== null;
}

export function notInDocument(): DOMException {
  return new DOMException('The view is not in a document', 'InvalidStateError');
}
