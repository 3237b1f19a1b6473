import type { LayerView } from '../layer-view/layer-view.js';
import type { Listeners } from '../listeners.js';
import { EditorState, isShownIn } from './editor-state.js';
import type { TransformerEventMap } from './events.js';
import { cornersOf, rectAround } from './geometry.js';
import { KeyboardControl } from './keyboard.js';
import { withOptions, type SelectedItem, type TransformerOptions } from './options.js';
import { allItems, outermost } from './picking.js';
import { PointerControl } from './pointer.js';

/**
 * Lets the user select a view's items, and move, resize and rotate them, by pointer, touch and keyboard.
 * It changes the items itself, and fires `change` once for each finished change.
 *
 * @example
 * ```js
 * const transformer = new Transformer(view, { snap: { grid: 10 } });
 * transformer.addEventListener('change', ({ changes }) => undoStack.push(changes));
 * ```
 */
export class Transformer extends EventTarget {
  declare addEventListener: Listeners<this, TransformerEventMap>;
  declare removeEventListener: Listeners<this, TransformerEventMap>;

  readonly #state: EditorState;
  readonly #pointer: PointerControl;
  readonly #life = new AbortController();

  constructor(view: LayerView, options: TransformerOptions = {}) {
    super();
    if (typeof view?.matrixOf !== 'function')
      throw new TypeError('A Transformer needs a <layer-view> that has been defined');
    const { signal } = this.#life;
    const state = (this.#state = new EditorState(view, this));
    state.settings = withOptions(state.settings, options);
    this.#pointer = new PointerControl(state, signal);
    new KeyboardControl(state, this.#pointer, signal);
    signal.addEventListener(
      'abort',
      view.addAnimator(() => state.draw(), { passive: true }),
    );
    // A press can come before the next frame, and must find the handles where the selection now is.
    view.addEventListener('pointerdown', () => state.draw(), { signal, capture: true });
    for (const type of ['text-edit-start', 'text-edit-end'] as const)
      view.addEventListener(type, () => state.redraw(), { signal });
    // The keyboard needs a focusable view, and only a view that pans is focusable by default.
    if (view.panZoom || view.hasAttribute('tabindex')) return;
    view.tabIndex = 0;
    signal.addEventListener('abort', () => view.removeAttribute('tabindex'));
  }

  /**
   * The selected items. An item that is removed from the view leaves the selection. A script can
   * select any item, whatever `selectable` says.
   *
   * @example
   * ```js
   * transformer.selection = [{ layer, id: 'card' }];
   * ```
   */
  get selection(): readonly SelectedItem[] {
    return this.#state.selection;
  }
  set selection(items: readonly SelectedItem[]) {
    for (const { layer, id } of items) {
      if (!isShownIn(this.#state.view, layer ?? null))
        throw new RangeError("A selected item's layer must be visible in the Transformer's view");
      if (!layer.getItem(id))
        throw new RangeError(`The layer has no item with the id ${JSON.stringify(id)}`);
    }
    this.#select(outermost(items));
  }

  /**
   * The axis-aligned bounding box of the selected items in world coordinates, without strokes and
   * shadows. It is null if nothing is selected.
   */
  get bounds(): DOMRect | null {
    const { frame, edit } = this.#state;
    if (!frame) return null;
    const matrix = edit?.matrix.multiply(frame.turn) ?? frame.turn;
    return DOMRect.fromRect(rectAround(cornersOf(frame.box, matrix)));
  }

  /** Selects every item that the user can select. */
  selectAll(): void {
    this.#select(allItems(this.#state.view, this.#state.settings.selectable));
  }

  /**
   * Changes the given options, and keeps the others. An option that is `undefined` goes back to its
   * default.
   */
  configure(options: TransformerOptions): void {
    const state = this.#state;
    state.settings = withOptions(state.settings, options);
    if (!state.settings.enabled) this.cancel();
    state.redraw();
  }

  /**
   * Applies a 2D matrix in the world to the selected items, as one finished change.
   *
   * @example
   * ```js
   * transformer.transform(new DOMMatrix().translate(20, 0));
   * ```
   */
  transform(matrix: DOMMatrixReadOnly): void {
    if (!matrix?.is2D || !Number.isFinite(matrix.inverse().e))
      throw new TypeError('The matrix must be a 2D DOMMatrix that has an inverse');
    this.#pointer.cancel();
    this.#state.begin('transform');
    this.#state.preview(matrix);
    this.#state.finish();
  }

  /** Ends a drag that is under way, and puts its items back. Call it before an undo. */
  cancel(): void {
    this.#pointer.cancel();
    this.#state.cancel();
  }

  /** Removes the transformer's handles and listeners from the view. */
  destroy(): void {
    this.cancel();
    this.#state.select([]);
    this.#state.overlay.layer.remove();
    this.#life.abort();
  }

  #select(items: readonly SelectedItem[]): void {
    if (!this.#life.signal.aborted) this.#state.select(items);
  }
}
