/** Drags, pinches and flings, by pointers that no item has claimed. */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import type { Point } from '../geometry/box.js';
import { prefersNoMotion } from './camera-motion.js';
import type { SwipeDirection } from './events.js';
import type { Navigator } from './navigator.js';

/** A fling loses a share of its speed, 1/e, in this many milliseconds. */
const FLING_MS = 325;

/** These speeds are in pixels a millisecond. */
const MIN_FLING_SPEED = 0.3;
const MIN_SPEED = 0.02;

/** A finger that has rested this long before it lifts throws nothing. */
const MAX_PAUSE_MS = 60;

/** A swipe pulls this far past the edge, or a quarter as far if it is quick. */
const SWIPE_PULL = 80;

interface Contact {
  readonly start: Point;
  readonly byMouse: boolean;
  point: Point;
  time: number;
  velocity: Point;
  /** Under a finger as it came down. A mouse does not drag scroll frames. */
  readonly layer: CommittedLayer | undefined;
  /** Once it has scrolled, it does not go on to pan. */
  scrolled: boolean;
  /** It has been one of a pinch, so it neither flings nor swipes. */
  pinched?: boolean;
  /** How far past its bounds it has pulled the camera, once it has panned. */
  pull?: Point;
}

/** A pan that only ends at the edge is no swipe: most of the way must have been past it. */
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
  readonly #navigator: Navigator;
  readonly #swiped: (direction: SwipeDirection) => void;
  readonly #contacts = new Map<number, Contact>();
  #fling: number | undefined;

  constructor(navigator: Navigator, swiped: (direction: SwipeDirection) => void) {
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
    // The other finger stays over what it is on, and the two keep their distance in the picture.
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

  /** A new press ends a fling, and any move of the camera. */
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

  /** The camera's whole fling is known at its start, so the compositor plays it. */
  #glide({ x, y }: Point): void {
    const slowing = Math.log(Math.hypot(x, y) / MIN_SPEED);
    const speed = (time: number): number => Math.exp(-slowing * time) - Math.exp(-slowing);
    const way = { x: x * FLING_MS, y: y * FLING_MS };
    this.#navigator.camera.release(way, slowing * FLING_MS, (time) => speed(time) / speed(0));
  }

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
