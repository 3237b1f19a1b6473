export { planFilter } from './filter-plan.js';
export { splitPlanes } from './split-planes.js';
