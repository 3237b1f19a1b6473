/** The software filters and perspective, gathered into one module that loads on demand. */
export { dropSpareMemory } from './pixels.js';
export { runFilter } from './run-filter.js';
export { affinePatches, warpPixels } from './warp.js';
