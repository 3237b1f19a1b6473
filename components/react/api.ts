/** Each is a file of its own in the package, so that a bundler drops the element that is not used. */
export { LayerView, MozLayer } from './layer-view.js';
export { MozImg } from './moz-img.js';
