export { ImageError, type ImageErrorCode } from '../image/image-error.js';
export { createEncoder, type ImageEncoder } from './encoder.js';
export { resizeImage, type ResizeOptions } from './resize-image.js';
