/**
 * Turns the view's pointer events into selections and drags. A press becomes a drag once it has
 * moved a little, and is otherwise a click. On a touch screen, a long press takes the place of
 * Shift.
 */
import type { ItemEvent, Point, ViewEvent } from '../layer-view/core-api.js';
import { marqueeDrag, moveDrag, resizeDrag, rotateDrag, type Drag, type Keys } from './drags.js';
import type { Edit } from './edit.js';
import type { EditorState } from './editor-state.js';
import { frameContains } from './frame.js';
import { distance } from './geometry.js';
import type { SelectedItem } from './options.js';
import { itemOfHit, outermost, sameItem } from './picking.js';

/** How far a press may move and still be a click, in the view's pixels. */
const SLOP = { fine: 4, coarse: 8 };
const LONG_PRESS_MS = 500;

/**
 * A drag within `EDGE` pixels of the view's edge pans the view, by at most `EDGE_SPEED` pixels a
 * millisecond.
 */
const EDGE = 16;
const EDGE_SPEED = 0.6;

interface Press {
  readonly pointerId: number;
  /** Where the press began, in the view's pixels. */
  readonly start: Point;
  readonly before: readonly SelectedItem[];
  at: Point;
  keys: Keys;
  /** Starts the drag, once the pointer has moved far enough. */
  begin?: (() => Drag | undefined) | undefined;
  /** Runs if the press ends as a click. */
  click?: (() => void) | undefined;
  moved?: boolean;
  drag?: Drag | undefined;
  /**
   * The edit that the drag is making. The application can end it early by changing the selection.
   */
  edit?: Edit | undefined;
  timer?: ReturnType<typeof setTimeout>;
  stopPanning?: (() => void) | undefined;
}

/** Adds an item to the selection, or takes it out. */
export function toggle(state: EditorState, item: SelectedItem): void {
  const others = state.selection.filter((each) => !sameItem(each, item));
  const adds = others.length === state.selection.length && item.layer.getItem(item.id);
  state.select(adds ? outermost([...others, item]) : others);
}

export class PointerControl {
  readonly #state: EditorState;
  #press: Press | undefined;

