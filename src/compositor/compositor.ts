/**
 * One view's compositor. It draws when a transaction arrives, while an animation runs, and once more when
 * a movement rests, so an idle view costs nothing. It touches no DOM, and runs unchanged in the worker or
 * on the page.
 */
import { boxOf, type Box } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import { nextFrame } from '../platform/next-frame.js';
import type { OnDemand } from '../platform/on-demand.js';
import { FontStore } from '../render/font-store.js';
import { webgl2 } from '../render/on-demand.js';
import { isPlain, Painter } from '../render/paint.js';
import { AllocationError, type OutputCanvas, type RenderProblem } from '../render/renderer.js';
import { Output } from './output.js';
import type { PlanContext } from './plan/context.js';
import { Planner } from './plan/planner.js';
import { Scope } from './plan/scope.js';
import { noWork, type FrameReport, type Recovery, type Transaction } from './protocol.js';
import { visibleRegionsOf, type VisibleRegions } from './visible-regions.js';
import { RetainedScene } from './retained-scene.js';
import { updatesOf, type UpdateChunk } from './worker/update-chunks.js';
import { REST_MS } from './tiles/tile-set.js';

type Settings = Pick<Transaction, 'viewport' | 'renderer' | 'tileBudget' | 'root' | 'watched'>;

