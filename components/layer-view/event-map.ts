import type {
  ItemEvent,
  ItemEventType,
  LayerScrollEvent,
  RecoverEvent,
  SwipeEvent,
  ViewEvent,
  ViewEventType,
} from '../../src/input/events.js';
import type { BlurryEvent } from '../../src/scene/sources/blurry-event.js';
import type { TextEditEvent, TextInputEvent } from '../../src/selection/edit-events.js';

export interface LayerViewEventMap
  extends HTMLElementEventMap, Record<ItemEventType, ItemEvent>, Record<ViewEventType, ViewEvent> {
  blurry: BlurryEvent;
  'layer-scroll': LayerScrollEvent;
  'pan-zoom': Event;
  recover: RecoverEvent;
  'selection-change': Event;
  swipe: SwipeEvent;
  'text-edit-start': TextEditEvent;
  'text-edit-end': TextEditEvent;
  'text-input': TextInputEvent;
}
