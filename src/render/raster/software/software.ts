export { dropSpareMemory } from './pixels.js';
export { runFilter } from './run-filter.js';
export { affinePatches, warpPixels } from './warp.js';
