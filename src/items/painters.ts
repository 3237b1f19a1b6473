import { OnDemand } from '../platform/on-demand.js';

/** What rectangles, paths and plain labels do not need. */
export const painters = new OnDemand('these items', () => import('./painters/paint-other.js'));
