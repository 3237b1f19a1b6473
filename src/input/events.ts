import type { Recovery } from '../compositor/protocol.js';
import type { Point } from '../geometry/box.js';
import type { Hit } from '../scene/query/hits.js';
import type { Layer } from '../scene/model/layer.js';

export type PointerAction =
  'click' | 'dblclick' | 'contextmenu' | `pointer${'down' | 'move' | 'up' | 'cancel'}`;

export type ItemEventType = `item-${PointerAction | 'pointerenter' | 'pointerleave'}`;
export type ViewEventType = `view-${PointerAction}`;

/** The pointer did something in a view. As `view-click` and the like, it was on no item. */
export class ViewEvent extends Event {
  /** Where it happened, in the world. */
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
   * While a pointer is down, sends all its events to where this one went, and keeps it from panning or
   * scrolling.
   */
  capture(): void {
    if (!this.#capture)
      throw new DOMException('Only a pointer that is down can be captured', 'InvalidStateError');
    this.#capture();
  }
}

/** The pointer did something on an item, or the keyboard pressed one. */
export class ItemEvent extends ViewEvent {
  readonly hit: Hit;

  /** @internal */
  constructor(hit: Hit, ...rest: ConstructorParameters<typeof ViewEvent>) {
    super(...rest);
    this.hit = hit;
  }
}

export type SwipeDirection = 'left' | 'right' | 'up' | 'down';

/** The user has pulled the picture well past its bounds, and let go. */
export class SwipeEvent extends Event {
  /** The way that the finger went, so `left` usually asks for the next picture. */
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

/** The view lost its context, its worker or its memory, or cannot have the renderer it was asked for. */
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
