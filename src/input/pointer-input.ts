/** Turns a view's pointer events into item events, and hands what no item claims to the gesture. */
import { lineageOf } from '../display-list/tree/spaces.js';
import { contains, type Point } from '../geometry/box.js';
import { findAt, type Found } from '../scene/query/hit-test.js';
import { hitOn, sameTarget, topTarget, type Target } from '../scene/query/hits.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { toWorld } from '../scene/query/world.js';
import { Cursor } from './cursor.js';
import { ItemEvent, ViewEvent, type PointerAction } from './events.js';
import type { Navigator } from './navigator.js';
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
  /** Whether a press that no item has taken selects, and so does not pan. */
  claims(event: PointerEvent, found: readonly Found[]): boolean;
  /** An item has captured the pointer. */
  release(): void;
  isText(found: readonly Found[]): boolean;
}

export interface PointerHost {
  /** Either may be absent from a view, or come later. */
  readonly text: TextInput | undefined;
  readonly navigator: Navigator | undefined;
  readonly element: HTMLElement;
  readonly changes: SceneState;
  readonly frame: ViewFrame;
  /** The user has clicked on these, or begun to select them. */
  chose(found: readonly Found[]): void;
}

interface Pointer {
  /** Where it was last seen. */
  event: PointerEvent;
  point: Point;
  over?: Target | undefined;
  press?: Press | undefined;
}

interface Press {
  /** It began on text that is being edited, and fires no events. */
  readonly silent: boolean;
  readonly start: Point;
  readonly byFinger: boolean;
  /** What it came down on, or has been captured by. Nothing is the empty space. */
  target: Target | undefined;
  captured?: boolean;
  dragged?: boolean;
  /** It has panned or scrolled, and so is not the page's to scroll with. */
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
    // Browsers differ on whether two taps make this event, so those are counted among the clicks.
    element.addEventListener('dblclick', (event) => this.#lastByFinger || this.#doubleClick(event));
    // Whether a touch is the view's is known only when it moves, which is too late for `touch-action`.
    const keepTouch = (event: TouchEvent): void => {
      const ours = [...this.#pointers.values()].some(
        ({ press }) => press?.captured || press?.navigating,
      );
      if (ours && event.cancelable) event.preventDefault();
    };
    element.addEventListener('touchmove', keepTouch, { passive: false });
  }

  /** Follows a change of the scene under pointers that have not moved, and of what can be scrolled. */
  refresh(): void {
    const { element, navigator } = this.#host;
    // The page must wait for a wheel listener before it scrolls, so there is one only while it is needed.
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
    const { changes, frame } = this.#host;
    return contains(frame.box, point) ? findAt(changes.current(), point) : [];
  }

  /** An event on an anchored element is that element's own. */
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

  /** Returns whether a listener cancelled it. */
  #fire(
    action: PointerAction | 'pointerenter' | 'pointerleave',
    target: Target | undefined,
    { event, point, press }: { event: MouseEvent; point: Point; press?: Press | undefined },
  ): boolean {
    if (press?.silent && action !== 'pointerenter' && action !== 'pointerleave') return false;
    const { element, changes } = this.#host;
    const capture = (): void => {
      Object.assign(press!, { captured: true, target });
      this.#hold(event as PointerEvent);
      this.#host.navigator?.gesture.reset();
      this.#host.text?.release();
    };
    const details = [toWorld(changes, point), event, press && capture] as const;
    const hit = target && hitOn(changes, target, point);
    if (hit) return !element.dispatchEvent(new ItemEvent(hit, `item-${action}`, ...details));
    if (target || action === 'pointerenter' || action === 'pointerleave') return false;
    return !element.dispatchEvent(new ViewEvent(`view-${action}`, ...details));
  }

  #hold({ pointerId }: PointerEvent): void {
    try {
      this.#host.element.setPointerCapture(pointerId);
    } catch {
      // The event was made by a script, and has no pointer behind it.
    }
  }

  #hover(pointer: Pointer, found: readonly Found[]): Target | undefined {
    const target = topTarget(found);
    const left = pointer.over;
    pointer.over = target;
    const leaves = found.flatMap(({ what }) => (typeof what === 'string' ? [] : [what]));
    // What has no id and no cursor of its own lets through that of what is below.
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
    if (this.#host.text?.claims(event, found)) this.#host.chose(found);
    else this.#host.navigator?.gesture.start(event, pointer.point, found[0]?.layer);
  }

  /** Two fingers are the camera's, whatever the first was doing. */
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
    // A button that was let go outside the view, uncaptured, was never heard of.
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
    // A cancelled pointer has no place.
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

  /** On an endless board a double click is the application's, and on text it selects a word. */
  #doubleClick(event: MouseEvent): void {
    const { navigator, text } = this.#host;
    const point = this.#act('dblclick', event);
    if (!point || event.defaultPrevented || !navigator) return;
    const { camera } = navigator;
    if (!camera.enabled || !camera.limits.bounded) return;
    if (!text?.isText(this.#find(point))) camera.toggleZoom(point);
  }

  /** Tells what is under the pointer, unless it was pressed on something else. Gives the pointer's place. */
  #act(action: PointerAction, event: MouseEvent, press?: Press): Point | undefined {
    const point = this.#pointOf(event);
    if (!point || this.#host.text?.owns(event)) return undefined;
    const found = this.#find(point);
    const target = topTarget(found);
    if (action === 'click') this.#host.chose(found);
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
    const { changes, navigator } = this.#host;
    const layer = changes.scrollers.size > 0 ? this.#find(point)[0]?.layer : undefined;
    if (navigator?.wheel(event, layer, point)) event.preventDefault();
  }
}
