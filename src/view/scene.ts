/**
 * The core of a `<layer-view>`: its root layer, the queries on it, its animators, and the presenter
 * that draws it.
 */
import { isEmpty, rectOf, type Rect } from '../geometry/box.js';
import { multiply, type Matrix } from '../geometry/matrix.js';
import { affineOf } from '../geometry/projection.js';
import { manualTime } from '../platform/manual-time.js';
import type { OnDemand } from '../platform/on-demand.js';
import * as is from '../scene/validate/field-checks.js';
import type { ItemId } from '../scene/display-item.js';
import { hitsAt, type Hit } from '../scene/query/hits.js';
import { layerOf, nodeOf } from '../scene/model/handles.js';
import { SceneCommitter } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import { Layer } from '../scene/model/layer.js';
import { boundsInView, contentSpace, itemSpace } from '../display-list/tree/spaces.js';
import { capture, type CaptureHost, type SnapshotOptions } from './capture.js';
import { notInDocument, Presenter, type PresenterHost } from './presenter.js';
import { Printing } from './printing.js';
import { ThemeWatcher } from './theme-watcher.js';

/**
 * A callback that runs before each frame. It gets the page's time and the time since its last call,
 * both in milliseconds.
 */
export type Animator = (time: number, elapsed: number) => void;

export interface SceneHost extends Omit<PresenterHost, 'sceneState' | 'mayShrink' | 'beforeFrame'> {
  scrolled(layer: Layer): void;
  /** Called before each frame, after the ordinary animators and before the passive ones. */
  settle(): void;
}

interface AnimatorEntry {
  readonly animator: Animator;
  readonly passive: boolean;
  last?: number;
}

export interface HitOptions {
  /** How far from the point an item may be, in the view's CSS pixels. The default is 0. */
  readonly radius?: number;
}

const HIT_OPTIONS = is.record({}, { radius: is.length });

/** The cap on an animator's `elapsed`, so that an animation does not jump after a pause. */
const MAX_ELAPSED_MS = 100;

export class Scene {
  readonly root = new Layer();
  readonly sceneState = new SceneCommitter(Object.assign(nodeOf(this.root), { isRoot: true }));
  readonly presenter: Presenter;
  /** Resolves when every part that was passed to `attach()` has loaded and started. */
  attaching: Promise<unknown> | undefined;
  readonly printing: Printing;
  readonly #host: SceneHost;
  readonly #theme: ThemeWatcher;
  readonly #animators = new Set<AnimatorEntry>();
  readonly #scrolled = new Set<LayerNode>();

  constructor(host: SceneHost) {
    this.#host = host;
    this.#theme = new ThemeWatcher(host.element, this.sceneState);
    this.printing = new Printing({ ...host, sceneState: this.sceneState });
    this.presenter = new Presenter({
      ...host,
      sceneState: this.sceneState,
      mayShrink: true,
      drawn: (): void => {
        this.printing.outdated = false;
        host.drawn?.();
      },
      beforeFrame: () => this.#beforeFrame(),
    });
    this.sceneState.listen({ scrolled: (node) => this.#scrolled.add(node) });
  }

  addAnimator(animator: Animator, passive: boolean): () => void {
    if (typeof animator !== 'function')
      throw new TypeError(`An animator must be a function, not ${is.show(animator)}`);
    const entry = { animator, passive };
    this.#animators.add(entry);
    this.presenter.invalidate();
    return () => void this.#animators.delete(entry);
  }

  /**
   * Calls `start` once a part's on-demand code has loaded. Returns a function that stops the part,
   * or cancels the start if the code is still loading.
   */
  attach<Code>(part: OnDemand<Code>, start: (code: Code) => () => void): () => void {
    let end: (() => void) | null | undefined;
    const begin = (code: Code): void => void (end === undefined && (end = start(code)));
    if (part.code) begin(part.code);
    else {
      const started = part.load().then(begin, (error) => this.#host.problem(error));
      this.attaching = Promise.all([this.attaching, started]);
    }
    return () => {
      end?.();
      end = null;
    };
  }

  hitTest(x: number, y: number, options?: HitOptions): Hit[] {
    if (!Number.isFinite(x) || !Number.isFinite(y))
      is.argument('The point', () => [
        is.at('x', () => is.coordinate(x)),
        is.at('y', () => is.coordinate(y)),
      ]);
    const { radius }: HitOptions =
      options === undefined ? {} : is.argument('The options', () => HIT_OPTIONS(options));
    return hitsAt(this.sceneState, { x, y }, radius);
  }

  boundsOf(layer: Layer, id?: ItemId): Rect | undefined {
    const node = nodeOf(layer);
    const shown = this.sceneState.currentOf(node);
    const item = id === undefined ? undefined : this.sceneState.currentItem(node, id);
    if (!shown || (id !== undefined && !item)) return undefined;
    const box = boundsInView(shown, item);
    return isEmpty(box) ? undefined : rectOf(box);
  }

  matrixOf(layer: Layer, id?: ItemId): Matrix | undefined {
    const node = nodeOf(layer);
    const shown = this.sceneState.currentOf(node);
    const item = id === undefined ? undefined : this.sceneState.currentItem(node, id);
    if (!shown || (id !== undefined && !item)) return undefined;
    const group = item?.parent;
    // A group's own space is the one that it is placed in, and then its transform.
    const outer = affineOf((group ? itemSpace(shown, group) : contentSpace(shown)).toView);
    if (!group || !outer) return outer;
    return group.effects.matrix3d ? undefined : multiply(outer, group.effects.matrix);
  }

  /** Returns what snapshots and exports need from the view. Throws if it is not in a document. */
  captureHost(): CaptureHost {
    if (!this.presenter.running) throw notInDocument();
    this.#theme.check();
    return { ...this.#host, sceneState: this.sceneState };
  }

  async snapshot(options: SnapshotOptions | undefined): Promise<ImageData> {
    const host = this.captureHost();
    const asShown =
      options === undefined ||
      (is.isRecord(options) && Object.values(options).every((value) => value === undefined));
    const pixels = await (asShown ? this.presenter.whenRendered(true) : capture(host, options));
    if (!pixels) throw new DOMException('The view has no width or no height', 'InvalidStateError');
    return pixels;
  }

  /**
   * Fires scroll events and then runs the animators, in the same order as a browser's frame.
   * Returns whether another frame is needed.
   */
  #beforeFrame(): boolean {
    const scrolled = [...this.#scrolled];
    this.#scrolled.clear();
    for (const node of scrolled) this.#host.scrolled(layerOf(node));
    this.#animate(false);
    this.#host.settle();
    this.#animate(true);
    this.#theme.check();
    // The compositor can play a layer's animation without the page, but a passive animator needs a
    // frame on the page to keep up with it.
    const wanted = [...this.#animators].some(
      ({ passive }) => !passive || this.sceneState.animating,
    );
    return wanted || this.#scrolled.size > 0;
  }

  #animate(passive: boolean): void {
    const time = manualTime(this.#host.element.ownerDocument)?.now() ?? performance.now();
    for (const entry of [...this.#animators]) {
      if (entry.passive !== passive) continue;
      try {
        const elapsed = Math.max(0, time - (entry.last ?? time));
        entry.animator(time, Math.min(MAX_ELAPSED_MS, elapsed));
        entry.last = time;
      } catch (error) {
        // Remove the animator, since it would throw again in every frame.
        this.#animators.delete(entry);
        reportError(error);
      }
    }
  }
}
