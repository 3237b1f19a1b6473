/** Turns a view's pointer events into item events, and hands what no item claims to the gesture. */
import { lineageOf } from '../display-list/tree/spaces.js';
import { contains, type Point } from '../geometry/box.js';
import { findAt, type Found } from '../scene/query/hit-test.js';
import { hitOn, sameTarget, topTarget, type Target } from '../scene/query/hits.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { Cursor } from './cursor.js';
import { ItemEvent, type ItemEventType } from './events.js';
import { Gesture } from './gesture.js';
import type { Navigator } from './navigator.js';
import type { ViewFrame } from './view-frame.js';

/** A pointer that stays within this many pixels has clicked, not dragged. */
export const SLOP = 4;

/** What selects text. */
export interface TextInput {
  /** Whether a press that no item has taken selects, and so does not pan. */
  claims(event: PointerEvent, found: readonly Found[]): boolean;
  /** An item has captured the pointer. */
  release(): void;
  isText(found: readonly Found[]): boolean;
}

export interface PointerHost {
  readonly text: TextInput;
  readonly element: HTMLElement;
  readonly changes: SceneState;
  readonly frame: ViewFrame;
  readonly navigator: Navigator;
  /** The user has clicked on these. */
  clicked(found: readonly Found[]): void;
}

interface Pointer {
  /** Where it was last seen. */
  event: PointerEvent;
  point: Point;
  over?: Target | undefined;
  press?: Press | undefined;
}

interface Press {
  readonly start: Point;
  readonly target: Target | undefined;
  captured?: Target;
  dragged?: boolean;
  /** It has panned or scrolled, and so is not the page's to scroll with. */
  navigating?: boolean;
}

export class PointerInput {
  readonly #host: PointerHost;
  readonly #cursor: Cursor;
  readonly #gesture: Gesture;
  readonly #pointers = new Map<number, Pointer>();
  /** The last press to end, which the next click belongs to. */
  #released: Press | undefined;
  readonly #onWheel = (event: WheelEvent): void => this.#wheel(event);

