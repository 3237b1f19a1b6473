/** Exports the layers of pixels, for a page that uses the core entry. */
import './core.js';
import * as own from '../pixel-layers-api.js';
import { ofView } from '../register.js';

export * from '../pixel-layers-api.js';

export const BlobLayer = /* @__PURE__ */ ofView('BlobLayer', own.BlobLayer);
export const ImageLayer = /* @__PURE__ */ ofView('ImageLayer', own.ImageLayer);
export const SurfaceLayer = /* @__PURE__ */ ofView('SurfaceLayer', own.SurfaceLayer);

export type BlobLayer = own.BlobLayer;
export type ImageLayer = own.ImageLayer;
export type SurfaceLayer = own.SurfaceLayer;
