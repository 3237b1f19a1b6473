import { ReactiveElement } from '@lit/reactive-element';
import { Camera } from '../../src/input/camera.js';
import { LayerScrollEvent, RecoverEvent } from '../../src/input/events.js';
import { FIT_PADDING } from '../../src/input/navigator.js';
import { ViewFrame } from '../../src/input/view-frame.js';
import { ViewInput } from '../../src/input/view-input.js';
import { ElementWatcher } from '../../src/platform/element-watcher.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import * as is from '../../src/scene/validate/field-checks.js';
import type { ItemId } from '../../src/scene/display-item.js';
import type { Hit } from '../../src/scene/query/hits.js';
import type { Layer } from '../../src/scene/model/layer.js';
import { encode, type ExportOptions, type SnapshotOptions } from '../../src/view/capture.js';
import { isCredentialless } from '../../src/view/credentialless.js';
import type { LayerViewStats } from '../../src/view/presenter.js';
import { Scene, type Animator } from '../../src/view/scene.js';
import { TextSelection } from '../../src/selection/text-selection.js';
import type { ViewSelection } from '../../src/selection/view-selection.js';
import { restoreEarlyProperties } from '../early-properties.js';
import type { Listeners } from '../listeners.js';
import { catchUpCanvases } from '../moz-layer/canvases.js';
import { ChildLayers, layerOfElement } from '../moz-layer/child-layers.js';
import { restyle } from '../restyle.js';
import { amount, keyword, setAmount, setText } from './attributes.js';
import type { LayerViewEventMap } from './event-map.js';
import { SceneSource } from './scene-source.js';
import { styles } from './styles.js';
import { measureViewport } from './viewport.js';

const [MIN_ZOOM, MAX_ZOOM] = [1 / 1024, 1024];

/**
 * Draws a tree of layers to a canvas through a tile cache, off the main thread. Size it with CSS.
 *
 * @tagname layer-view
 * @attr {string} src - A scene file to show, below the other layers.
 * @attr {boolean} credentialless - For a scene that is not trusted: its images are asked for with no cookies, referrer or fetch hook.
 * @attr {boolean} pan-zoom - Lets the user pan and zoom by drag, wheel, pinch and keyboard.
 * @attr {number} min-zoom - The least that the user can zoom to. 1/1024 by default.
 * @attr {number} max-zoom - The most that the user can zoom to. 1024 by default.
 * @attr {'auto' | 'canvas2d' | 'webgl2'} renderer - What composites. `auto` takes WebGL2 on a GPU, or for a shader.
 * @attr {'auto' | 'worker' | 'main'} thread - Where to draw. All views share one worker. Where it does not start, the page draws.
 * @attr {number} tile-budget - The most bytes of tiles to keep between frames. By default 64 MB, or four views' worth if that is more.
 * @cssprop --selection-color - Painted over selected text, so it should be translucent.
 * @cssprop --caret-color - The caret's colour.
 * @slot - `<moz-layer>` elements.
 * @fires {Event} load - The scene file has loaded.
 * @fires {ErrorEvent} error - An image, a tile, a shader or the scene file failed. The rest is drawn.
 * @fires {RecoverEvent} recover - The view lost its context, worker or memory, and draws in another way.
 * @fires {Event} pan-zoom - The user, `zoomBy` or `fitToContent` has changed the root's transform.
 * @fires {LayerScrollEvent} layer-scroll - A scroll frame has moved.
 * @fires {Event} selection-change - The selection among the selectable text items has changed.
 * @fires {ItemEvent} item-click - An item was clicked, or pressed with the keyboard.
 * @fires {ItemEvent} item-dblclick - An item was clicked twice.
 * @fires {ItemEvent} item-contextmenu - A menu was asked for on an item.
 * @fires {ItemEvent} item-pointerdown - A pointer went down on an item. `event.capture()` starts a drag.
 * @fires {ItemEvent} item-pointermove - A pointer moved over an item, or while the item had captured it.
 * @fires {ItemEvent} item-pointerup - A pointer went up on an item, or while the item had captured it.
 * @fires {ItemEvent} item-pointercancel - A pointer that went down on an item has begun to pan or scroll.
 * @fires {ItemEvent} item-pointerenter - A pointer came onto an item.
 * @fires {ItemEvent} item-pointerleave - A pointer left an item.
 */
