/**
 * One view's compositor. It draws when a transaction arrives, while an animation runs or deferred
 * tiles are still to be painted, and once more when a movement stops, so an idle view costs
 * nothing. It touches no DOM, and runs unchanged in the worker or on the page.
 */
import { boxOf, isEmpty } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import { nextFrame } from '../platform/next-frame.js';
import { OnDemand } from '../platform/on-demand.js';
import { canvasReserve } from '../render/backends/canvas2d/canvas-pool.js';
import { FontStore } from '../render/font-store.js';
import { webgl2 } from '../render/on-demand.js';
import { isPlain, Painter } from '../render/paint.js';
import { checkCost, LimitError } from '../render/plan-cost.js';
import type { Content } from '../render/plan.js';
import { AllocationError, type OutputCanvas, type RenderProblem } from '../render/renderer.js';
import { FrameBudget, nextTurn, TileMemoryError, TurnOver } from './frame-budget.js';
import type { FrameExtras } from './extras/frame-extras.js';
import { Output } from './output.js';
import type { PlanContext } from './plan/context.js';
import { Planner } from './plan/planner.js';
import { Scope } from './plan/scope.js';
import {
  addWork,
  noWork,
  type Frame,
  type FrameReport,
  type Recovery,
  type Transaction,
} from './protocol.js';
import { visibleRegionsOf, type VisibleRegions } from './visible-regions.js';
import { RetainedScene } from './retained-scene.js';
import { withBitmaps } from './textures/pixel-store.js';
import { REST_MS } from './tiles/tile-set.js';

const extras = new OnDemand('images and overlays', () => import('./extras/frame-extras.js'));

type Settings = Pick<
  Transaction,
  'viewport' | 'renderer' | 'tileBudget' | 'root' | 'watched' | 'anchors' | 'overview'
>;

/**
 * How good a frame must be. A `quick` frame may use fallback tiles freely, a `sharp` frame only in
 * place of tiles that it had no time to paint, and a `complete` frame not at all.
 */
type Quality = 'quick' | 'sharp' | 'complete';

/** Callbacks for the frames that the compositor draws by itself, without a transaction. */
export interface CompositorClient {
  reported(report: FrameReport): void;
  failed(error: unknown): void;
  /** Called when work for this view begins, and all through a long frame. */
  working?(): void;
}

