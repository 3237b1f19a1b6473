import type {
  ItemEvent,
  ItemEventType,
  LayerScrollEvent,
  RecoverEvent,
} from '../../src/input/events.js';

export interface LayerViewEventMap extends HTMLElementEventMap, Record<ItemEventType, ItemEvent> {
  'layer-scroll': LayerScrollEvent;
  'pan-zoom': Event;
  recover: RecoverEvent;
  'selection-change': Event;
}

export interface LayerViewListeners<View> {
  <Type extends keyof LayerViewEventMap>(
    type: Type,
    listener: (this: View, event: LayerViewEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  (
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}
