import { OnDemand } from '../platform/on-demand.js';

/** What plain labels, and shapes in plain colours, do not need. */
export const painters = new OnDemand('these items', () => import('./painters/paint-other.js'));
