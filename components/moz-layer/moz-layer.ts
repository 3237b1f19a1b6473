import { ReactiveElement } from '@lit/reactive-element';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import type { DisplayItem } from '../../src/scene/display-item.js';
import { Layer } from '../../src/scene/model/layer.js';
import { ImageLayer } from '../../src/scene/sources/image-layer.js';
import { pixelAttribute } from '../dimensions.js';
import { restoreEarlyProperties } from '../early-properties.js';
import type { LayerView } from '../layer-view/layer-view.js';
import { createElement, showNodes } from '../nodes.js';
import { setFlag } from '../reflect.js';
import { restyle } from '../restyle.js';
import { ATTRIBUTES } from './attributes.js';
import { catchUpCanvases, watchCanvas } from './canvases.js';
import { ChildLayers, layerOfElement, standFor } from './child-layers.js';
import { styles } from './styles.js';

const PICTURES = 'moz-img, img, canvas, video';

/**
 * A layer of the `<layer-view>` that it is in. Its children are drawn in order, each at the layer's
 * origin.
 *
 * @tagname moz-layer
 * @attr {string} id - The element's id, which is also the layer's `id`.
 * @attr {string} transform - A CSS transform, in absolute units.
 * @attr {string} transform-origin - Two numbers of CSS pixels. The default is `0 0`.
 * @attr {'flat' | 'preserve-3d'} transform-style - Whether the children keep their depth.
 * @attr {'visible' | 'hidden'} backface-visibility - Whether the layer shows when its back faces the viewer.
 * @attr {number} perspective - The distance from the viewer to the children, in CSS pixels.
 * @attr {string} perspective-origin - Two numbers of CSS pixels. The default is `0 0`.
 * @attr {number} opacity - The opacity, from 0 to 1.
 * @attr {string} clip - `x y width height` with an optional radius, or any clip as JSON.
 * @attr {number} z-index - The layer's stacking order among its siblings.
 * @attr {string} blend-mode - A blend mode, as in CSS `mix-blend-mode`.
 * @attr {'auto' | 'isolate'} isolation - With `isolate`, the children do not blend with what is below the layer.
 * @attr {string} filter - CSS filter functions, or a list of steps as JSON.
 * @attr {string} backdrop-filter - Like `filter`, but applied to what is behind the layer, inside its clip.
 * @attr {string} tint - A colour that every pixel is multiplied by.
 * @attr {string} scroll-frame - The layer's `scroll`, as JSON.
 * @attr {string} sticky-frame - The layer's `sticky`, as JSON.
 * @attr {'auto' | 'none'} pointer-events - With `none`, hit tests and pointer events ignore the layer.
 * @attr {boolean} fixed - Keeps the layer in the view's space, where the camera does not move it.
 * @attr {boolean} live - Copies its `<canvas>` children in every frame.
 * @slot - `<moz-layer>`, `<moz-img>`, `<img>`, `<canvas>` and `<video>` elements.
 * @fires {ErrorEvent} error - An attribute could not be parsed, so its property was reset to the default.
 */