export class LayerView extends ReactiveElement {
  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [
      ...super.observedAttributes,
      'src',
      'credentialless',
      'pan-zoom',
      'renderer',
      'thread',
      'tile-budget',
      'tabindex',
      'aria-label',
    ];
  }

  declare addEventListener: Listeners<this, LayerViewEventMap>;
  declare removeEventListener: Listeners<this, LayerViewEventMap>;

  readonly #frame = new ViewFrame(this.ownerDocument);
  readonly #scene: Scene = new Scene({
    element: this,
    preferences: () => this,
    newCanvas: () => (this.#frame.canvas = this.ownerDocument.createElement('canvas')),
    measure: () => measureViewport(this, this.#watcher.devicePixelBox),
    drawn: (): void => {
      this.#input.drawn();
      this.#text.drawn();
    },
    scrolled: (layer) => this.dispatchEvent(new LayerScrollEvent(layer)),
    recovered: (recovery) => this.dispatchEvent(new RecoverEvent(recovery)),
    problem: (error) =>
      this.dispatchEvent(
        new ErrorEvent('error', {
          error,
          message: error instanceof Error ? error.message : String(error),
        }),
      ),
  });
  readonly #camera = new Camera({
    changes: this.#scene.changes,
    frame: this.#frame,
    enabled: () => this.panZoom,
    limits: () => [this.minZoom, this.maxZoom],
    moved: () => this.dispatchEvent(new Event('pan-zoom')),
  });
  readonly #input: ViewInput = new ViewInput(
    this,
    this.#scene.changes,
    this.#frame,
    this.#camera,
    () => this.#text,
  );
  readonly #text: TextSelection = new TextSelection({
    element: this,
    changes: this.#scene.changes,
    frame: this.#frame,
    navigator: this.#input.navigator,
  });
  readonly #children: ChildLayers = new ChildLayers(this, this.#scene.root, () => [
    ...[this.#source.layer ?? []].flat(),
    ...[...this.children].flatMap((child) => layerOfElement(child) ?? []),
  ]);
  readonly #source: SceneSource = new SceneSource(this, () => this.#children.update());
  readonly #watcher: ElementWatcher = new ElementWatcher(this, {
    placeChanged: () => this.#placeChanged(),
    resized: () => this.#scene.presenter.resized(),
  });

  #wasNear = false;
  #listening: AbortController | undefined;

  /** The layer at the top of the tree. With no transform, its space is the content box, in CSS pixels. */
  get root(): Layer {
    return this.#scene.root;
  }

  /** What is selected among the selectable text items. */
  get selection(): ViewSelection {
    return this.#text.api;
  }

  /** The address of a scene file. */
  get src(): string {
    return this.getAttribute('src') ?? '';
  }
  set src(value: string) {
    setText(this, 'src', value);
  }

  /** The top layer of the scene file, once that has loaded. */
  get scene(): Layer | null {
    return this.#source.layer;
  }

  /** Whether the scene's images are asked for with no cookies, referrer or fetch hook. */
  get credentialless(): boolean {
    return isCredentialless(this);
  }
  set credentialless(value: boolean) {
    this.toggleAttribute('credentialless', Boolean(value));
  }

  /** Whether the user can pan and zoom, which changes the root's transform. */
  get panZoom(): boolean {
    return this.hasAttribute('pan-zoom');
  }
  set panZoom(value: boolean) {
    this.toggleAttribute('pan-zoom', Boolean(value));
  }

  /** The least that `zoom` can be made by the user or by `zoomBy`. */
  get minZoom(): number {
    return amount(this, 'min-zoom') || MIN_ZOOM;
  }
  set minZoom(value: number | null) {
    setAmount(this, 'min-zoom', value, 'minZoom must be a number');
  }

  /** The most that it can be made, by those or by `fitToContent`. */
  get maxZoom(): number {
    return amount(this, 'max-zoom') || MAX_ZOOM;
  }
  set maxZoom(value: number | null) {
    setAmount(this, 'max-zoom', value, 'maxZoom must be a number');
  }

  /** The scale of the root's transform. */
  get zoom(): number {
    return IS_SIMULATED_DOM ? 1 : this.#camera.zoom;
  }

  /** What composites. `stats.renderer` tells which does. */
  get renderer(): 'auto' | 'canvas2d' | 'webgl2' {
    return keyword(this, 'renderer', ['canvas2d', 'webgl2']);
  }
  set renderer(value: 'auto' | 'canvas2d' | 'webgl2') {
    setText(this, 'renderer', value);
  }

  /** Where to draw. `stats.thread` tells where it does. */
  get thread(): 'auto' | 'worker' | 'main' {
    return keyword(this, 'thread', ['worker', 'main']);
  }
  set thread(value: 'auto' | 'worker' | 'main') {
    setText(this, 'thread', value);
  }

  /**
   * The most bytes of tiles to keep between frames. Null for 64 MB or four views' worth, if that is
   * more.
   */
  get tileBudget(): number | null {
    return amount(this, 'tile-budget');
  }
  set tileBudget(bytes: number | null) {
    setAmount(this, 'tile-budget', bytes, 'tileBudget must be a number of bytes');
  }

  /** The figures as of the last frame drawn. */
  get stats(): LayerViewStats {
    return this.#scene.presenter.stats;
  }

  /**
   * Resolves when every change so far is on screen, with the images in view loaded and sharp. Rejects
   * if the view is not in a document.
   */
  async rendered(): Promise<void> {
    if (IS_SIMULATED_DOM) return;
    catchUpCanvases(this);
    if (this.#source.loading) await this.#source.settled();
    await this.#scene.presenter.whenRendered(false);
    await this.#text.settled();
  }

  /** The view's device pixels, or any region at any scale, once every change so far is rendered. */
  async snapshot(options?: SnapshotOptions): Promise<ImageData> {
    catchUpCanvases(this);
    if (this.#source.loading) await this.#source.settled();
    return this.#scene.snapshot(options);
  }

  /** A snapshot as a file, by default a PNG. */
  toBlob({ type, options, ...region }: ExportOptions = {}): Promise<Blob> {
    return encode(() => this.snapshot(region), type, options);
  }

  /** The items with an id under a point of the view, topmost first. It sees every change so far. */
  hitTest(x: number, y: number): Hit[] {
    return IS_SIMULATED_DOM ? [] : this.#scene.hitTest(x, y);
  }

  /** The box in the view around what a layer, or one of its items, paints. Null if that is nothing. */
  boundsOf(layer: Layer, id?: ItemId): DOMRect | null {
    const rect = !IS_SIMULATED_DOM && this.#scene.boundsOf(layer, id);
    return rect ? DOMRect.fromRect(rect) : null;
  }

  /** Zooms about a point of the view, by default its middle. */
  zoomBy(factor: number, x?: number, y?: number): void {
    is.argument('The factor', () => is.positive(factor));
    const center =
      x === undefined
        ? undefined
        : is.argument('The point', () => ({ x: is.coordinate(x), y: is.coordinate(y) }));
    if (!IS_SIMULATED_DOM) this.#camera.zoomBy(factor, center);
  }

  /** Pans and zooms so that all the content shows, with `padding` CSS pixels around it, by default 16. */
  fitToContent(padding: number = FIT_PADDING): void {
    is.argument('The padding', () => is.length(padding));
    if (!IS_SIMULATED_DOM) this.#camera.fit(padding);
  }

  /** Calls `animator` before each frame while the view is seen. Returns a function that stops that. */
  addAnimator(animator: Animator): () => void {
    return this.#scene.addAnimator(animator);
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    this.performUpdate(); // Fitting, zooming and hit tests need its size at once.
    restoreEarlyProperties(this, [
      'src',
      'credentialless',
      'panZoom',
      'minZoom',
      'maxZoom',
      'renderer',
      'thread',
      'tileBudget',
    ]);
    this.#children.update();
    if (IS_SIMULATED_DOM) return;
    this.#watcher.connect();
    this.#text.start();
    this.#source.follow();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#watcher.disconnect();
  }

  /** @internal */
  adoptedCallback(): void {
    restyle(this, styles);
    const { presenter } = this.#scene;
    if (presenter.running) presenter.start(); // Its images belong to the new document's tracker.
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const { presenter } = this.#scene;
    if (name === 'src') {
      if (this.#watcher.active) this.#source.follow(this.scene === null && !this.#source.loading);
    } else if (name === 'tile-budget') {
      presenter.invalidate();
    } else if (name === 'thread' || name === 'renderer' || name === 'credentialless') {
      if (old !== value && presenter.running) presenter.start();
    } else {
      this.#input.attributesChanged();
      this.#text.refresh();
    }
  }

  /** @internal */
  protected override firstUpdated(): void {
    this.renderRoot.append(this.#frame.element);
  }

  #placeChanged(): void {
    const { active, visible, near } = this.#watcher;
    const { presenter } = this.#scene;
    const page = this.ownerDocument;
    presenter.visible = visible && !page.hidden;
    if (active && !presenter.running) presenter.start();
    // One frame as it comes near, so that it does not scroll in blank.
    if (near && !visible && !this.#wasNear) presenter.whenRendered(false).catch(() => undefined);
    this.#wasNear = near;
    this.#listening?.abort();
    if (active) {
      const { signal } = (this.#listening = new AbortController());
      return page.addEventListener('visibilitychange', () => this.#placeChanged(), { signal });
    }
    presenter.stop();
    this.#input.stop();
    this.#text.stop();
    this.#source.abandon();
    this.#frame.canvas = undefined;
  }
}
