/**
 * Defines `<layer-view>` without selection, markup, layers of pixels or the camera. Each of those
 * has an entry of its own.
 */
import * as own from '../core-api.js';
import { LayerView as OwnView } from '../layer-view.js';
import { ofView, registerView } from '../register.js';

export * from '../core-api.js';

registerView(OwnView);

export const LayerView = /* @__PURE__ */ ofView('LayerView', OwnView);
export const Layer = /* @__PURE__ */ ofView('Layer', own.Layer);
export const measureText = /* @__PURE__ */ ofView('measureText', own.measureText);
export const TextEdit = /* @__PURE__ */ ofView('TextEdit', own.TextEdit);

export type Layer = own.Layer;
export type TextEdit = own.TextEdit;
export type LayerView = OwnView;

declare global {
  interface HTMLElementTagNameMap {
    'layer-view': LayerView;
  }
}
