export { LayerView } from './layer-view.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ContentPolicy } from '../../src/image/load/content-policy.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/tracker.js';
export type {
  Clip,
  DisplayItem,
  GroupItem,
  ImageItem,
  ItemId,
  ItemPatch,
  RectItem,
  TextItem,
  Transform,
} from '../../src/scene/display-item.js';
export { Layer, type LayerOptions } from '../../src/scene/layer.js';
export type { LayerViewStats } from '../../src/scene/scene.js';
