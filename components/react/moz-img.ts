import { MozImg as Element, type MozImgEventMap } from '../moz-img/define.js';
import { wrap, type Component } from './wrap.js';

const EVENTS = [
  ...(['progress', 'load', 'error'] as const),
  ...(['frame', 'end', 'play', 'pause', 'stall', 'resume'] as const),
];

/** `<moz-img>` as a React component. */
export const MozImg: Component<Element, MozImgEventMap, (typeof EVENTS)[number]> = wrap(
  'moz-img',
  Element,
  EVENTS,
);
