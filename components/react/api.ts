/** Each element's components have a file of their own, so that a bundler drops the unused one. */
export { LayerView, MozLayer } from './layer-view.js';
export { MozImg } from './moz-img.js';
