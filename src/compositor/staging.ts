import type { LayerUpdate } from './protocol.js';

const ITEMS_PER_PIECE = 2000;

/**
 * Sends the large updates ahead of their transaction and returns the rest. They go in pieces, so the
 * worker takes in one while the page packs the next, and as JSON, which for many small objects is
 * faster than a structured clone.
 */
export function stageLargeUpdates(
  updates: readonly LayerUpdate[],
  send: (json: string) => void,
): LayerUpdate[] {
  return updates.map((update) => {
    const { items } = update;
    if (!items || items.keys.length <= ITEMS_PER_PIECE) return update;
    for (let start = 0; start < items.keys.length; start += ITEMS_PER_PIECE) {
      const end = start + ITEMS_PER_PIECE;
      const piece: LayerUpdate = {
        ...update,
        items: {
          reset: start === 0 && items.reset,
          removed: start === 0 ? items.removed : [],
          keys: items.keys.slice(start, end),
          parents: items.parents.slice(start, end),
          primitives: items.primitives.slice(start, end),
        },
      };
      send(JSON.stringify(piece));
    }
    return { ...update, items: undefined };
  });
}