  constructor(state: EditorState, signal: AbortSignal) {
    this.#state = state;
    const { view } = state;
    for (const on of ['item', 'view'] as const) {
      view.addEventListener(`${on}-pointerdown`, (event) => this.#down(event), { signal });
      view.addEventListener(`${on}-pointermove`, (event) => this.#move(event), { signal });
      view.addEventListener(
        `${on}-pointercancel`,
        ({ sourceEvent }) => this.#owns(sourceEvent) && this.cancel(),
        { signal },
      );
    }
    // The native `pointerup` fires even if the pressed item has been removed.
    view.addEventListener('pointerup', (event) => this.#owns(event) && this.#up(), { signal });
    view.addEventListener('pan-zoom', () => this.follow(), { signal });
    // The editor handles a long press, so it must not open the context menu.
    const noMenu = (event: Event): unknown => this.#press && state.coarse && event.preventDefault();
    view.addEventListener('contextmenu', noMenu, { signal });
  }

  get pressed(): boolean {
    return this.#press !== undefined;
  }

  /**
   * Updates the drag for the pointer's last position, also when a modifier key or the camera has
   * changed.
   */
  follow(keys?: Keys): void {
    const press = this.#press;
    if (!press || press.edit !== this.#state.edit) return;
    press.keys = keys ?? press.keys;
    press.drag?.(this.#state.view.toWorld(press.at), press.keys);
  }

  /** Puts back the items and the selection as they were before the press. */
  cancel(): void {
    const press = this.#end();
    if (!press) return;
    this.#state.cancel();
    this.#state.select(press.before.filter(({ layer, id }) => layer.getItem(id)));
  }

  #owns(event: Event): boolean {
    return this.#press !== undefined && (event as PointerEvent).pointerId === this.#press.pointerId;
  }

  #down(event: ItemEvent | ViewEvent): void {
    const state = this.#state;
    const source = event.sourceEvent as PointerEvent;
    if (!state.settings.enabled || event.defaultPrevented) return;
    if (this.#owns(source)) this.#up();
    if (this.#press) return;
    const hit = 'hit' in event ? event.hit : undefined;
    const handle = hit && state.overlay.handleOf(hit);
    const item = hit && !handle ? itemOfHit(hit, state.settings.selectable) : undefined;
    const selected = item && state.selection.some((each) => sameItem(each, item));
    // A right click selects the item, so that a context menu applies to it.
    if (source.button === 2 && item && !selected) state.select([item]);
    if (source.button !== 0) return;

    state.finish();
    state.coarse = source.pointerType === 'touch';
    const { world } = event;
    const at = state.view.toView(world);
    const { pointerId, shiftKey } = source;
    const press: Press = { pointerId, start: at, at, keys: source, before: state.selection };
    this.#press = press;
    const move = (): Drag | undefined => (state.can('move') ? moveDrag(state, world) : undefined);
    if (handle) {
      press.begin = (): Drag | undefined =>
        state.frame &&
        (handle === 'rotate' ? rotateDrag(state, world) : resizeDrag(state, world, handle));
    } else if (item) {
      press.begin = move;
      // A press on a selected item may start a drag, so the selection changes only on a click.
      if (selected)
        press.click = (): void => (shiftKey ? toggle(state, item) : this.#selectOnly(item));
      else if (shiftKey) toggle(state, item);
      else state.select([item]);
      this.#onLongPress(press, () => {
        state.select(press.before.filter(({ layer, id }) => layer.getItem(id)));
        toggle(state, item);
      });
    } else {
      return this.#downOnNothing(event, press, move);
    }
    event.capture();
  }

  #downOnNothing(event: ViewEvent, press: Press, move: () => Drag | undefined): void {
    const state = this.#state;
    const { frame, settings, view } = state;
    const { shiftKey } = press.keys;
    const marquee = (kept: readonly SelectedItem[]): void => {
      press.begin = (): Drag => marqueeDrag(state, event.world, kept);
      event.capture();
    };
    if (!shiftKey) press.click = (): void => state.select([]);
    if (frame && !shiftKey && frameContains(frame, event.world) && state.can('move')) {
      press.begin = move;
      event.capture();
    } else if (settings.marquee === 'none') {
      return;
    } else if (state.coarse && view.panZoom) {
      this.#onLongPress(press, () => marquee(press.before));
    } else {
      marquee(shiftKey ? press.before : []);
    }
  }

  #selectOnly(item: SelectedItem): void {
    if (item.layer.getItem(item.id)) this.#state.select([item]);
  }

  #onLongPress(press: Press, act: () => void): void {
    if (!this.#state.coarse) return;
    press.timer = setTimeout(() => {
      press.click = undefined;
      act();
    }, LONG_PRESS_MS);
  }

  #move({ sourceEvent, world }: ViewEvent): void {
    const [press, { view, coarse }] = [this.#press, this.#state];
    if (!press || !this.#owns(sourceEvent)) return;
    press.at = view.toView(world);
    if (!press.moved) {
      if (distance(press.at, press.start) <= SLOP[coarse ? 'coarse' : 'fine']) return;
      clearTimeout(press.timer);
      press.moved = true;
      press.drag = press.begin?.();
      press.edit = this.#state.edit;
    }
    this.follow(sourceEvent);
    this.#panAtEdge(press);
  }

  #panAtEdge(press: Press): void {
    const { view, edit } = this.#state;
    const push = (at: number, length: number): number =>
      Math.max(
        -1,
        Math.min(1, (Math.min(0, at - EDGE) + Math.max(0, at - length + EDGE)) / EDGE / 2),
      );
    const pans = press === this.#press && press.drag && view.panZoom && edit?.action !== 'rotate';
    const [x, y] = pans
      ? [push(press.at.x, view.clientWidth), push(press.at.y, view.clientHeight)]
      : [0, 0];
    press.stopPanning?.();
    press.stopPanning = undefined;
    if (x === 0 && y === 0) return;
    let last = performance.now();
    press.stopPanning = view.addAnimator((time) => {
      const length = Math.max(0, Math.min(100, time - last)) * EDGE_SPEED;
      const middle = view.toView(view.camera);
      view.camera = view.toWorld({ x: middle.x + x * length, y: middle.y + y * length });
      last = time;
      this.follow();
    });
  }

  #up(): void {
    const press = this.#end()!;
    if (press.moved) this.#state.finish();
    else press.click?.();
  }

  #end(): Press | undefined {
    const press = this.#press;
    if (!press) return undefined;
    clearTimeout(press.timer);
    press.stopPanning?.();
    this.#press = this.#state.marquee = undefined;
    this.#state.redraw();
    return press;
  }
}
