export { ImageError, type ImageErrorCode } from '../image/image-error.js';
export { createEncoder, type ImageEncoder } from './encoder.js';
