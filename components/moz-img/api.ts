export { MozImg } from './moz-img.js';
export { ImageError, type ImageErrorCode } from '../../src/image/image-error.js';
export { ImageState } from '../../src/image/image-state.js';
export { RequestStatus, type ImageRequest } from '../../src/image/load/image-request.js';
export {
  imageTracker,
  type ImageTracker,
  type ImageTrackerStats,
} from '../../src/image/tracker.js';