export class Compositor {
  readonly #client: CompositorClient;
  readonly #scene: RetainedScene = new RetainedScene((bitmap) =>
    this.#output.renderer.textureOf(bitmap),
  );
  readonly #painter = new Painter(this.#scene.images.pictures, () => {
    this.#work.effectsRun++;
    this.#client.working?.();
  });
  readonly #fonts = new FontStore();
  readonly #budget = new FrameBudget();
  readonly #output: Output;
  #extras: FrameExtras | undefined;
  #settings: Settings | undefined;
  #regions: VisibleRegions = { visibleImages: new Map(), visibleLayers: new Map() };
  /** The work, problems and recoveries that have accumulated for the next report. */
  #work = noWork();
  #problems: RenderProblem[] = [];
  #recoveries: Recovery[] = [];
  readonly #toldProblems = new Set<string>();
  /** This thread's clock minus the page's. Message delays inflate it, so the minimum is kept. */
  #clockLead = Infinity;
  /** The time, on the page's clock, to which the animations were last advanced. */
  #drawnAt = 0;
  #frames = 0;
  #busyMs = 0;
  /** How long the last frame took, apart from planning and painting its tiles. */
  #presentMs = 0;
  #lastFrameAt = -Infinity;
  /** Whether the last frame must be redrawn at rest, as when it has fallback or stamped tiles. */
  #stale = false;
  #blank = true;
  /** The quality of the last frame, if it ran out of time and the next frame must continue it. */
  #fillingIn: Quality | undefined;
  /** A token for the frame that is being drawn. Replacing or clearing it aborts that frame. */
  #drawing: object | undefined;
  /** Set when the scene exceeds a limit. Nothing is then drawn until the next transaction. */
  #refused: RenderProblem | undefined;
  /**
   * Whether a transaction is waiting for fonts or code, so that the scene must not be drawn yet.
   */
  #loading = false;
  #restTimer: ReturnType<typeof setTimeout> | undefined;
  #animating = false;

  constructor(canvas: OutputCanvas, client: CompositorClient) {
    this.#client = client;
    this.#output = new Output(canvas, {
      drawCall: () => this.#work.drawCalls++,
      dropTextures: (): void => {
        this.#scene.dropTextures();
        this.#painter.backdrops.prepare([]);
      },
      recovered: (recovery) => this.#recoveries.push(recovery),
      lost: () => void this.#drawUnasked('sharp'),
      problem: (problem) => this.#problem(problem),
    });
  }

  async commit(transaction: Transaction): Promise<FrameReport> {
    const { viewport, renderer, tileBudget, root, watched, anchors, overview } = transaction;
    const { confirm, readPixels } = transaction;
    const scene = this.#scene;
    this.#loading = true;
    this.#drawing = this.#refused = undefined;
    this.#clockLead = Math.min(this.#clockLead, performance.now() - transaction.time);
    if (transaction.fonts) {
      await this.#fonts.update(transaction.fonts);
      scene.dropTextures();
    }
    const shown = JSON.stringify([this.#settings?.viewport, this.#settings?.anchors]);
    scene.changed ||= JSON.stringify([viewport, anchors]) !== shown;
    this.#settings = { viewport, renderer, tileBudget, root, watched, anchors, overview };
    for (const update of transaction.tree) scene.update(update);
    for (const [src, picture] of transaction.images) scene.setImage(src, picture);
    scene.cache.outdateByImages();
    for (const [id, pixels] of transaction.pixels) scene.setPixels(id, await withBitmaps(pixels));
    const unusedImages = scene.images.sweep();
    const missing = this.#missingCode(this.#settings);
    const unloaded = missing.length > 0 ? await this.#load(missing, confirm) : undefined;
    if (unloaded || !this.#settings) return { ...this.#report(undefined), unusedImages, unloaded };
    this.#loading = false;
    this.#extras ??= extras.code && new extras.code.FrameExtras(scene, this.#output, this.#painter);
    if (this.#extras?.overview.note(transaction)) scene.changed = true;
    const drawn = await this.#frame(this.#settings, confirm ? 'complete' : 'quick');
    const report = { ...this.#report(drawn), unusedImages };
    const readable = readPixels && this.#settings && viewport.width * viewport.height > 0;
    const pixels = readable && !report.refused ? this.#readPixels() : undefined;
    if (this.#settings && watched && this.#moving) canvasReserve.hold(this, viewport);
    void this.#keepDrawing();
    // A canvas's pixels reach the screen only at the end of an animation frame.
    if (confirm) await nextFrame();
    return { ...report, pixels };
  }

  dispose(): void {
    clearTimeout(this.#restTimer);
    this.#settings = this.#drawing = undefined;
    this.#fonts.dispose();
    this.#scene.dispose();
    this.#painter.backdrops.prepare([]);
    this.#output.dispose();
    canvasReserve.release(this);
  }

  get #pageTime(): number {
    return performance.now() - this.#clockLead;
  }

  #missingCode({ watched, renderer, anchors, overview }: Settings): OnDemand<unknown>[] {
    const { needs } = this.#scene;
    const { code } = needs;
    if (watched && this.#output.takesWebgl2(renderer, needs)) code.push(webgl2);
    if (anchors ?? overview ?? this.#scene.hasImages) code.push(extras);
    return code.filter((part) => !part.code);
  }

  /**
   * Loads code on demand, and returns the problem if that fails. The last frame stays on the screen
   * until the code has loaded.
   */
  async #load(parts: OnDemand<unknown>[], insist: boolean): Promise<RenderProblem | undefined> {
    this.#loading = true;
    const pulse = setInterval(() => this.#client.working?.(), 500);
    try {
      await Promise.all(parts.map((part) => part.load(insist)));
      return undefined;
    } catch (error) {
      const { name, message } = error as DOMException;
      return { name, message };
    } finally {
      clearInterval(pulse);
    }
  }

  #readPixels(): ImageData | RenderProblem {
    try {
      return this.#output.readPixels();
    } catch (error) {
      const { name } = error as Error;
      if (name !== 'SecurityError') throw error;
      return { name, message: 'The view shows a picture from another origin without CORS' };
    }
  }

  #problem({ name, message }: RenderProblem): void {
    if (!this.#toldProblems.has(message)) this.#problems.push({ name, message });
    this.#toldProblems.add(message);
  }

  get #moving(): boolean {
    return this.#scene.tree.isAnimating(this.#drawnAt) || this.#scene.pixels.waiting;
  }

  async #keepDrawing(): Promise<void> {
    if (this.#animating) return;
    this.#animating = true;
    const plays = (): boolean => this.#moving && !this.#settings?.anchors;
    while (this.#settings?.watched && !this.#refused && (plays() || this.#fillingIn)) {
      const drawn = this.#frames;
      await nextFrame();
      // If the page commits in every animation frame, its commit has drawn this frame already.
      if (this.#frames === drawn)
        await this.#drawUnasked((!this.#moving && this.#fillingIn) || 'quick');
    }
    this.#animating = false;
    canvasReserve.releaseSoon(this);
  }

  async #drawUnasked(quality: Quality): Promise<void> {
    if (!this.#settings || this.#loading || this.#drawing || this.#refused) return;
    try {
      const frame = await this.#frame(this.#settings, quality);
      if (frame || this.#refused || this.#recoveries.length > 0)
        this.#client.reported(this.#report(frame));
      void this.#keepDrawing();
    } catch (error) {
      this.#settings = undefined;
      this.#client.failed(error);
    }
  }

  /** Draws a frame, if the scene needs one and the view is `watched`. Then trims the tile cache. */
  async #frame(settings: Settings, quality: Quality): Promise<Frame | undefined> {
    const scene = this.#scene;
    const drawing = (this.#drawing = {});
    let frame: Frame | undefined;
    if (settings.watched) {
      scene.tree.root(settings.root);
      scene.animate((this.#drawnAt = this.#pageTime));
      for (const [id, pixels] of scene.pixels.due(this.#drawnAt)) scene.setPixels(id, pixels);
      this.#output.choose(settings.renderer, scene.needs);
      if (scene.changed || this.#fillingIn || (quality !== 'quick' && this.#stale))
        frame = await this.#drawWithRetry(settings, quality);
    }
    if (this.#drawing !== drawing) return frame;
    this.#drawing = undefined;
    // While some tiles are deferred, the frame's other tiles must stay cached, even over budget.
    const kept = settings.watched && this.#budget.late && !this.#refused ? this.#budget.bytes : 0;
    scene.cache.trim(settings.tileBudget + kept);
    return frame;
  }

  #report(frame: Frame | undefined): FrameReport {
    const scene = this.#scene;
    const report: FrameReport = {
      ...this.#regions,
      frame,
      wantsFrame: this.#settings?.anchors !== undefined && this.#moving,
      renderer: this.#output.renderer.name,
      work: this.#work,
      tiles: scene.cache.size,
      tileBytes: scene.cache.bytes,
      unusedImages: [],
      problems: this.#problems,
      recoveries: this.#recoveries,
      refused: this.#refused,
    };
    [this.#work, this.#problems, this.#recoveries] = [noWork(), [], []];
    return report;
  }

  async #drawWithRetry(settings: Settings, quality: Quality): Promise<Frame | undefined> {
    for (let retried = false; ; retried = true) {
      try {
        const frame = await this.#draw(settings, quality);
        if (retried || !frame || !this.#output.renderer.lost) return frame;
      } catch (error) {
        if (error instanceof LimitError || error instanceof TileMemoryError)
          return void (this.#refused = { name: error.name, message: error.message });
        if (retried) throw error;
        if (error instanceof AllocationError)
          this.#output.recoverFromAllocationFailure(error.message);
        else if (!this.#output.renderer.lost) throw error;
      }
      this.#output.choose(settings.renderer, this.#scene.needs);
    }
  }

  /** Plans and paints one frame. Returns `undefined` if it is aborted between two of its turns. */
  async #draw({ viewport, root, anchors }: Settings, quality: Quality): Promise<Frame | undefined> {
    const [scene, budget, drawing] = [this.#scene, this.#budget, this.#drawing];
    const { width, height, pixelRatio, origin: { x, y } = { x: 0, y: 0 } } = viewport;
    const screen = boxOf({ x: 0, y: 0, width, height });
    const matrix: Matrix = [pixelRatio, 0, 0, pixelRatio, -x * pixelRatio, -y * pixelRatio];
    const top = scene.tree.root(root);
    const start = performance.now();
    const context = this.#newContext(quality, start - this.#busyMs);
    budget.startFrame(
      {
        viewport,
        awaited: quality === 'complete',
        resting: quality === 'sharp',
        first: this.#blank,
        continues: !scene.changed,
      },
      this.#presentMs,
    );

    let scope: Scope;
    let contents: Content[];
    let overview: Frame['overview'];
    for (;;) {
      this.#client.working?.();
      budget.startTurn();
      scope = Scope.ofScreen(screen);
      context.work = noWork();
      try {
        contents = new Planner(context, 'screen').parts(top ? [top] : [], matrix, screen, scope);
        overview = top && this.#extras?.drawOverview(context, top);
        break;
      } catch (error) {
        if (!(error instanceof TurnOver)) throw error;
      }
      await nextTurn();
      if (this.#drawing !== drawing) return undefined;
    }
    checkCost(contents, screen);
    const planned = performance.now();
    this.#painter.backdrops.prepare(contents);
    this.#output.present(viewport, contents, (surface, part) => this.#painter.paint(surface, part));

    const { work, clock, showsStamps, repainted } = context;
    work.frames++;
    addWork(this.#work, work);
    scene.changed = false;
    scene.cache.presented++;
    if (top) this.#extras?.addDependencies(context, top, matrix, screen, scope);
    this.#regions = visibleRegionsOf(scope.dependencies, screen);
    this.#lastFrameAt = clock;
    this.#blank = contents.length === 0;
    this.#stale =
      work.staleTiles > 0 || showsStamps || budget.late || this.#extras?.overview.outdated === true;
    this.#fillingIn = budget.late && budget.progressed ? quality : undefined;
    clearTimeout(this.#restTimer);
    if (this.#stale) this.#restTimer = setTimeout(() => void this.#drawUnasked('sharp'), REST_MS);
    this.#presentMs = performance.now() - planned;
    const milliseconds = performance.now() - start;
    this.#busyMs += milliseconds;
    const anchored =
      anchors && !isEmpty(screen) ? await this.#extras?.anchored(anchors) : undefined;
    return { milliseconds, repainted, anchored, overview };
  }

  #newContext(quality: Quality, clock: number): PlanContext {
    const scene = this.#scene;
    const { renderer } = this.#output;
    const exact = quality !== 'quick';
    return {
      clock,
      exact,
      work: noWork(),
      workDone: (work) => addWork(this.#work, work),
      budget: this.#budget,
      refuse: (error) => this.#problem(error),
      repainted: [],
      frame: ++this.#frames,
      interactive: !exact && clock - this.#lastFrameAt < REST_MS,
      cache: scene.cache,
      pictures: scene.images.pictures,
      pixels: scene.pixels,
      tilesOf: (part) => scene.tilesOf(part),
      partialRepaints: renderer.name === 'canvas2d',
      stamp: (bounds, contents) => this.#output.stamp(bounds, contents),
      showsStamps: false,
      rasterize: (bounds, contents, old) => {
        this.#client.working?.();
        return renderer.rasterize(bounds, contents.every(isPlain), (surface) => {
          this.#painter.paint(surface, contents);
          if (old)
            surface.withCanvas(bounds, (canvas) =>
              canvas.restoreAround(old.damage, old.tile.texture),
            );
        });
      },
    };
  }
}
