export {
  BlobLayer,
  type BlobLayerOptions,
  type BlobTile,
} from '../../src/scene/sources/blob-layer.js';
export { ImageLayer, type ImageLayerOptions } from '../../src/scene/sources/image-layer.js';
export { SurfaceLayer, type SurfaceLayerOptions } from '../../src/scene/sources/surface-layer.js';
export type { YuvPlanes } from '../../src/compositor/textures/yuv.js';
