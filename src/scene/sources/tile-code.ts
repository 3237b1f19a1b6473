import { OnDemand } from '../../platform/on-demand.js';
import type { OutboxHost } from '../model/pixel-source.js';

const tiles = new OnDemand('pictures in tiles', () => import('./tiles.js'));

export type TileCode = NonNullable<typeof tiles.code>;

/** The code for pictures in tiles, if it has come. If not, the view draws again once it has. */
export function tileCode(
  host: OutboxHost,
  ready = (): void => host.changed(),
): TileCode | undefined {
  if (!tiles.code) tiles.load().then(ready, (error: DOMException) => host.unloaded(error));
  return tiles.code;
}
