import {
  LayerView as ViewElement,
  MozLayer as LayerElement,
  type LayerViewEventMap,
} from '../layer-view/define.js';
import { wrap, type Component } from './wrap.js';

const EVENTS = [
  'load',
  'error',
  'recover',
  'blurry',
  'pan-zoom',
  'layer-scroll',
  'selection-change',
  'item-click',
  'item-dblclick',
  'item-contextmenu',
  'item-pointerdown',
  'item-pointermove',
  'item-pointerup',
  'item-pointercancel',
  'item-pointerenter',
  'item-pointerleave',
  'view-click',
  'view-dblclick',
  'view-contextmenu',
  'view-pointerdown',
  'view-pointermove',
  'view-pointerup',
  'view-pointercancel',
  'swipe',
  'text-edit-start',
  'text-input',
  'text-edit-end',
] as const;

/** `<layer-view>` as a React component. */
export const LayerView: Component<ViewElement, LayerViewEventMap, (typeof EVENTS)[number]> = wrap(
  'layer-view',
  ViewElement,
  EVENTS,
);

/** `<moz-layer>` as a React component. */
export const MozLayer: Component<LayerElement, HTMLElementEventMap, 'error'> = wrap(
  'moz-layer',
  LayerElement,
  ['error'],
);
