import { MozLayer } from '../moz-layer/moz-layer.js';
import { LayerView } from './layer-view.js';

export * from './api.js';

if (!customElements.get('layer-view')) customElements.define('layer-view', LayerView);
if (!customElements.get('moz-layer')) customElements.define('moz-layer', MozLayer);

declare global {
  interface HTMLElementTagNameMap {
    'layer-view': LayerView;
    'moz-layer': MozLayer;
  }
}