/** Hears of the frames that no transaction asked for. */
export interface CompositorClient {
  reported(report: FrameReport): void;
  failed(error: unknown): void;
  /** Called all through a long frame. */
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
  readonly #output: Output;
  #settings: Settings | undefined;
  #regions: VisibleRegions = { visibleImages: new Map(), visibleLayers: new Map() };
  /** What the next report will tell. */
  #work = noWork();
  #problems: RenderProblem[] = [];
  #recoveries: Recovery[] = [];
  readonly #toldProblems = new Set<string>();
  /** This thread's clock less the page's. The least that was seen is the nearest to the truth. */
  #clockLead = Infinity;
  /** The page's time that the animations were last brought to. */
  #drawnAt = 0;
  #frames = 0;
  #busyMs = 0;
  #lastFrameAt = -Infinity;
  /** The picture has fallback tiles in it. */
  #stale = false;
  /** Only part of a transaction has come, or of the code for it, so the scene is not fit to be shown. */
  #staging = false;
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
      lost: () => this.#drawUnasked(true),
      problem: (problem): void => {
        if (!this.#toldProblems.has(problem.message)) this.#problems.push(problem);
        this.#toldProblems.add(problem.message);
      },
    });
  }

  /** Applies a part of the coming transaction, without drawing it. */
  addChunk(chunk: UpdateChunk): void {
    this.#staging = true;
    const { layers } = this.#scene.tree;
    for (const update of updatesOf(chunk, (id) => layers.get(id)!.items))
      this.#scene.update(update);
  }

  async commit(transaction: Transaction): Promise<FrameReport> {
    const { viewport, renderer, tileBudget, root, watched, confirm, readPixels } = transaction;
    const scene = this.#scene;
    this.#clockLead = Math.min(this.#clockLead, performance.now() - transaction.time);
    if (transaction.fonts) {
      await this.#fonts.update(transaction.fonts);
      scene.dropTextures();
    }
    scene.changed ||= JSON.stringify(viewport) !== JSON.stringify(this.#settings?.viewport);
    this.#settings = { viewport, renderer, tileBudget, root, watched };
    for (const update of transaction.tree) scene.update(update);
    for (const [src, picture] of transaction.images) scene.setImage(src, picture);
    for (const [id, pixels] of transaction.pixels) scene.setPixels(id, pixels);
    const unusedImages = scene.images.sweep();
    const missing = this.#missingCode(this.#settings);
    const unloaded = missing.length > 0 ? await this.#load(missing, confirm) : undefined;
    if (unloaded || !this.#settings) return { ...this.#report(undefined), unusedImages, unloaded };
    this.#staging = false;
    const report = { ...this.#frame(this.#settings, confirm), unusedImages };
    const pixels =
      readPixels && viewport.width * viewport.height > 0 ? this.#readPixels() : undefined;
    void this.#animate();
    // A canvas hands its picture over at the end of an animation frame.
    if (confirm) await nextFrame();
    return { ...report, pixels };
  }

  dispose(): void {
    clearTimeout(this.#restTimer);
    this.#settings = undefined;
    this.#fonts.dispose();
    this.#scene.dispose();
    this.#painter.backdrops.prepare([]);
    this.#output.dispose();
  }

  get #pageTime(): number {
    return performance.now() - this.#clockLead;
  }

  #missingCode({ watched, renderer }: Settings): OnDemand<unknown>[] {
    const { code, shaders } = this.#scene.needs;
    if (watched && this.#output.takesWebgl2(renderer, shaders > 0)) code.push(webgl2);
    return code.filter((part) => !part.code);
  }

  /** The last frame stays meanwhile, and for as long as this fails. */
  async #load(parts: OnDemand<unknown>[], insist: boolean): Promise<RenderProblem | undefined> {
    this.#staging = true;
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

  async #animate(): Promise<void> {
    if (this.#animating) return;
    this.#animating = true;
    while (this.#settings?.watched && this.#scene.tree.isAnimating(this.#drawnAt)) {
      const drawn = this.#frames;
      await nextFrame();
      // A page that commits in every frame has had this one drawn already.
      if (this.#frames === drawn) this.#drawUnasked(false);
    }
    this.#animating = false;
  }

  #drawUnasked(exact: boolean): void {
    if (!this.#settings || this.#staging) return;
    try {
      const report = this.#frame(this.#settings, exact);
      if (report.frame || report.recoveries.length > 0) this.#client.reported(report);
    } catch (error) {
      this.#settings = undefined;
      this.#client.failed(error);
    }
  }

  /** Draws, if the picture has changed and anyone is looking. */
  #frame(settings: Settings, exact: boolean): FrameReport {
    const scene = this.#scene;
    let frame: FrameReport['frame'];
    if (settings.watched) {
      scene.tree.root(settings.root);
      scene.animate((this.#drawnAt = this.#pageTime));
      this.#output.choose(settings.renderer, scene.needs.shaders > 0);
      if (scene.changed || (exact && this.#stale)) frame = this.#drawSurely(settings, exact);
    }
    scene.cache.trim(settings.tileBudget);
    return this.#report(frame);
  }

  #report(frame: FrameReport['frame']): FrameReport {
    const scene = this.#scene;
    const report: FrameReport = {
      ...this.#regions,
      frame,
      renderer: this.#output.renderer.name,
      work: this.#work,
      tiles: scene.cache.size,
      tileBytes: scene.cache.bytes,
      unusedImages: [],
      problems: this.#problems,
      recoveries: this.#recoveries,
    };
    [this.#work, this.#problems, this.#recoveries] = [noWork(), [], []];
    return report;
  }

  #drawSurely(settings: Settings, exact: boolean): FrameReport['frame'] {
    try {
      const frame = this.#draw(settings, exact);
      if (!this.#output.renderer.lost) return frame;
    } catch (error) {
      if (error instanceof AllocationError) this.#output.retreat(error.message);
      else if (!this.#output.renderer.lost) throw error;
    }
    this.#output.choose(settings.renderer, this.#scene.needs.shaders > 0);
    return this.#draw(settings, exact);
  }

  #draw({ viewport, root }: Settings, exact: boolean): FrameReport['frame'] {
    const start = performance.now();
    const scene = this.#scene;
    const { renderer } = this.#output;
    const work = this.#work;
    const clock = start - this.#busyMs;
    const repainted: Box[] = [];
    const context: PlanContext = {
      work,
      clock,
      exact,
      repainted,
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
    const { width, height, pixelRatio, origin: { x, y } = { x: 0, y: 0 } } = viewport;
    const screen = boxOf({ x: 0, y: 0, width, height });
    const matrix: Matrix = [pixelRatio, 0, 0, pixelRatio, -x * pixelRatio, -y * pixelRatio];
    const scope = Scope.ofScreen(screen);
    const top = scene.tree.root(root);
    const contents = new Planner(context, 'screen').parts(top ? [top] : [], matrix, screen, scope);
    this.#painter.backdrops.prepare(contents);
    this.#output.present(viewport, contents, (surface, part) => this.#painter.paint(surface, part));

    work.frames++;
    scene.changed = false;
    this.#regions = visibleRegionsOf(scope.dependencies, screen);
    this.#lastFrameAt = clock;
    this.#stale = work.staleTiles > 0 || context.showsStamps;
    clearTimeout(this.#restTimer);
    if (this.#stale) this.#restTimer = setTimeout(() => this.#drawUnasked(true), REST_MS);
    const milliseconds = performance.now() - start;
    this.#busyMs += milliseconds;
    return { milliseconds, repainted };
  }
}
