export { MozImg } from './moz-img.js';
export type { FrameEvent, MozImgEventMap, StopEvent } from './events.js';
export type { ImageContainer } from '../../src/image/container/image-container.js';
export { createImageContainer } from '../../src/image/create-container.js';
export type { ImageBuilder } from '../../src/image/frames/image-builder.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ImageState } from '../../src/image/image-state.js';
export { ContentPolicy, type ContentPolicyCheck } from '../../src/image/load/content-policy.js';
export type { ImageObserver } from '../../src/image/load/observers.js';
export type { PersistentCache } from '../../src/image/persistent-cache.js';
export type { FetchHook } from '../../src/image/settings.js';
export { RequestStatus, type ImageRequest } from '../../src/image/load/image-request.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/tracker.js';
