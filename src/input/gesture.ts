/** Handles drags, pinches, flings and swipes by the pointers that no item has claimed. */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import type { Point } from '../geometry/box.js';
import { prefersNoMotion } from './camera-motion.js';
import type { SwipeDirection } from './events.js';
import type { ViewNavigator } from './navigator.js';

/** The time constant of a fling: its speed falls to 1/e of its value in this many milliseconds. */
const FLING_MS = 325;

/** The speeds at which a fling starts and stops, in pixels per millisecond. */
const MIN_FLING_SPEED = 0.3;
const MIN_SPEED = 0.02;

/** A pointer that has been still for longer than this when it lifts does not start a fling. */
const MAX_PAUSE_MS = 60;

/** A swipe must drag this many pixels past the edge, or a quarter as far if it is fast. */
const SWIPE_PULL = 80;

interface Contact {
  readonly start: Point;
  readonly byMouse: boolean;
  point: Point;
  time: number;
  velocity: Point;
  /** The layer under a finger or pen when it came down. A mouse does not drag scroll frames. */
  readonly layer: CommittedLayer | undefined;
  /** Whether the contact has scrolled a scroll frame. If so, it does not go on to pan. */
  scrolled: boolean;
  /** Whether the contact has been part of a pinch. If so, it neither flings nor swipes. */
  pinched?: boolean;
  /** How far the contact has dragged past the camera's bounds. It is undefined until it pans. */
  pull?: Point;
}

/**
 * Returns the direction of a swipe, if the drag was one. At least half of it must have been past
 * the edge, so that a pan which merely ends there does not count.
 */
function swipeOf({ start, point, velocity, pull }: Contact): SwipeDirection | undefined {
  const axis = Math.abs(point.x - start.x) > Math.abs(point.y - start.y) ? 'x' : 'y';
  const way = point[axis] - start[axis];
  const [past, speed] = [(pull?.[axis] ?? 0) * Math.sign(way), velocity[axis] * Math.sign(way)];
  const least = speed > MIN_FLING_SPEED ? SWIPE_PULL / 4 : SWIPE_PULL;
  if (past < Math.max(least, Math.abs(way) / 2) || speed < -MIN_FLING_SPEED) return undefined;
  if (axis === 'x') return way < 0 ? 'left' : 'right';
  return way < 0 ? 'up' : 'down';
}

export class Gesture {
  readonly #navigator: ViewNavigator;
  readonly #swiped: (direction: SwipeDirection) => void;
  readonly #contacts = new Map<number, Contact>();
  #fling: number | undefined;

  constructor(navigator: ViewNavigator, swiped: (direction: SwipeDirection) => void) {
    this.#swiped = swiped;
    this.#navigator = navigator;
  }

  start(
    { pointerId, pointerType, timeStamp }: PointerEvent,
    point: Point,
    layer: CommittedLayer | undefined,
  ): void {
    const byMouse = pointerType === 'mouse';
    this.#contacts.set(pointerId, {
      start: point,
      byMouse,
      point,
      time: timeStamp,
      velocity: { x: 0, y: 0 },
      layer: byMouse ? undefined : layer,
      scrolled: false,
    });
  }

  /** Returns whether the move was used. */
  move({ pointerId, timeStamp }: PointerEvent, to: Point): boolean {
    const contact = this.#contacts.get(pointerId);
    if (!contact) return false;
    const from = contact.point;
    const elapsed = Math.max(4, timeStamp - contact.time);
    const eased = (axis: 'x' | 'y'): number =>
      (contact.velocity[axis] + (to[axis] - from[axis]) / elapsed) / 2;
    Object.assign(contact, {
      point: to,
      time: timeStamp,
      velocity: { x: eased('x'), y: eased('y') },
    });
    const contacts = [...this.#contacts.values()];
    const { camera } = this.#navigator;
    if (contacts.length === 1) return this.#drag(contact, from, to);
    for (const each of contacts) each.pinched = true;
    const index = contacts.indexOf(contact);
    if (!camera.enabled || index > 1) return camera.enabled;
    // Pan and zoom so that each finger stays over the same point of the content.
    const other = contacts[1 - index]!.point;
    const span = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
    const middle = { x: (from.x + other.x) / 2, y: (from.y + other.y) / 2 };
    camera.drag({ x: (to.x - from.x) / 2, y: (to.y - from.y) / 2 }, span(to) / span(from), middle);
    return true;
  }

  end({ pointerId, type, timeStamp }: PointerEvent): void {
    const contact = this.#contacts.get(pointerId);
    this.#contacts.delete(pointerId);
    if (this.#contacts.size > 0) return;
    const { camera } = this.#navigator;
    if (!contact || contact.pinched || type !== 'pointerup') return camera.release();
    if (timeStamp - contact.time > MAX_PAUSE_MS) contact.velocity = { x: 0, y: 0 };
    const flung = Math.hypot(contact.velocity.x, contact.velocity.y) > MIN_FLING_SPEED;
    const direction = swipeOf(contact);
    if (flung && contact.scrolled) this.#coast(contact, performance.now());
    if (flung && contact.pull && !contact.byMouse && !direction && !prefersNoMotion())
      this.#glide(contact.velocity);
    else camera.release();
    if (direction) this.#swiped(direction);
  }

  /** Stops any fling or camera animation, as a new press does. */
  stop(): void {
    this.stopFling();
    this.#navigator.camera.stop();
  }

  stopFling(): void {
    if (this.#fling !== undefined) cancelAnimationFrame(this.#fling);
    this.#fling = undefined;
  }

  reset(): void {
    this.stopFling();
    if (this.#contacts.size > 0) this.#navigator.camera.release();
    this.#contacts.clear();
  }

  #drag(contact: Contact, from: Point, to: Point): boolean {
    const { camera } = this.#navigator;
    const { enabled, wheel } = camera.settings;
    const pans =
      enabled && (wheel !== 'cooperative' || contact.byMouse || contact.pinched === true);
    if (!contact.pull && this.#navigator.drag(contact.layer, from, to)) contact.scrolled = true;
    else if (!contact.scrolled && pans)
      contact.pull = camera.drag({ x: to.x - from.x, y: to.y - from.y });
    return contact.scrolled || pans;
  }

  /** Flings the camera. The whole path is known at the start, so the compositor can play it. */
  #glide({ x, y }: Point): void {
    const slowing = Math.log(Math.hypot(x, y) / MIN_SPEED);
    const speed = (time: number): number => Math.exp(-slowing * time) - Math.exp(-slowing);
    const way = { x: x * FLING_MS, y: y * FLING_MS };
    this.#navigator.camera.release(way, slowing * FLING_MS, (time) => speed(time) / speed(0));
  }

  /** Flings a scroll frame, one animation frame at a time. */
  #coast(contact: Contact, since: number): void {
    this.#fling = requestAnimationFrame(() => {
      const now = performance.now();
      const kept = Math.exp((since - now) / FLING_MS);
      const { point, velocity, layer } = contact;
      const to = {
        x: point.x + velocity.x * FLING_MS * (1 - kept),
        y: point.y + velocity.y * FLING_MS * (1 - kept),
      };
      contact.velocity = { x: velocity.x * kept, y: velocity.y * kept };
      const goesOn = kept === 1 || this.#navigator.drag(layer, point, to);
      if (goesOn && Math.hypot(velocity.x, velocity.y) > MIN_SPEED) this.#coast(contact, now);
    });
  }
}
