/**
 * Defines `<layer-view>` and `<moz-layer>`, and exports their API. If another copy of the library
 * defined them first, that copy's classes are exported instead.
 */
import * as own from './api.js';
import { ofView, registerView } from './register.js';

export * from './api.js';

registerView(own.LayerView);
if (!customElements.get('moz-layer')) customElements.define('moz-layer', own.MozLayer);

export const BlobLayer = /* @__PURE__ */ ofView('BlobLayer', own.BlobLayer);
export const ImageError = /* @__PURE__ */ ofView('ImageError', own.ImageError);
export const ImageLayer = /* @__PURE__ */ ofView('ImageLayer', own.ImageLayer);
export const imageTracker = /* @__PURE__ */ ofView('imageTracker', own.imageTracker);
export const Layer = /* @__PURE__ */ ofView('Layer', own.Layer);
export const LayerView = /* @__PURE__ */ ofView('LayerView', own.LayerView);
export const measureText = /* @__PURE__ */ ofView('measureText', own.measureText);
export const MozLayer = /* @__PURE__ */ ofView('MozLayer', own.MozLayer);
export const SurfaceLayer = /* @__PURE__ */ ofView('SurfaceLayer', own.SurfaceLayer);
export const TextEdit = /* @__PURE__ */ ofView('TextEdit', own.TextEdit);

export type BlobLayer = own.BlobLayer;
export type ImageError = own.ImageError;
export type ImageLayer = own.ImageLayer;
export type Layer = own.Layer;
export type LayerView = own.LayerView;
export type MozLayer = own.MozLayer;
export type SurfaceLayer = own.SurfaceLayer;
export type TextEdit = own.TextEdit;

declare global {
  interface HTMLElementTagNameMap {
    'layer-view': LayerView;
    'moz-layer': MozLayer;
  }
}
