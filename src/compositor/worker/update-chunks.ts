/** A tree's updates on their way to the worker, which adopts their tables as they come. */
import type { Chunk } from '../../display-list/table/item-table.js';
import type { LayerUpdate, TreeUpdate } from '../../display-list/updates.js';

export interface UpdateChunk {
  readonly updates: readonly TreeUpdate[];
  /** Holds the numbers of all their rows, and is transferred. */
  readonly items: { readonly numbers: Float64Array<ArrayBuffer> };
}

/** Fewer numbers than this are cloned with their transaction. */
const MIN_TRANSFERRED = 100_000;

/** Sends large updates ahead, and returns what is left for the transaction. The worker needs no ids. */
export function sendLargeUpdates(
  all: readonly TreeUpdate[],
  send: (chunk: UpdateChunk) => void,
): readonly TreeUpdate[] {
  const length = all
    .flatMap(({ layers }) => layers.flatMap(({ items }) => items?.rows ?? []))
    .reduce((sum, { numbers }) => sum + numbers.length, 0);
  if (length < MIN_TRANSFERRED) return all;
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
  const updates = all.map((update) => ({ ...update, layers: update.layers.map(layerOf) }));
  send({ updates, items: { numbers } });
  return [];
}

export const updatesOf: (
  chunk: UpdateChunk,
  unused?: (id: number) => void,
) => UpdateChunk['updates'] = (chunk) => chunk.updates;
