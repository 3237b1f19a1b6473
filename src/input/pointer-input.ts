/** Turns a view's pointer events into item events, and passes unclaimed presses to `Gesture`. */
import { lineageOf } from '../display-list/tree/spaces.js';
import { contains, type Point } from '../geometry/box.js';
import { findAt, type Found } from '../scene/query/hit-test.js';
import { hitOn, sameTarget, topTarget, type Target } from '../scene/query/hits.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { toWorld } from '../scene/query/world.js';
import { Cursor } from './cursor.js';
import { ItemEvent, ViewEvent, type PointerAction } from './events.js';
import type { ViewNavigator } from './navigator.js';
import type { ViewFrame } from './view-frame.js';

/** A pointer that stays within this many pixels has clicked, not dragged. */
export const SLOP = 4;

/** Two taps are a double tap within this time and distance. */
const DOUBLE_TAP_MS = 400;
const DOUBLE_TAP_SLOP = 32;

/** What pointer input needs to know of the selection. */
export interface TextInput {
  /** Whether the user is typing in an item. */
  readonly editing: boolean;
  /** Whether an event is aimed at the text that is being typed in. */
  owns(event: Event): boolean;
  /** Whether a press that no item has captured will select text, and so must not pan. */
  claims(event: PointerEvent, found: readonly Found[]): boolean;
  /** Cancels the selection's handling of a press, after a capture or at the start of a pinch. */
  release(): void;
  isText(found: readonly Found[]): boolean;
}

export interface PointerHost {
  /** `text` and `navigator` are optional parts of a view, and may be installed later. */
  readonly text: TextInput | undefined;
  readonly navigator: ViewNavigator | undefined;
  readonly element: HTMLElement;
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  /** Called with the hits under the pointer when the user clicks, or starts to select text. */
  focusHit(found: readonly Found[]): void;
}

interface Pointer {
  /** The pointer's most recent event. */
  event: PointerEvent;
  point: Point;
  over?: Target | undefined;
  press?: Press | undefined;
}

interface Press {
  /** Whether the press began on text that is being edited. Such a press fires no item events. */
  readonly silent: boolean;
  readonly start: Point;
  readonly byFinger: boolean;
  /** The item that was pressed or has captured the pointer, or undefined for the empty space. */
  target: Target | undefined;
  captured?: boolean;
  dragged?: boolean;
  /** Whether the press has panned or scrolled the view, so that it must not scroll the page. */
  navigating?: boolean;
}

export class PointerInput {
  readonly #host: PointerHost;
  readonly #cursor: Cursor;
  readonly #pointers = new Map<number, Pointer>();
  /** The last press to end, which the next click belongs to. */
  #released: Press | undefined;
  #lastTap: { point: Point; time: number } | undefined;
  #lastByFinger = false;
  readonly #onWheel = (event: WheelEvent): void => this.#wheel(event);

