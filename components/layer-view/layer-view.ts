import { boxOf, type Point, type Rect } from '../../src/geometry/box.js';
import type { Camera } from '../../src/input/camera.js';
import { FIT_PADDING, MIN_ZOOM } from '../../src/input/camera-settings.js';
import { LayerScrollEvent, RecoverEvent } from '../../src/input/events.js';
import type { CameraPose } from '../../src/input/pose.js';
import { ViewFrame } from '../../src/input/view-frame.js';
import { ViewInput } from '../../src/input/view-input.js';
import { ElementWatcher } from '../../src/platform/element-watcher.js';
import { OnDemand } from '../../src/platform/on-demand.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import * as is from '../../src/scene/validate/field-checks.js';
import type { ItemId } from '../../src/scene/display-item.js';
import type { Hit } from '../../src/scene/query/hits.js';
import { toView, toWorld } from '../../src/scene/query/world.js';
import { nodeOf } from '../../src/scene/model/handles.js';
import type { Layer } from '../../src/scene/model/layer.js';
import { encode, type ExportOptions, type SnapshotOptions } from '../../src/view/capture.js';
import type { LayerViewStats } from '../../src/view/presenter.js';
import { Scene, type Animator, type HitOptions } from '../../src/view/scene.js';
import type { TextSelection } from '../../src/selection/text-selection.js';
import type { ViewSelection } from '../../src/selection/view-selection.js';
import { restoreEarlyProperties } from '../early-properties.js';
import type { Listeners } from '../listeners.js';
import { catchUpCanvases } from '../moz-layer/canvases.js';
import { ChildLayers, layerOfElement } from '../moz-layer/child-layers.js';
import { restyle } from '../restyle.js';
import * as checked from './arguments.js';
import { cameraSettings, setAmount, ViewAttributes } from './attributes.js';
import type { LayerViewEventMap } from './event-map.js';
import { missing, parts, waiting } from './parts.js';
import { SceneSource } from './scene-source.js';
import { styles } from './styles.js';
import { measureViewport } from './viewport.js';

const anchors = new OnDemand('anchors', () => import('../../src/input/anchors.js'));
const minimaps = new OnDemand('a minimap', () => import('../../src/input/minimap.js'));
const svgExport = new OnDemand('SVG export', () => import('../../src/svg/export/view-to-svg.js'));

/**
 * Draws a tree of layers to a canvas through a tile cache, off the main thread. Size it with CSS.
 *
 * @tagname layer-view
 * @attr {string} src - A picture, a tile source or a scene file to show, below the other layers.
 * @attr {boolean} credentialless - For an untrusted scene. Its images are requested with no cookies, referrer or fetch hook.
 * @attr {boolean} pan-zoom - Lets the user pan and zoom by drag, wheel, pinch and keyboard.
 * @attr {number | 'fit'} min-zoom - The minimum zoom. 1/1024 by default. `fit` is the zoom that shows all of the content.
 * @attr {number} max-zoom - The maximum zoom. 1024 by default.
 * @attr {string} bounds - What the camera stays within: `content`, or a rectangle of the world as `x y width height`.
 * @attr {'zoom' | 'pan' | 'cooperative'} wheel - What the wheel does with no modifier key. `cooperative` leaves it, and one-finger drags, to the page.
 * @attr {'auto' | 'canvas2d' | 'webgl2'} renderer - The renderer to use. `auto` picks WebGL2 for a shader, or for filters or perspective if there is a GPU.
 * @attr {'auto' | 'worker' | 'main'} thread - The thread to draw on. All views share one worker. If it cannot start, the main thread draws.
 * @attr {number} tile-budget - The most bytes of tiles to cache between frames. By default 64 MB, or enough to cover the view four times if that is more.
 * @cssprop --selection-color - Painted over selected text, so it should be translucent.
 * @cssprop --caret-color - The caret's colour.
 * @slot - `<moz-layer>` elements.
 * @fires {Event} load - The scene file has loaded, or the size of the picture is known.
 * @fires {BlurryEvent} blurry - A picture in view cannot be as sharp as its file allows. `message` says why.
 * @fires {ErrorEvent} error - An image, a tile, a shader or the `src` failed. The rest is drawn.
 * @fires {RecoverEvent} recover - The view lost its context or worker, or ran out of memory, and now draws in another way.
 * @fires {Event} pan-zoom - The camera has moved. An animated move fires it in each frame.
 * @fires {SwipeEvent} swipe - The user has dragged the content past the view's `bounds`, and released it.
 * @fires {LayerScrollEvent} layer-scroll - A scroll frame has moved.
 * @fires {Event} selection-change - The selection among the selectable text items has changed.
 * @fires {TextEditEvent} text-edit-start - The user can now type in an editable text item.
 * @fires {TextInputEvent} text-input - The user is about to change an item's text. It can be cancelled.
 * @fires {TextEditEvent} text-edit-end - The editing of an item has ended.
 * @fires {ItemEvent} item-click - An item was clicked, or pressed with the keyboard.
 * @fires {ItemEvent} item-dblclick - An item was clicked twice.
 * @fires {ItemEvent} item-contextmenu - A context menu was requested on an item.
 * @fires {ItemEvent} item-pointerdown - A pointer went down on an item. `event.capture()` starts a drag.
 * @fires {ItemEvent} item-pointermove - A pointer moved over an item, or while the item had captured it.
 * @fires {ItemEvent} item-pointerup - A pointer went up on an item, or while the item had captured it.
 * @fires {ItemEvent} item-pointercancel - A pointer that went down on an item has begun to pan, pinch or scroll.
 * @fires {ItemEvent} item-pointerenter - A pointer came onto an item.
 * @fires {ItemEvent} item-pointerleave - A pointer left an item.
 * @fires {ViewEvent} view-click - The empty space was clicked.
 * @fires {ViewEvent} view-dblclick - The empty space was clicked twice.
 * @fires {ViewEvent} view-contextmenu - A context menu was requested on the empty space.
 * @fires {ViewEvent} view-pointerdown - A pointer went down on the empty space. `event.capture()` keeps it from panning.
 * @fires {ViewEvent} view-pointermove - A pointer moved over the empty space, or after it was captured there.
 * @fires {ViewEvent} view-pointerup - A pointer went up on the empty space, or after it was captured there.
 * @fires {ViewEvent} view-pointercancel - A pointer that went down on the empty space has begun to pan, pinch or scroll.
 */
