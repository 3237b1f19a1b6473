/** Large updates go to the worker ahead of their transaction, packed. */
import {
  packItems,
  packMoves,
  unpackItems,
  unpackMoves,
  type PackedItems,
  type PackedMoves,
} from './packed-items.js';
import type { LayerUpdate, TreeUpdate } from '../../display-list/updates.js';
import type { ItemTree } from '../../display-list/tree/item-tree.js';

/** Fewer are cloned as they are. */
const MIN_PACKED_ITEMS = 100;

/** The worker takes in one chunk while the page packs the next. */
const ITEMS_PER_CHUNK = 2500;

export interface UpdateChunk {
  readonly updates: readonly TreeUpdate[];
  /** What follows them: a layer's update, with its items apart. */
  readonly layer: LayerUpdate;
  readonly items: PackedItems | PackedMoves;
}

/** Sends all up to the last large update, and returns what is left for the transaction. */
export function sendLargeUpdates(
  all: readonly TreeUpdate[],
  send: (chunk: UpdateChunk) => void,
): readonly TreeUpdate[] {
  const updates: TreeUpdate[] = [];
  for (const { layers, droppedLayers } of all) {
    const small: LayerUpdate[] = [];
    for (const update of layers) {
      const { items, copyOf } = update;
      if (!items || items.keys.length < MIN_PACKED_ITEMS) {
        small.push(update);
        continue;
      }
      updates.push({ layers: small.splice(0), droppedLayers: [] });
      for (let start = 0; start < items.keys.length; start += ITEMS_PER_CHUNK) {
        send({
          updates: updates.splice(0),
          layer: { ...update, copyOf: start === 0 ? copyOf : undefined, items: undefined },
          items: (items.onlyMoved ? packMoves : packItems)(
            items,
            start,
            Math.min(items.keys.length, start + ITEMS_PER_CHUNK),
          ),
        });
      }
    }
    updates.push({ layers: small, droppedLayers });
  }
  return updates;
}

/** Each must be applied before the next is asked for. `itemsOf` gives a layer's items as they are then. */
export function* updatesOf(
  { updates, layer, items }: UpdateChunk,
  itemsOf: (id: number) => ItemTree,
): Generator<TreeUpdate, void, void> {
  const only = (update: LayerUpdate): TreeUpdate => ({ layers: [update], droppedLayers: [] });
  yield* updates;
  if ('models' in items) return yield only({ ...layer, items: unpackItems(items) });
  // A copy has no items to move until it has been made.
  if (layer.copyOf !== undefined) yield only(layer);
  yield only({ ...layer, copyOf: undefined, items: unpackMoves(items, itemsOf(layer.id)) });
}
