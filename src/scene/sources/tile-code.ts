import { OnDemand } from '../../platform/on-demand.js';
import type { OutboxHost } from '../model/pixel-source.js';

const tiles = new OnDemand('pictures in tiles', () => import('./tiles.js'));

export type TileCode = NonNullable<typeof tiles.code>;

/**
 * Returns the code for tiled pictures if it has loaded. Otherwise it starts the load, and then
 * calls `ready`, which by default redraws the view.
 */
export function tileCode(
  host: OutboxHost,
  ready = (): void => host.changed(),
): TileCode | undefined {
  if (!tiles.code) tiles.load().then(ready, (error: DOMException) => host.codeLoadFailed(error));
  return tiles.code;
}