export class MozLayer extends ReactiveElement {
  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, ...ATTRIBUTES.keys(), 'fixed', 'live'];
  }

  readonly #layer = new Layer();
  #pictures = new Map<Element, ImageLayer>();
  readonly #children = new ChildLayers(this, this.#layer, () => this.#childLayers());
  readonly #slot = createElement(this, 'slot');
  /** The alt texts that the shadow tree has labels for, as JSON. */
  #spoken: string | undefined;
  #stopCopying: (() => void) | undefined;

  constructor() {
    super();
    standFor(this, this.#layer);
  }

  /** The `Layer` behind this element, for a script to animate, edit or lock. */
  get layer(): Layer {
    return this.#layer;
  }

  /** The layer's display items, drawn below its children. Assigning repaints only what differs. */
  get items(): readonly DisplayItem[] {
    return this.#layer.items;
  }
  set items(items: readonly DisplayItem[]) {
    this.#layer.items = items ?? [];
  }

  /** Whether its `<canvas>` children are copied in every frame. */
  get live(): boolean {
    return this.hasAttribute('live');
  }
  set live(value: boolean) {
    setFlag(this, 'live', value);
  }

  /** Copies its `<canvas>` children again. For a WebGL canvas, call this in the task that drew it. */
  refresh(): void {
    for (const [child, layer] of this.#pictures) if (child.localName === 'canvas') layer.refresh();
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    restoreEarlyProperties(this, ['items', 'live']);
    this.#children.update();
    this.#followLive();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#followLive();
  }

  /** @internal */
  adoptedCallback(): void {
    restyle(this, styles);
  }

  /** @internal */
  override attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === 'live') return this.#followLive();
    if (name === 'fixed') return void (this.#layer.fixed = value !== null);
    const [property, read] = ATTRIBUTES.get(name)!;
    const text = value?.trim();
    try {
      Object.assign(this.#layer, { [property]: text ? read(text) : undefined });
    } catch (cause) {
      // As in CSS, an invalid value counts as absent. The event is fired in a microtask, since no
      // listener can have been added yet during parsing.
      Object.assign(this.#layer, { [property]: undefined });
      const error = new TypeError(
        `The ${name} attribute of <moz-layer>: ${(cause as Error).message}`,
        { cause },
      );
      const event = new ErrorEvent('error', { error, message: error.message, cancelable: true });
      queueMicrotask(() => this.dispatchEvent(event) && console.warn(error.message));
    }
  }

  /** Gives screen readers the `alt` of each `<moz-img>`, which has no box here. @internal */
  protected override updated(): void {
    const alts = [...this.#pictures.keys()].flatMap(
      (child) => (child.localName === 'moz-img' && child.getAttribute('alt')) || [],
    );
    if (JSON.stringify(alts) === this.#spoken) return;
    this.#spoken = JSON.stringify(alts);
    const labels = alts.map((alt) =>
      createElement(this, 'span', { role: 'img', 'aria-label': alt }),
    );
    showNodes(this.renderRoot, [...labels, this.#slot]);
  }

  get #view(): LayerView | null {
    return this.closest<LayerView>('layer-view:defined');
  }

  #childLayers(): Layer[] {
    const old = this.#pictures;
    this.#pictures = new Map();
    const layers = [...this.children].flatMap((child) => {
      if (IS_SIMULATED_DOM || !child.matches(PICTURES) || child.hasAttribute('hidden'))
        return layerOfElement(child) ?? [];
      if (!child.matches(':defined')) {
        void this.ownerDocument.defaultView?.customElements
          .whenDefined(child.localName)
          .then(this.#children.updateSoon);
        return [];
      }
      const layer = old.get(child) ?? new ImageLayer({ source: child as HTMLElement });
      const width = pixelAttribute(child, 'width') ?? null;
      const height = pixelAttribute(child, 'height') ?? null;
      if (child.localName === 'canvas') this.#followCanvas(child, layer);
      this.#pictures.set(child, Object.assign(layer, { id: child.id || null, width, height }));
      return layer;
    });
    for (const [child, layer] of old) if (!this.#pictures.has(child)) layer.source = null;
    this.requestUpdate();
    return layers;
  }

  /**
   * Copies a canvas again before the next frame, since a script that adds or resizes one is likely
   * to draw on it by then.
   */
  #followCanvas(canvas: Element, layer: ImageLayer): void {
    watchCanvas(canvas, layer);
    const stop = this.#view?.addAnimator(() => (stop!(), catchUpCanvases(this)));
  }

  #followLive(): void {
    this.#stopCopying?.();
    this.#stopCopying = undefined;
    if (!this.isConnected || !this.live) return;
    this.#stopCopying = this.#view?.addAnimator(() => this.refresh());
  }
}
