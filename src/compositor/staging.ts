import type { LayerUpdate, TreeUpdate } from './protocol.js';

const ITEMS_PER_PIECE = 2000;

function* pieces(update: LayerUpdate): Generator<LayerUpdate, void, void> {
  const { items } = update;
  if (!items || items.keys.length <= ITEMS_PER_PIECE) return yield update;
  for (let start = 0; start < items.keys.length; start += ITEMS_PER_PIECE) {
    const end = start + ITEMS_PER_PIECE;
    yield {
      ...update,
      copyOf: start === 0 ? update.copyOf : undefined,
      items: {
        reset: start === 0 && items.reset,
        removed: start === 0 ? items.removed : [],
        keys: items.keys.slice(start, end),
        parents: items.parents.slice(start, end),
        orders: items.orders.slice(start, end),
        primitives: items.primitives.slice(start, end),
      },
    };
  }
}

/**
 * Sends large updates ahead of their transaction and returns what is left for it. They go in pieces, so
 * the worker takes in one while the page packs the next, and as JSON, which for many small objects is
 * faster than a structured clone.
 */
export function stageLargeUpdates(
  updates: readonly TreeUpdate[],
  send: (json: string) => void,
): readonly TreeUpdate[] {
  const large = ({ items }: LayerUpdate): boolean => (items?.keys.length ?? 0) > ITEMS_PER_PIECE;
  if (!updates.some(({ layers }) => layers.some(large))) return updates;
  for (const { layers, droppedLayers } of updates) {
    for (const update of layers) {
      for (const piece of pieces(update))
        send(JSON.stringify({ layers: [piece], droppedLayers: [] }));
    }
    send(JSON.stringify({ layers: [], droppedLayers }));
  }
  return [];
}
