/** Drags, pinches and flings, by pointers that no item has claimed. */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import type { Point } from '../geometry/box.js';
import type { Navigator } from './navigator.js';

/** A fling loses a share of its speed, 1/e, in this many milliseconds. */
const FLING_MS = 325;

/** In pixels a millisecond. */
const MIN_FLING_SPEED = 0.3;
const MIN_SPEED = 0.02;

/** A finger that has rested this long before it lifts throws nothing. */
const MAX_PAUSE_MS = 60;

interface Contact {
  point: Point;
  time: number;
  velocity: Point;
  /** Under a finger as it came down. A mouse does not drag scroll frames. */
  readonly layer: CommittedLayer | undefined;
  /** Once it has scrolled, it does not go on to pan. */
  scrolled: boolean;
}

export class Gesture {
  readonly #navigator: Navigator;
  readonly #contacts = new Map<number, Contact>();
  #fling: number | undefined;

  constructor(navigator: Navigator) {
    this.#navigator = navigator;
  }

  start(
    { pointerId, pointerType, timeStamp }: PointerEvent,
    point: Point,
    layer: CommittedLayer | undefined,
  ): void {
    const under = pointerType === 'mouse' ? undefined : layer;
    this.#contacts.set(pointerId, {
      point,
      time: timeStamp,
      velocity: { x: 0, y: 0 },
      layer: under,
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
    const other = [...this.#contacts.values()].find((each) => each !== contact)?.point;
    const { camera } = this.#navigator;
    if (!other) return this.#drag(contact, from, to);
    if (!camera.enabled) return false;
    // The other finger stays over what it is on, and the two keep their distance in the picture.
    const span = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
    camera.zoomBy(span(to) / span(from), { x: (from.x + other.x) / 2, y: (from.y + other.y) / 2 });
    camera.panBy({ x: (to.x - from.x) / 2, y: (to.y - from.y) / 2 });
    return true;
  }

  end({ pointerId, type, timeStamp }: PointerEvent): void {
    const contact = this.#contacts.get(pointerId);
    this.#contacts.delete(pointerId);
    if (!contact?.scrolled || type !== 'pointerup' || timeStamp - contact.time > MAX_PAUSE_MS)
      return;
    if (Math.hypot(contact.velocity.x, contact.velocity.y) > MIN_FLING_SPEED)
      this.#coast(contact, performance.now());
  }

  stopFling(): void {
    if (this.#fling !== undefined) cancelAnimationFrame(this.#fling);
    this.#fling = undefined;
  }

  reset(): void {
    this.stopFling();
    this.#contacts.clear();
  }

  #drag(contact: Contact, from: Point, to: Point): boolean {
    const { camera } = this.#navigator;
    if (this.#navigator.drag(contact.layer, from, to)) contact.scrolled = true;
    else if (!contact.scrolled && camera.enabled)
      camera.panBy({ x: to.x - from.x, y: to.y - from.y });
    return contact.scrolled || camera.enabled;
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
