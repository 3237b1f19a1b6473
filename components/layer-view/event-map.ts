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
