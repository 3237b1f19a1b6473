export { MozImg } from './moz-img.js';
export type { FrameEvent, MozImgEventMap, StopEvent } from './events.js';
export type { ImageContainer } from '../../src/image/api/image-container.js';
export { createImageContainer } from '../../src/image/api/create-container.js';
export type { ImageBuilder } from '../../src/image/api/frames/image-builder.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ImageState } from '../../src/image/request/image-state.js';
export { ContentPolicy, type ContentPolicyCheck } from '../../src/image/net/content-policy.js';
export type { ImageObserver } from '../../src/image/api/observers.js';
export type { PersistentCache } from '../../src/image/api/persistent-cache.js';
export type { PrefetchOptions } from '../../src/image/api/prefetch.js';
export type { RegisteredDecoder } from '../../src/image/decode/registry.js';
export type { FetchHook } from '../../src/image/settings.js';
export { RequestStatus, type ImageRequest } from '../../src/image/request/image-request.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/api/tracker.js';
