import { LitElement } from 'lit';
import { errorEvent } from '../../src/image/image-error.js';
import { ElementWatcher } from '../../src/platform/element-watcher.js';
import type { Layer } from '../../src/scene/layer.js';
import { Scene, type LayerViewStats } from '../../src/scene/scene.js';
import { restoreEarlyProperties } from '../early-properties.js';
import { restyle } from '../restyle.js';
import { styles } from './styles.js';
import { measureViewport } from './viewport.js';

/**
 * Draws a tree of layers to a canvas through a tile cache, off the main thread. Size it with CSS.
 *
 * @tagname layer-view
 * @attr {'auto' | 'worker' | 'main'} thread - Where to draw. Where no worker starts, the page draws.
 * @attr {number} tile-budget - The most bytes of tiles to keep between frames.
 * @fires {ErrorEvent} error - An image item failed to load. `event.error` is an `ImageError`.
 */
export class LayerView extends LitElement {
  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'thread', 'tile-budget'];
  }

  #canvas: HTMLCanvasElement | undefined;
  readonly #scene: Scene = new Scene({
    element: this,
    newCanvas: () => {
      this.requestUpdate();
      return (this.#canvas = this.ownerDocument.createElement('canvas'));
    },
    measure: () => measureViewport(this, this.#watcher.devicePixelBox),
    imageFailed: (error) => this.dispatchEvent(errorEvent(error)),
  });
  readonly #watcher: ElementWatcher = new ElementWatcher(this, {
    placeChanged: () => this.#placeChanged(),
    resized: () => this.#scene.resized(),
  });

  /** The layer at the top of the tree. Its space is the content box, in CSS pixels. */
  get root(): Layer {
    return this.#scene.root;
  }

  /** Where to draw. `stats.thread` tells where it does. */
  get thread(): 'auto' | 'worker' | 'main' {
    const thread = this.getAttribute('thread')?.toLowerCase();
    return thread === 'worker' || thread === 'main' ? thread : 'auto';
  }
  set thread(value: 'auto' | 'worker' | 'main') {
    this.setAttribute('thread', value);
  }

  /**
   * The most bytes of tiles to keep between frames. Null for 64 MB or four views' worth, if that is
   * more.
   */
  get tileBudget(): number | null {
    const bytes = Number(this.getAttribute('tile-budget')?.trim() || NaN);
    return bytes >= 0 ? bytes : null;
  }
  set tileBudget(bytes: number | null) {
    if (bytes === null || bytes === undefined) this.removeAttribute('tile-budget');
    else if (Number(bytes) >= 0) this.setAttribute('tile-budget', `${bytes}`);
    else throw new RangeError(`tileBudget must be a number of bytes, 0 or more, not ${bytes}`);
  }

  /** The figures as of the last frame drawn. */
  get stats(): LayerViewStats {
    return this.#scene.stats;
  }

  /** Resolves when every change so far is on screen, with the images in view loaded and sharp. */
  async rendered(): Promise<void> {
    await this.#scene.whenRendered(false);
  }

  /** The view's device pixels, once every change so far is rendered. */
  async snapshot(): Promise<ImageData> {
    const pixels = await this.#scene.whenRendered(true);
    if (!pixels) throw new DOMException('The view has no width or no height', 'InvalidStateError');
    return pixels;
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    restoreEarlyProperties(this, ['thread', 'tileBudget']);
    this.#watcher.connect();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#watcher.disconnect();
  }

  /** @internal */
  adoptedCallback(): void {
    restyle(this, styles);
    if (this.#scene.running) this.#start(); // Its images belong to the new document's tracker.
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (name === 'tile-budget') this.#scene.tileBudget = this.tileBudget;
    else if (old !== value && this.#scene.running) this.#start();
  }

  /** @internal */
  protected override render(): unknown {
    return this.#canvas;
  }

  #start(): void {
    this.#scene.start(this.thread === 'main' ? 'main' : 'worker');
  }

  #placeChanged(): void {
    const { active, visible } = this.#watcher;
    this.#scene.visible = visible;
    if (active && !this.#scene.running) this.#start();
    if (active) return;
    this.#scene.stop();
    this.#canvas = undefined;
    this.requestUpdate();
  }
}