  constructor(host: PointerHost) {
    this.#host = host;
    this.#cursor = new Cursor(host.element, host.frame.element.style);
    this.#gesture = new Gesture(host.navigator);
    const { element } = host;
    element.addEventListener('pointerdown', (event) => this.#down(event));
    element.addEventListener('pointermove', (event) => this.#move(event));
    element.addEventListener('pointerup', (event) => this.#up(event));
    element.addEventListener('pointercancel', (event) => this.#up(event));
    element.addEventListener('pointerleave', (event) => this.#leave(event));
    for (const type of ['click', 'dblclick', 'contextmenu'] as const) {
      element.addEventListener(type, (event) => this.#click(event, `item-${type}`));
    }
    // Whether a touch is the view's is known only when it moves, which is too late for `touch-action`.
    const keepTouch = (event: TouchEvent): void => {
      const ours = [...this.#pointers.values()].some(
        ({ press }) => press?.captured ?? press?.navigating,
      );
      if (ours && event.cancelable) event.preventDefault();
    };
    element.addEventListener('touchmove', keepTouch, { passive: false });
  }

  /** Follows a change of the scene under pointers that have not moved, and of what can be scrolled. */
  refresh(): void {
    const { element, navigator } = this.#host;
    // The page must wait for a wheel listener before it scrolls, so there is one only while it is needed.
    if (navigator.active) element.addEventListener('wheel', this.#onWheel, { passive: false });
    else element.removeEventListener('wheel', this.#onWheel);
    for (const pointer of this.#pointers.values()) {
      if (!pointer.press) this.#hover(pointer, this.#find(pointer.point));
    }
  }

  reset(): void {
    this.#pointers.clear();
    this.#gesture.reset();
  }

  #find(point: Point): Found[] {
    const { changes, frame } = this.#host;
    return contains(frame.box, point) ? findAt(changes.current(), point) : [];
  }

  #track(event: PointerEvent): Pointer | undefined {
    const point = this.#host.frame.pointOf(event);
    if (!point) return undefined;
    const pointer = Object.assign(this.#pointers.get(event.pointerId) ?? {}, { event, point });
    this.#pointers.set(event.pointerId, pointer);
    return pointer;
  }

  /** Returns whether a listener cancelled it. */
  #fire(
    type: ItemEventType,
    target: Target | undefined,
    { event, point, press }: { event: MouseEvent; point: Point; press?: Press | undefined },
  ): boolean {
    const { element, changes } = this.#host;
    const hit = target && changes.current() && hitOn(changes, target, point);
    if (!hit) return false;
    const capture = (): void => {
      press!.captured = target;
      this.#hold(event as PointerEvent);
      this.#gesture.reset();
      this.#host.text.release();
    };
    return !element.dispatchEvent(new ItemEvent(type, hit, event, press && capture));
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
    this.#cursor.show(deciding?.primitive.cursor ?? (this.#host.text.isText(found) ? 'text' : ''));
    if (!sameTarget(left, target)) {
      this.#fire('item-pointerleave', left, pointer);
      this.#fire('item-pointerenter', target, pointer);
    }
    return target;
  }

  #down(event: PointerEvent): void {
    this.#gesture.stopFling();
    const pointer = this.#track(event);
    if (!pointer) return;
    const found = this.#find(pointer.point);
    const target = this.#hover(pointer, found);
    const press: Press = (pointer.press = { start: pointer.point, target });
    const refused = this.#fire('item-pointerdown', target, pointer) || event.defaultPrevented;
    if (!refused && !press.captured && event.button < 2 && !this.#host.text.claims(event, found))
      this.#gesture.start(event, pointer.point, found[0]?.layer);
  }

  #move(event: PointerEvent): void {
    const pointer = this.#track(event);
    if (!pointer) return;
    // A button that was let go outside the view, uncaptured, was never heard of.
    if (pointer.press && event.isTrusted && event.buttons === 0) this.#endPress(pointer);
    const { press, point } = pointer;
    if (press)
      press.dragged ||= Math.hypot(point.x - press.start.x, point.y - press.start.y) > SLOP;
    if (
      press?.dragged &&
      !press.captured &&
      this.#gesture.move(event, point) &&
      !press.navigating
    ) {
      press.navigating = true;
      this.#hold(event);
      this.#fire('item-pointercancel', press.target, { event, point });
      if (this.#host.navigator.camera.enabled) this.#cursor.show('grabbing');
    }
    if (!press?.navigating)
      this.#fire(
        'item-pointermove',
        press?.captured ?? this.#hover(pointer, this.#find(point)),
        pointer,
      );
  }

  #up(event: PointerEvent): void {
    // A cancelled pointer has no place.
    const pointer =
      event.type === 'pointerup' ? this.#track(event) : this.#pointers.get(event.pointerId);
    if (!pointer) return;
    pointer.event = event;
    const { press } = pointer;
    this.#endPress(pointer);
    if (!press?.navigating) {
      const target =
        press?.captured ??
        (event.type === 'pointerup'
          ? this.#hover(pointer, this.#find(pointer.point))
          : press?.target);
      this.#fire(`item-${event.type}` as ItemEventType, target, pointer);
    }
    this.#hover(pointer, this.#find(pointer.point));
  }

  #endPress(pointer: Pointer): void {
    this.#released = pointer.press;
    pointer.press = undefined;
    this.#gesture.end(pointer.event);
  }

  #leave(event: PointerEvent): void {
    const pointer = this.#pointers.get(event.pointerId);
    if (!pointer) return;
    pointer.event = event;
    if (pointer.press) this.#endPress(pointer);
    this.#hover(pointer, []);
    this.#pointers.delete(event.pointerId);
  }

  #click(event: MouseEvent, type: ItemEventType): void {
    const point = this.#host.frame.pointOf(event);
    const press = type === 'item-click' ? this.#released : undefined;
    if (type === 'item-click') this.#released = undefined;
    if (!point || (press?.dragged && (press.navigating ?? press.captured))) return;
    const found = this.#find(point);
    const target = topTarget(found);
    if (type === 'item-click') this.#host.clicked(found);
    if ((!press || sameTarget(press.target, target)) && this.#fire(type, target, { event, point }))
      event.preventDefault();
  }

  #wheel(event: WheelEvent): void {
    const point = this.#host.frame.pointOf(event);
    if (!point || event.defaultPrevented) return;
    this.#gesture.stopFling();
    const { changes, navigator } = this.#host;
    const layer = changes.scrollers.size > 0 ? this.#find(point)[0]?.layer : undefined;
    if (navigator.wheel(event, layer, point)) event.preventDefault();
  }
}
