/** The full API of `<layer-view>` and `<moz-layer>`, without defining either element. */
export * from './core-api.js';
export * from './pixel-layers-api.js';
export { LayerView } from './whole-view.js';
export { MozLayer } from '../moz-layer/moz-layer.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/api/tracker.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ContentPolicy, type ContentPolicyCheck } from '../../src/image/net/content-policy.js';
