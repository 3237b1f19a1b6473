import { OnDemand } from '../platform/on-demand.js';

/** The painters that load on demand. Plain labels and shapes in plain colours do not need them. */
export const painters = new OnDemand('these items', () => import('./painters/paint-other.js'));
