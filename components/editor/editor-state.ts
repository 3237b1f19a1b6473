/**
 * The editor's state: the selection, and the edit in progress. The pointer and keyboard controls
 * both act through it.
 */
import type { Layer, Rect } from '../layer-view/core-api.js';
import type { LayerView } from '../layer-view/layer-view.js';
import { Edit } from './edit.js';
import { TransformEvent, type Action } from './events.js';
import { frameAround, type Frame } from './frame.js';
import { isIdentity, type Matrix } from './geometry.js';
import { allows, DEFAULTS, type SelectedItem, type Settings } from './options.js';
import { Overlay } from './overlay.js';
import { sameItem } from './picking.js';
import { cameraOf, placementsOf, worldMatrixOf, type Placement } from './placement.js';
import type { Guide } from './snapping.js';

/**
 * A selection of up to this many items is measured again in every frame, so that it also follows
 * changes to the groups that contain the items.
 */
const FEW = 16;

/** When more items than this are selected, they are not outlined one by one. */
const MAX_OUTLINES = 2000;

/** The geometry of the selection, in world coordinates. */
interface Measured {
  readonly placements: readonly Placement[];
  readonly frame: Frame | undefined;
  /** The layer-to-world matrix of each selected item's layer, when it was measured. */
  readonly layers: ReadonlyMap<Layer, Matrix | null>;
}

export class EditorState {
  readonly view: LayerView;
  readonly overlay: Overlay;
  settings: Settings = DEFAULTS;
  /** The marquee that is being dragged, in the view's pixels. */
  marquee: Rect | undefined;
  guides: readonly Guide[] = [];
  /** Whether the last pointer was a finger. */
  coarse = matchMedia('(pointer: coarse)').matches;
  readonly #events: EventTarget;
  #selection: readonly SelectedItem[] = Object.freeze([]);
  #measured: Measured | undefined;
  #edit: Edit | undefined;

  constructor(view: LayerView, events: EventTarget) {
    this.view = view;
    this.overlay = new Overlay(view);
    this.#events = events;
  }

  /**
   * The selected items. Reading this deselects any that have been removed or whose layer is no
   * longer shown.
   */
  get selection(): readonly SelectedItem[] {
    const present = new Map<Layer, boolean>();
    const kept = this.#selection.filter(({ layer, id }) => {
      if (!present.has(layer)) present.set(layer, isShownIn(this.view, layer));
      return present.get(layer) && layer.getItem(id);
    });
    if (kept.length < this.#selection.length) this.#setSelection(kept);
    return this.#selection;
  }

  /** The rectangle around the selection. During an edit, it stays as it was when the edit began. */
  get frame(): Frame | undefined {
    return this.#measure().frame;
  }

  get edit(): Edit | undefined {
    return this.#edit;
  }

  select(items: readonly SelectedItem[]): void {
    const old = this.#selection;
    if (items.length === old.length && items.every((item, at) => sameItem(item, old[at]!))) return;
    this.finish();
    this.#setSelection(items);
    this.redraw();
  }

  /**
   * Whether `action` is allowed for any selected item. An edit leaves the other items unchanged.
   */
  can(action: 'move' | 'resize' | 'rotate', placements = this.#measure().placements): boolean {
    return placements.some(({ item, layer }) => allows(this.settings[action], item, layer));
  }

  /** Whether the `keepRatio` option applies to any selected item. */
  get keepsRatio(): boolean {
    return this.#measure().placements.some(({ item, layer }) =>
      allows(this.settings.keepRatio, item, layer),
    );
  }

  /**
   * Whether the selection is a single text item that wraps. The side handles then set its width.
   */
  get wraps(): boolean {
    const [first, second] = this.#measure().placements;
    return !second && /text$/.test(first!.item.type) && 'width' in first!.item;
  }

  begin(action: Action): void {
    this.finish();
    const placements = action === 'transform' ? this.#measure().placements : this.#allowed(action);
    this.#edit = new Edit(action, placements);
  }

  /** Updates the items and fires `input`. `matrix` is the total world transform since `begin()`. */
  preview(matrix: Matrix): void {
    const edit = this.#edit;
    if (!edit || String(matrix) === String(edit.matrix)) return;
    edit.setMatrix(matrix);
    this.#events.dispatchEvent(new TransformEvent('input', edit.action, edit.changes));
  }

  finish(): void {
    const edit = this.#edit;
    if (!edit) return;
    this.#edit = this.#measured = undefined;
    this.guides = [];
    this.redraw();
    if (edit.changed)
      this.#events.dispatchEvent(new TransformEvent('change', edit.action, edit.changes));
  }

  cancel(): void {
    this.preview(new DOMMatrixReadOnly());
    this.finish();
  }

  /** Requests an animation frame, by adding an animator and removing it at once. */
  redraw(): void {
    this.view.addAnimator(() => undefined)();
  }

  /** Brings the overlay up to date. It is called before each frame, so it follows any change. */
  draw(): void {
    const { view, settings, marquee, guides, coarse } = this;
    const { frame, placements } = this.#measure();
    if (!frame && !marquee && !this.overlay.layer.parent) return;
    const camera = cameraOf(view);
    const edit = this.#edit;
    const isOutlined = !edit && placements.length > 1 && placements.length <= MAX_OUTLINES;
    const hasHandles = settings.enabled && !marquee && !view.selection.editing;
    this.overlay.show({
      ...{ frame, camera, marquee, guides, coarse },
      toView: edit ? camera.multiply(edit.matrix) : camera,
      resizes: hasHandles && this.can('resize', placements),
      rotates: hasHandles && this.can('rotate', placements),
      outlined: isOutlined ? placements : undefined,
    });
  }

  #setSelection(items: readonly SelectedItem[]): void {
    this.#selection = Object.freeze(items.map(({ layer, id }) => Object.freeze({ layer, id })));
    if (!this.#edit) this.#measured = undefined;
    this.#events.dispatchEvent(new Event('select'));
  }

  #allowed(rule: 'move' | 'resize' | 'rotate'): Placement[] {
    const { placements } = this.#measure();
    return placements.filter(({ item, layer }) => allows(this.settings[rule], item, layer));
  }

  #measure(): Measured {
    if (this.#edit) return this.#measured!;
    const { view, selection } = this;
    if (this.#measured && this.#isCurrent(this.#measured)) return this.#measured;
    const placements = placementsOf(view, selection);
    const layers = new Map(
      Array.from(new Set(selection.map(({ layer }) => layer)), (layer) => [
        layer,
        worldMatrixOf(view, layer),
      ]),
    );
    return (this.#measured = { placements, frame: frameAround(placements), layers });
  }

  #isCurrent({ placements, layers }: Measured): boolean {
    if (placements.length <= FEW) return this.#selection.length === 0;
    for (const [layer, was] of layers) {
      const now = worldMatrixOf(this.view, layer);
      if (!now || !was || !isIdentity(was.inverse().multiplySelf(now))) return false;
    }
    return placements.every(({ layer, id, item }) => layer.getItem(id) === item);
  }
}

export function isShownIn(view: LayerView, layer: Layer | null): boolean {
  return layer !== null && layer.visible && (layer === view.root || isShownIn(view, layer.parent));
}