export class LayerView extends ViewAttributes {
  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [
      ...super.observedAttributes,
      'src',
      'credentialless',
      'pan-zoom',
      'min-zoom',
      'max-zoom',
      'bounds',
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
      this.#text?.drawn();
    },
    settle: () => this.#settle(),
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
  readonly #input: ViewInput = new ViewInput(this, this.#scene.sceneState, this.#frame);
  readonly #children: ChildLayers = new ChildLayers(this, this.#scene.root, () => [
    ...[this.#source.layer ?? []].flat(),
    ...[...this.children].flatMap((child) => layerOfElement(child) ?? []),
  ]);
  readonly #source: SceneSource = new SceneSource(this, () => {
    this.#children.update();
    const camera = this.#input.navigator?.camera;
    const { layer, isPicture } = this.#source;
    if (layer && (isPicture || camera?.settings.minZoom === 'fit')) camera?.opened();
  });
  readonly #watcher: ElementWatcher = new ElementWatcher(this, {
    placeChanged: () => this.#placeChanged(),
    resized: () => this.#scene.presenter.resized(),
    printing: (now): void => void (this.#scene.printing.active = now),
  });

  /** Creates the optional parts that have been installed since the last call. */
  readonly #takeOnParts = (): void => {
    const input = this.#input;
    const host = { element: this, sceneState: this.#scene.sceneState, frame: this.#frame };
    if (parts.ViewNavigator && !input.navigator) {
      input.navigator = new parts.ViewNavigator({ ...host, settings: () => cameraSettings(this) });
      input.attributesChanged();
      this.#scene.presenter.invalidate();
    }
    if (parts.TextSelection && input.navigator && !this.#text) {
      input.text = this.#text = new parts.TextSelection({ ...host, navigator: input.navigator });
      if (this.#watcher.active) this.#text.start();
    }
  };

  #text: TextSelection | undefined;
  #wasNear = false;
  #listening: AbortController | undefined;

  /** The layer at the top of the tree. With no transform, its space is the content box, in CSS pixels. */
  get root(): Layer {
    return this.#scene.root;
  }

  /** What is selected among the selectable text items. */
  get selection(): ViewSelection {
    this.#takeOnParts();
    return this.#text?.api ?? missing('selection');
  }

  /** The layer that shows the picture, or the top layer of the scene file, once that has loaded. */
  get scene(): Layer | null {
    return this.#source.layer;
  }

  /** The minimum zoom. It can be set to `fit`, and then reads as the zoom that fits the content. */
  get minZoom(): number {
    const { minZoom } = cameraSettings(this);
    if (minZoom !== 'fit') return minZoom ?? MIN_ZOOM;
    return IS_SIMULATED_DOM ? 1 : this.#camera.minZoom;
  }
  set minZoom(value: number | 'fit' | null) {
    if (value === 'fit') this.setAttribute('min-zoom', value);
    else setAmount(this, 'min-zoom', value, "minZoom must be 'fit' or a number");
  }

  /**
   * The camera's pose. An assigned pose may omit fields, and is clamped to the limits.
   *
   * @example
   * view.camera = { x: 500, y: 300, zoom: 2 };
   */
  get camera(): CameraPose {
    return IS_SIMULATED_DOM ? { x: 0, y: 0, zoom: 1, rotation: 0 } : this.#camera.pose;
  }
  set camera(pose: Partial<CameraPose>) {
    if (pose === undefined) this.#camera.clear();
    else void this.moveCamera(pose);
  }

  /** The scale of the root's transform. */
  get zoom(): number {
    return IS_SIMULATED_DOM ? 1 : this.#camera.zoom;
  }

  /** The view's statistics, as of the last frame that was drawn. */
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
    if (this.#scene.attaching) await this.#scene.attaching;
    await this.#scene.presenter.whenRendered(false);
    await this.#text?.settled();
  }

  /**
   * Resolves to the view's device pixels, or any region at any scale, once every change so far is
   * rendered.
   */
  async snapshot(options?: SnapshotOptions): Promise<ImageData> {
    catchUpCanvases(this);
    if (this.#source.loading) await this.#source.settled();
    this.#settle();
    return this.#scene.snapshot(options);
  }

  /**
   * Encodes a snapshot as a file, by default a PNG. The type `image/svg+xml` gives vectors and
   * text.
   */
  async toBlob({ type, options, ...region }: ExportOptions = {}): Promise<Blob> {
    if (type !== 'image/svg+xml') return encode(() => this.snapshot(region), type, options);
    const exporter = svgExport.code ?? (await svgExport.load(true));
    catchUpCanvases(this);
    if (this.#source.loading) await this.#source.settled();
    this.#settle();
    return exporter.viewToSVG(this.#scene.captureHost(), region);
  }

  /**
   * Returns the items with an id under a point of the view, topmost first. It sees all earlier
   * changes.
   */
  hitTest(x: number, y: number, options?: HitOptions): Hit[] {
    return IS_SIMULATED_DOM ? [] : this.#scene.hitTest(x, y, options);
  }

  /**
   * Returns the bounding box in the view of what a layer or one of its items paints, or null if it
   * paints nothing.
   */
  boundsOf(layer: Layer, id?: ItemId): DOMRect | null {
    const rect = !IS_SIMULATED_DOM && this.#scene.boundsOf(layer, id);
    return rect ? DOMRect.fromRect(rect) : null;
  }

  /**
   * Returns the matrix from the space of a layer's items to the view. With `id`, it starts from the
   * space that the item is placed in, without the item's own transform. Returns null if the layer
   * is not in this view, or is in perspective.
   */
  matrixOf(layer: Layer, id?: ItemId): DOMMatrix | null {
    const matrix = !IS_SIMULATED_DOM && this.#scene.matrixOf(layer, id);
    return matrix ? new DOMMatrix([...matrix]) : null;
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
    if (!IS_SIMULATED_DOM) this.#camera.reset(padding);
  }

  /**
   * Moves the camera over `duration` milliseconds, or at once by default. Resolves to true on
   * arrival, and to false if the user or another move interrupts it.
   *
   * @example
   * await view.moveCamera({ zoom: 2, rotation: 90 }, { duration: 300 });
   */
  moveCamera(pose: Partial<CameraPose>, options: { duration?: number } = {}): Promise<boolean> {
    const [wanted, { duration }] = [checked.pose(pose), checked.moveOptions(options)];
    return IS_SIMULATED_DOM ? Promise.resolve(true) : this.#camera.moveTo(wanted, duration);
  }

  /**
   * Moves the camera to show a rectangle of the world, or else all of it, with `padding` CSS pixels around.
   *
   * @example
   * await view.fit({ x: 0, y: 0, width: 800, height: 600 }, { padding: 20, duration: 300 });
   */
  fit(rect?: Rect | null, options: { padding?: number; duration?: number } = {}): Promise<boolean> {
    const box = rect ? boxOf(checked.rect(rect)) : undefined;
    const { padding = 0, duration } = checked.fitOptions(options);
    return IS_SIMULATED_DOM ? Promise.resolve(true) : this.#camera.fit(box, padding, duration);
  }

  /** Converts a point of the view, in CSS pixels from its top left, to world coordinates. */
  toWorld(point: Point): Point {
    return this.#convert(toWorld, checked.point(point));
  }

  /** Converts a point in world coordinates to the view's CSS pixels. */
  toView(point: Point): Point {
    return this.#convert(toView, checked.point(point));
  }

  /**
   * Keeps an element on an item or a layer, and moves it in the same frame as the canvas. The
   * element becomes a child of the view, and is laid out in a box that covers the item. Returns a
   * function that removes the anchor.
   *
   * @example
   * const end = view.anchor(tooltip, { layer, id: 'card' });
   */
  anchor(element: Element, { layer, id }: { layer: Layer; id?: ItemId }): () => void {
    checked.element(element);
    const node = nodeOf(layer);
    if (id !== undefined) node.items.keyOf(id);
    const host = { element: this, scene: this.#scene, frame: this.#frame };
    return this.#scene.attach(anchors, ({ anchor }) => anchor(host, element, node, id));
  }

  /**
   * Keeps an overview of the whole world on a canvas, and outlines the visible area in the canvas's
   * `color`. Dragging there pans the view. Returns a function that stops the minimap.
   *
   * @example
   * const end = view.minimap(document.querySelector('canvas'));
   */
  minimap(canvas: HTMLCanvasElement): () => void {
    checked.element(canvas, 'canvas');
    if (IS_SIMULATED_DOM) return () => undefined;
    const host = { scene: this.#scene, frame: this.#frame, camera: this.#camera };
    return this.#scene.attach(minimaps, ({ minimap }) => minimap(host, canvas));
  }

  /** Gives the view the keyboard focus. */
  override focus(options?: FocusOptions): void {
    if (this.hasAttribute('tabindex')) super.focus(options);
    else this.#input.focus(options);
  }

  /** Takes the focus from the view, and from any item in it. */
  override blur(): void {
    (this.shadowRoot?.activeElement as HTMLElement | null)?.blur();
    super.blur();
  }

  /**
   * Calls `animator` before each frame while the view is visible. Returns a function that removes
   * it. A `passive` animator requests no frames, and runs last in the frames that other changes
   * cause, so it can keep a marker on something that moves.
   */
  addAnimator(animator: Animator, { passive = false }: { passive?: boolean } = {}): () => void {
    return this.#scene.addAnimator(animator, passive);
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    this.performUpdate(); // Fitting, zooming and hit tests need the view's size at once.
    this.#takeOnParts();
    waiting.add(this.#takeOnParts);
    restoreEarlyProperties(this, [
      'src',
      'credentialless',
      'panZoom',
      'minZoom',
      'maxZoom',
      'bounds',
      'wheel',
      'camera',
      'renderer',
      'thread',
      'tileBudget',
    ]);
    this.#children.update();
    if (IS_SIMULATED_DOM) return;
    this.#watcher.connect();
    this.#text?.start();
    this.#source.follow();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    waiting.delete(this.#takeOnParts);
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
      // A framework may set the camera before the first `src`.
      if (old !== null && old !== value) this.#input.navigator?.camera.opening();
      if (this.#watcher.active) this.#source.follow(this.scene === null && !this.#source.loading);
    } else if (['tile-budget', 'min-zoom', 'max-zoom', 'bounds'].includes(name)) {
      presenter.invalidate();
    } else if (name === 'thread' || name === 'renderer' || name === 'credentialless') {
      if (old !== value && presenter.running) presenter.start();
    } else {
      this.#input.attributesChanged();
      this.#text?.refresh();
    }
  }

  /** @internal */
  protected override firstUpdated(): void {
    this.renderRoot.append(this.#frame.element);
  }

  get #camera(): Camera {
    this.#takeOnParts();
    return this.#input.navigator?.camera ?? missing('pan-zoom');
  }

  #settle(): void {
    this.#input.navigator?.camera.settle();
  }

  #convert(convert: typeof toWorld, point: Point): Point {
    if (IS_SIMULATED_DOM) return point;
    this.#settle();
    return convert(this.#scene.sceneState, point);
  }

  #placeChanged(): void {
    const { active, visible, near } = this.#watcher;
    const { presenter } = this.#scene;
    const page = this.ownerDocument;
    presenter.visible = visible && !page.hidden;
    this.#scene.printing.unseen = active && (!visible || page.hidden);
    if (active && !presenter.running) presenter.start();
    // Draw one frame as the view nears the viewport, so that it does not scroll in blank.
    if (near && !visible && !this.#wasNear) presenter.whenRendered(false).catch(() => undefined);
    this.#wasNear = near;
    this.#listening?.abort();
    if (active) {
      const { signal } = (this.#listening = new AbortController());
      return page.addEventListener('visibilitychange', () => this.#placeChanged(), { signal });
    }
    presenter.stop();
    this.#scene.printing.outdated = true;
    this.#input.stop();
    this.#text?.stop();
    this.#source.abandon();
    this.#frame.canvas = undefined;
  }
}
