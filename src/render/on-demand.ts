/**
 * The rendering code that loads on demand, since rectangles, paths and labels on Canvas 2D do not
 * need it. A frame is drawn only once the modules that it needs have loaded.
 */
import { OnDemand } from '../platform/on-demand.js';

export const software = new OnDemand(
  'filters and 3D',
  () => import('./raster/software/software.js'),
);
export const kernels = new OnDemand('SVG filters', () => import('./kernels/kernels.js'));
export const webgl2 = new OnDemand('WebGL2', () => import('./backends/webgl2/webgl2-renderer.js'));
/** Stamping is only an optimisation, so no frame waits for it. */
export const stamping = new OnDemand('stamping', () => import('./raster/stamp/stamper.js'));
