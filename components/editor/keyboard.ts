/** Selects, moves, resizes and rotates by keyboard. A key that is held down makes one change. */
import type { ItemEvent, Point } from '../layer-view/core-api.js';
import { COARSE_ANGLE, keepsRatio, LEAST_SIDE } from './drags.js';
import type { EditorState } from './editor-state.js';
import { boundsOf, placeOf, resizing, rotating, type Handle } from './frame.js';
import { apply, cornersOf, rectAround, scaling, translation, type Matrix } from './geometry.js';
import { allItems, itemOfHit, sameItem } from './picking.js';
import { cameraOf } from './placement.js';
import { toggle, type PointerControl } from './pointer.js';

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** With Shift held, an arrow key moves or resizes by this many steps. */
const STRIDE = 10;

export class KeyboardControl {
  readonly #state: EditorState;
  readonly #pointer: PointerControl;
  /** The sum of the arrow keys' steps in the current change. */
  #total: Point | undefined;

  constructor(state: EditorState, pointer: PointerControl, signal: AbortSignal) {
    this.#state = state;
    this.#pointer = pointer;
    const { view } = state;
    // This listens in the capture phase, to run before the view's own listener pans the camera.
    view.addEventListener('keydown', (event) => this.#down(event), { capture: true, signal });
    view.addEventListener('keyup', (event) => this.#up(event), { signal });
    view.addEventListener('focusout', () => this.#finish(), { signal });
    view.addEventListener('item-click', (event) => this.#pressed(event), { signal });
  }

  /** Selects an item with a `label` when Enter, Space or a screen reader activates it. */
  #pressed({ hit, sourceEvent, defaultPrevented }: ItemEvent): void {
    const state = this.#state;
    // A pointer's click is handled on the view itself. A screen reader's is handled on the item's
    // button, inside the view.
    const byPointer = sourceEvent.type === 'click' && sourceEvent.currentTarget === state.view;
    if (byPointer || defaultPrevented || !state.settings.enabled) return;
    const item = itemOfHit(hit, state.settings.selectable);
    if (item && sourceEvent.shiftKey) toggle(state, item);
    else if (item) state.select([item]);
  }

  #down(event: KeyboardEvent): void {
    const { view, settings } = this.#state;
    const ours = event.target === view && !view.selection.editing && !event.defaultPrevented;
    if (ours && settings.enabled && this.#answer(event)) event.preventDefault();
  }

  /** Handles a key press, and returns whether the key did anything. */
  #answer(event: KeyboardEvent): boolean {
    const state = this.#state;
    const { key, ctrlKey, metaKey, altKey } = event;
    if (this.#pointer.pressed) {
      if (key === 'Escape') this.#pointer.cancel();
      else this.#pointer.follow(event);
      return key === 'Escape' || key === 'Alt' || key in ARROWS;
    }
    if (key in ARROWS) return this.#arrow(event, ARROWS[key]!);
    if (key === 'Escape' && state.edit) {
      state.cancel();
      return true;
    }
    if (!/^(Shift|Control|Meta|Alt)$/.test(key)) this.#finish();
    if (key === 'Escape' && state.selection.length > 0) state.select([]);
    else if (key.toLowerCase() === 'a' && (ctrlKey || metaKey) && !altKey)
      state.select(allItems(state.view, state.settings.selectable));
    else if ((key === '.' || key === ',') && !ctrlKey && !metaKey)
      this.#selectNext(key === '.' ? 1 : -1);
    else return false;
    return true;
  }

  #up(event: KeyboardEvent): void {
    if (this.#pointer.pressed) this.#pointer.follow(event);
    // macOS fires no `keyup` for other keys while ⌘ is down, so releasing ⌘ ends the change too.
    else if (event.key in ARROWS || event.key === 'Meta') this.#finish();
  }

  #finish(): void {
    if (this.#total && !this.#pointer.pressed) this.#state.finish();
    this.#total = undefined;
  }

  #selectNext(step: 1 | -1): void {
    const state = this.#state;
    const all = allItems(state.view, state.settings.selectable);
    const last = state.selection.at(-1);
    const at = last ? all.findIndex((item) => sameItem(item, last)) : -1;
    const next = all.at(at < 0 ? Math.min(0, step) : (at + step) % all.length);
    if (next) state.select([next]);
    this.#reveal();
  }

  #arrow({ shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent, arrow: Point): boolean {
    const state = this.#state;
    const action = altKey ? 'rotate' : ctrlKey || metaKey ? 'resize' : 'move';
    if (!state.can(action)) return false;
    if (state.edit?.action !== action || !this.#total) {
      state.begin(action);
      this.#total = { x: 0, y: 0 };
    }
    const { grid = 1 / state.view.zoom, angle = 1 } = state.settings.snap;
    const turn = shiftKey ? COARSE_ANGLE : angle;
    const step = action === 'rotate' ? turn : grid * (shiftKey ? STRIDE : 1);
    this.#total = { x: this.#total.x + arrow.x * step, y: this.#total.y + arrow.y * step };
    state.preview(this.#matrixFor(action, this.#total));
    this.#reveal();
    return true;
  }

  #matrixFor(action: 'move' | 'resize' | 'rotate', { x, y }: Point): Matrix {
    const state = this.#state;
    const { view } = state;
    const frame = state.frame!;
    if (action === 'rotate') return rotating(frame, x + y);
    if (action === 'move') {
      // An arrow key moves in screen directions, however the camera is rotated or mirrored.
      const { a, b, c, d } = cameraOf(view).inverse().multiplySelf(scaling(view.zoom));
      return translation(a * x + c * y, b * x + d * y);
    }
    const keepRatio = keepsRatio(state, y === 0 ? [1, 0.5] : [1, 1], false);
    const [corner, { box }]: [Handle, typeof frame] = [[1, 1], frame];
    const share = (box.width > 0 ? x / box.width : 0) + (box.height > 0 ? y / box.height : 0);
    const by = apply(
      frame.turn,
      keepRatio ? { x: box.width * share, y: box.height * share } : { x, y },
    );
    const from = placeOf(frame, corner);
    const rules = { keepRatio, fromCenter: false, least: LEAST_SIDE / view.zoom };
    return resizing(frame, corner, { x: from.x + by.x, y: from.y + by.y }, rules);
  }

  /** Pans by the smallest distance that brings the selection into view. */
  #reveal(): void {
    const { view, frame, edit } = this.#state;
    if (!frame || !view.panZoom) return;
    const toView = cameraOf(view).multiply(edit?.matrix);
    const { x, y, width, height } = rectAround(cornersOf(boundsOf(frame), toView));
    const past = (start: number, length: number, room: number): number =>
      length > room
        ? Math.max(0, start - room / 2) + Math.min(0, start + length - room / 2)
        : Math.min(0, start) + Math.max(0, start + length - room);
    const by = { x: past(x, width, view.clientWidth), y: past(y, height, view.clientHeight) };
    const middle = view.toView(view.camera);
    if (by.x || by.y) view.camera = view.toWorld({ x: middle.x + by.x, y: middle.y + by.y });
  }
}
