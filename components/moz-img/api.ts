export { MozImg } from './moz-img.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ImageState } from '../../src/image/image-state.js';
export { ContentPolicy, type ContentPolicyCheck } from '../../src/image/load/content-policy.js';
export type { ImageContainer, ImageObserver } from '../../src/image/load/observers.js';
export type { PersistentCache } from '../../src/image/persistent-cache.js';
export type { FetchHook } from '../../src/image/settings.js';
export { RequestStatus, type ImageRequest } from '../../src/image/load/image-request.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/tracker.js';
