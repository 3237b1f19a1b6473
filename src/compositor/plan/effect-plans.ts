/** The planning code for filters and 3D, gathered into one module that loads on demand. */
export { planFilter } from './filter-plan.js';
export { splitPlanes } from './split-planes.js';
export { planBackdrop } from './backdrop.js';
export { warped } from './warped.js';
export { clipsWithin, projectBackdrop, sliceAtBackdrops } from './backdrop-in-perspective.js';
