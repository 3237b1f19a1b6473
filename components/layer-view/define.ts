import { LayerView } from './layer-view.js';

export * from './api.js';

if (!customElements.get('layer-view')) customElements.define('layer-view', LayerView);

declare global {
  interface HTMLElementTagNameMap {
    'layer-view': LayerView;
  }
}
