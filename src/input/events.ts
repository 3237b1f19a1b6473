import type { Recovery } from '../compositor/protocol.js';
import type { Hit } from '../scene/query/hits.js';
import type { Layer } from '../scene/model/layer.js';

export type ItemEventType = `item-${
  | 'click'
  | 'dblclick'
  | 'contextmenu'
  | `pointer${'down' | 'move' | 'up' | 'cancel' | 'enter' | 'leave'}`}`;

/** The pointer did something on an item, or the keyboard pressed one. */
export class ItemEvent extends Event {
  readonly hit: Hit;
  /** The browser's own event, with its buttons and keys. */
  readonly sourceEvent: MouseEvent | KeyboardEvent;
  readonly #capture: (() => void) | undefined;

  /** @internal */
  constructor(
    type: ItemEventType,
    hit: Hit,
    sourceEvent: MouseEvent | KeyboardEvent,
    capture?: () => void,
  ) {
    super(type, { bubbles: true, composed: true, cancelable: true });
    this.hit = hit;
    this.sourceEvent = sourceEvent;
    this.#capture = capture;
  }

  /** While a pointer is down, sends all its events to this item, and keeps it from panning or scrolling. */
  capture(): void {
    if (!this.#capture)
      throw new DOMException('Only a pointer that is down can be captured', 'InvalidStateError');
    this.#capture();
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
