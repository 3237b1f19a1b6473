import { Navigator } from '../../src/input/navigator.js';
import { TextSelection } from '../../src/selection/text-selection.js';
import { LayerView as CoreView } from './layer-view.js';
import { install } from './parts.js';

function withAllParts(): typeof CoreView {
  install({ Navigator, TextSelection });
  return CoreView;
}

/** The class of `<layer-view>`. A bundler leaves the parts out of a program that does not use it. */
export const LayerView: typeof CoreView = /* @__PURE__ */ withAllParts();
export type LayerView = CoreView;
