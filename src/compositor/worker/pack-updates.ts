/** Packs a tree's updates for posting to the worker, which adopts their tables without copying. */
import type { Chunk } from '../../display-list/table/item-table.js';
import type { LayerUpdate, TreeUpdate } from '../../display-list/updates.js';

/** Updates with fewer numbers than this are cloned with their transaction, and not transferred. */
const MIN_TRANSFERRED = 100_000;

/** Moves the numbers of large updates into one buffer to transfer. The worker needs no ids. */
export function packUpdates(all: readonly TreeUpdate[]): {
  tree: readonly TreeUpdate[];
  buffers: ArrayBuffer[];
} {
  const length = all
    .flatMap(({ layers }) => layers.flatMap(({ items }) => items?.rows ?? []))
    .reduce((sum, { numbers }) => sum + numbers.length, 0);
  if (length < MIN_TRANSFERRED) return { tree: all, buffers: [] };
  const numbers = new Float64Array(length);
  let end = 0;
  const moved = (chunk: Chunk): Chunk => {
    numbers.set(chunk.numbers, end);
    return { ...chunk, ids: [], numbers: numbers.subarray(end, (end += chunk.numbers.length)) };
  };
  const layerOf = ({ items, ...layer }: LayerUpdate): LayerUpdate => ({
    ...layer,
    items: items && { ...items, rows: items.rows.map(moved) },
  });
  const tree = all.map((update) => ({ ...update, layers: update.layers.map(layerOf) }));
  return { tree, buffers: [numbers.buffer] };
}
