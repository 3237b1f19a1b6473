import { exportsFor } from '../first-copy.js';
import { MozLayer as OwnMozLayer } from '../moz-layer/moz-layer.js';
import * as own from './api.js';
import { LayerView as OwnLayerView } from './layer-view.js';

export * from './api.js';

if (!customElements.get('layer-view')) customElements.define('layer-view', OwnLayerView);
if (!customElements.get('moz-layer')) customElements.define('moz-layer', OwnMozLayer);

export const {
  BlobLayer,
  ImageError,
  ImageLayer,
  imageTracker,
  Layer,
  LayerView,
  measureText,
  MozLayer,
  SurfaceLayer,
} = exportsFor('layer-view', own);

export type BlobLayer = own.BlobLayer;
export type ImageError = own.ImageError;
export type ImageLayer = own.ImageLayer;
export type Layer = own.Layer;
export type LayerView = own.LayerView;
export type MozLayer = own.MozLayer;
export type SurfaceLayer = own.SurfaceLayer;

declare global {
  interface HTMLElementTagNameMap {
    'layer-view': LayerView;
    'moz-layer': MozLayer;
  }
}
