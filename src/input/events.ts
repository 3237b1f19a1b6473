import type { Recovery } from '../compositor/protocol.js';
import type { Point } from '../geometry/box.js';
import type { Hit } from '../scene/query/hits.js';
import type { Layer } from '../scene/model/layer.js';

export type PointerAction =
  'click' | 'dblclick' | 'contextmenu' | `pointer${'down' | 'move' | 'up' | 'cancel'}`;

export type ItemEventType = `item-${PointerAction | 'pointerenter' | 'pointerleave'}`;
export type ViewEventType = `view-${PointerAction}`;

/** A pointer event in a view. The `view-*` events are those that were not on any item. */
export class ViewEvent extends Event {
  /** The event's position in world coordinates. */
  readonly world: Point;
  /** The browser's own event, with its buttons and keys. */
  readonly sourceEvent: MouseEvent | KeyboardEvent;
  readonly #capture: (() => void) | undefined;

  /** @internal */
  constructor(
    type: ItemEventType | ViewEventType,
    world: Point,
    sourceEvent: MouseEvent | KeyboardEvent,
    capture?: () => void,
  ) {
    super(type, { bubbles: true, composed: true, cancelable: true });
    this.world = world;
    this.sourceEvent = sourceEvent;
    this.#capture = capture;
  }

  /**
   * Sends all further events of a pointer that is down to this event's item, or to the empty space,
   * and stops the pointer from panning or scrolling.
   */
  capture(): void {
    if (!this.#capture)
      throw new DOMException('Only a pointer that is down can be captured', 'InvalidStateError');
    this.#capture();
  }
}

/** A pointer event on an item, or a click on an item by the keyboard. */
export class ItemEvent extends ViewEvent {
  readonly hit: Hit;

  /** @internal */
  constructor(hit: Hit, ...rest: ConstructorParameters<typeof ViewEvent>) {
    super(...rest);
    this.hit = hit;
  }
}

export type SwipeDirection = 'left' | 'right' | 'up' | 'down';

/** The user has dragged the content well past the view's `bounds`, and released it. */
export class SwipeEvent extends Event {
  /** The direction that the pointer moved in, so `left` usually asks for the next picture. */
  readonly direction: SwipeDirection;

  /** @internal */
  constructor(direction: SwipeDirection) {
    super('swipe');
    this.direction = direction;
  }
}

/** A scroll frame has moved. */
export class LayerScrollEvent extends Event {
  readonly layer: Layer;

  /** @internal */
  constructor(layer: Layer) {
    super('layer-scroll');
    this.layer = layer;
  }
}

/**
 * The view has recovered from a lost context, a lost worker or a failed allocation, or cannot use
 * the renderer that was asked for.
 */
export class RecoverEvent extends Event {
  readonly reason: Recovery['reason'];
  readonly message: string;

  /** @internal */
  constructor({ reason, message }: Recovery) {
    super('recover');
    this.reason = reason;
    this.message = message;
  }
}