  constructor(host: PointerHost) {
    this.#host = host;
    this.#cursor = new Cursor(host.element, host.frame.element.style);
    const { element } = host;
    element.addEventListener('pointerdown', (event) => this.#down(event));
    element.addEventListener('pointermove', (event) => this.#move(event));
    element.addEventListener('pointerup', (event) => this.#up(event));
    element.addEventListener('pointercancel', (event) => this.#up(event));
    element.addEventListener('pointerleave', (event) => this.#leave(event));
    element.addEventListener('click', (event) => this.#click(event));
    element.addEventListener('contextmenu', (event) => this.#act('contextmenu', event));
    // Browsers differ on whether two taps fire `dblclick`, so `#click()` detects double taps.
    element.addEventListener('dblclick', (event) => this.#lastByFinger || this.#doubleClick(event));
    // Whether the view wants a touch is known only once it moves, too late for `touch-action`.
    const keepTouch = (event: TouchEvent): void => {
      const ours = [...this.#pointers.values()].some(
        ({ press }) => press?.captured || press?.navigating,
      );
      if (ours && event.cancelable) event.preventDefault();
    };
    element.addEventListener('touchmove', keepTouch, { passive: false });
  }

  /**
   * Updates the hover state of resting pointers after the scene changes, and adds or removes the
   * wheel listener.
   */
  refresh(): void {
    const { element, navigator } = this.#host;
    // A non-passive wheel listener delays the page's scrolling, so add it only while it is needed.
    if (navigator?.active) element.addEventListener('wheel', this.#onWheel, { passive: false });
    else element.removeEventListener('wheel', this.#onWheel);
    for (const pointer of this.#pointers.values()) {
      if (!pointer.press) this.#hover(pointer, this.#find(pointer.point));
    }
  }

  reset(): void {
    this.#pointers.clear();
    this.#host.navigator?.gesture.reset();
  }

  #find(point: Point): Found[] {
    const { sceneState, frame } = this.#host;
    return contains(frame.box, point) ? findAt(sceneState.current(), point) : [];
  }

  /**
   * Returns an event's point in the view. Returns undefined for an event on an anchored element,
   * unless it continues a press that began in the view.
   */
  #pointOf(event: MouseEvent): Point | undefined {
    const { frame } = this.#host;
    const pressed = this.#pointers.get((event as PointerEvent).pointerId)?.press;
    return !pressed && frame.isAnchored(event) ? undefined : frame.pointOf(event);
  }

  #track(event: PointerEvent): Pointer | undefined {
    const point = this.#pointOf(event);
    if (!point) return void (event.buttons || this.#leave(event));
    const pointer = Object.assign(this.#pointers.get(event.pointerId) ?? {}, { event, point });
    this.#pointers.set(event.pointerId, pointer);
    return pointer;
  }

  /**
   * Fires an item event, or a view event if there is no target. Returns whether it was cancelled.
   */
  #fire(
    action: PointerAction | 'pointerenter' | 'pointerleave',
    target: Target | undefined,
    { event, point, press }: { event: MouseEvent; point: Point; press?: Press | undefined },
  ): boolean {
    if (press?.silent && action !== 'pointerenter' && action !== 'pointerleave') return false;
    const { element, sceneState } = this.#host;
    const capture = (): void => {
      Object.assign(press!, { captured: true, target });
      this.#hold(event as PointerEvent);
      this.#host.navigator?.gesture.reset();
      this.#host.text?.release();
    };
    const details = [toWorld(sceneState, point), event, press && capture] as const;
    const hit = target && hitOn(sceneState, target, point);
    if (hit) return !element.dispatchEvent(new ItemEvent(hit, `item-${action}`, ...details));
    if (target || action === 'pointerenter' || action === 'pointerleave') return false;
    return !element.dispatchEvent(new ViewEvent(`view-${action}`, ...details));
  }

  #hold({ pointerId }: PointerEvent): void {
    try {
      this.#host.element.setPointerCapture(pointerId);
    } catch {
      // The event is synthetic, so there is no real pointer to capture.
    }
  }

  #hover(pointer: Pointer, found: readonly Found[]): Target | undefined {
    const target = topTarget(found);
    const left = pointer.over;
    pointer.over = target;
    const leaves = found.flatMap(({ what }) => (typeof what === 'string' ? [] : [what]));
    // An item with no id and no cursor of its own leaves the cursor to the items below it.
    const deciding = leaves
      .flatMap(lineageOf)
      .find(({ primitive, parent }) => primitive.cursor ?? (!parent && primitive.id !== undefined));
    this.#cursor.show(deciding?.primitive.cursor ?? (this.#host.text?.isText(found) ? 'text' : ''));
    if (!sameTarget(left, target)) {
      this.#fire('pointerleave', left, pointer);
      this.#fire('pointerenter', target, pointer);
    }
    return target;
  }

  #down(event: PointerEvent): void {
    const pointer = this.#track(event);
    if (!pointer) return;
    this.#host.navigator?.gesture.stop();
    const byFinger = (this.#lastByFinger = event.pointerType === 'touch');
    const fingers = [...this.#pointers.values()].filter(({ press }) => press?.byFinger);
    const silent = this.#host.text?.owns(event) ?? false;
    const press: Press = { start: pointer.point, byFinger, silent, target: undefined };
    if (
      byFinger &&
      !event.isPrimary &&
      fingers.length > 0 &&
      this.#host.navigator?.camera.enabled
    ) {
      pointer.press = { ...press, dragged: true, navigating: true };
      return this.#pinch([...fingers, pointer]);
    }
    const found = this.#find(pointer.point);
    press.target = this.#hover(pointer, found);
    pointer.press = press;
    const refused = this.#fire('pointerdown', press.target, pointer) || event.defaultPrevented;
    if (refused || press.captured || event.button > 1) return;
    // Moving the focus after the click would end the selection in Firefox.
    if (this.#host.text?.claims(event, found)) this.#host.focusHit(found);
    else this.#host.navigator?.gesture.start(event, pointer.point, found[0]?.layer);
  }

  /** Gives all the fingers to the camera for a pinch, whatever the first finger was doing. */
  #pinch(fingers: readonly Pointer[]): void {
    this.#host.text?.release();
    for (const pointer of fingers) {
      this.#navigate(pointer, pointer.press!);
      this.#host.navigator?.gesture.start(pointer.event, pointer.point, undefined);
    }
  }

  #navigate({ event, point }: Pointer, press: Press): void {
    if (press.navigating) return;
    Object.assign(press, { navigating: true, dragged: true, captured: false });
    this.#hold(event);
    if (!press.silent) this.#fire('pointercancel', press.target, { event, point });
    if (this.#host.navigator?.camera.enabled) this.#cursor.show('grabbing');
  }

  #move(event: PointerEvent): void {
    const pointer = this.#track(event);
    if (!pointer) return;
    // The view gets no `pointerup` if an uncaptured button is released outside it.
    if (pointer.press && event.isTrusted && event.buttons === 0) this.#endPress(pointer);
    const { press, point } = pointer;
    if (press)
      press.dragged ||= Math.hypot(point.x - press.start.x, point.y - press.start.y) > SLOP;
    if (press?.dragged && !press.captured && this.#host.navigator?.gesture.move(event, point))
      this.#navigate(pointer, press);
    if (press?.navigating) return;
    const target = press?.captured ? press.target : this.#hover(pointer, this.#find(point));
    this.#fire('pointermove', target, pointer);
  }

  #up(event: PointerEvent): void {
    const lifted = event.type === 'pointerup';
    // A `pointercancel` event has no usable coordinates, so keep the last position.
    const pointer = lifted ? this.#track(event) : this.#pointers.get(event.pointerId);
    if (!pointer) return;
    pointer.event = event;
    const { press } = pointer;
    this.#endPress(pointer);
    if (!press?.navigating && !press?.silent) {
      const target =
        lifted && !press?.captured
          ? this.#hover(pointer, this.#find(pointer.point))
          : press?.target;
      this.#fire(lifted ? 'pointerup' : 'pointercancel', target, pointer);
    }
    this.#hover(pointer, this.#find(pointer.point));
  }

  #endPress(pointer: Pointer): void {
    this.#released = pointer.press;
    pointer.press = undefined;
    this.#host.navigator?.gesture.end(pointer.event);
  }

  #leave(event: PointerEvent): void {
    const pointer = this.#pointers.get(event.pointerId);
    if (!pointer) return;
    pointer.event = event;
    if (pointer.press) this.#endPress(pointer);
    this.#hover(pointer, []);
    this.#pointers.delete(event.pointerId);
  }

  #click(event: MouseEvent): void {
    const [press, last] = [this.#released, this.#lastTap];
    this.#released = this.#lastTap = undefined;
    if (press?.dragged && (press.navigating || press.captured)) return;
    const point = this.#act('click', event, press);
    if (!point || !press?.byFinger) return;
    const again =
      last &&
      event.timeStamp - last.time < DOUBLE_TAP_MS &&
      Math.hypot(point.x - last.point.x, point.y - last.point.y) < DOUBLE_TAP_SLOP;
    if (again) this.#doubleClick(event);
    else this.#lastTap = { point, time: event.timeStamp };
  }

  /**
   * Fires the double click, and then toggles the zoom of a bounded view. An unbounded view leaves
   * double clicks to the app, and on text they select a word.
   */
  #doubleClick(event: MouseEvent): void {
    const { navigator, text } = this.#host;
    const point = this.#act('dblclick', event);
    if (!point || event.defaultPrevented || !navigator) return;
    const { camera } = navigator;
    if (!camera.enabled || !camera.limits.bounded) return;
    if (!text?.isText(this.#find(point))) camera.toggleZoom(point);
  }

  /**
   * Fires `action` at what is under the pointer, unless the press began on something else. Returns
   * the pointer's position.
   */
  #act(action: PointerAction, event: MouseEvent, press?: Press): Point | undefined {
    const point = this.#pointOf(event);
    if (!point || this.#host.text?.owns(event)) return undefined;
    const found = this.#find(point);
    const target = topTarget(found);
    if (action === 'click') this.#host.focusHit(found);
    if (
      (!press || sameTarget(press.target, target)) &&
      this.#fire(action, target, { event, point })
    )
      event.preventDefault();
    return point;
  }

  #wheel(event: WheelEvent): void {
    const point = this.#host.frame.pointOf(event);
    // A gesture that is scrolling the page already cannot be cancelled.
    if (!point || event.defaultPrevented || (event.isTrusted && !event.cancelable)) return;
    this.#host.navigator?.gesture.stopFling();
    const { sceneState, navigator } = this.#host;
    const layer = sceneState.scrollers.size > 0 ? this.#find(point)[0]?.layer : undefined;
    if (navigator?.wheel(event, layer, point)) event.preventDefault();
  }
}
