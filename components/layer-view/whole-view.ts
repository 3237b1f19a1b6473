/** Exports `LayerView` with all of its optional parts installed. */
import { ViewNavigator } from '../../src/input/navigator.js';
import { TextSelection } from '../../src/selection/text-selection.js';
import { LayerView as CoreView } from './layer-view.js';
import { install } from './parts.js';

function withAllParts(): typeof CoreView {
  install({ ViewNavigator, TextSelection });
  return CoreView;
}

/** The class of `<layer-view>`. A bundler drops its optional parts if a program never uses it. */
export const LayerView: typeof CoreView = /* @__PURE__ */ withAllParts();
export type LayerView = CoreView;
