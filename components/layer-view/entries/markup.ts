/** Defines `<moz-layer>`, for a page that uses the core entry. */
import './core.js';
import { MozLayer as OwnLayer } from '../../moz-layer/moz-layer.js';
import { ofView } from '../register.js';

if (!customElements.get('moz-layer')) customElements.define('moz-layer', OwnLayer);

export const MozLayer = /* @__PURE__ */ ofView('MozLayer', OwnLayer);
export type MozLayer = OwnLayer;

declare global {
  interface HTMLElementTagNameMap {
    'moz-layer': MozLayer;
  }
}
