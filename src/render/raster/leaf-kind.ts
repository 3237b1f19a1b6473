import { kindOf, type ItemKind } from '../../display-list/item-kind.js';
import type { Leaf } from '../../display-list/primitives.js';
import type { OnDemand } from '../../platform/on-demand.js';
import type { RunBrush } from './run-brush.js';

/** A kind of item, with how it is painted. */
export interface LeafKind<Item = Leaf> extends ItemKind<Item> {
  /**
   * Paints an item. The context is in the brush's units, and may be left in any state. A kind
   * without this method draws nothing.
   */
  paint?(brush: RunBrush, item: Item): void;
  /**
   * Whether `paint` sets the context's state only through the brush, so needs no save and restore.
   */
  readonly tidy?: boolean;
  /** The on-demand code of the painter. No frame with such an item is drawn until it has loaded. */
  readonly code?: OnDemand<unknown>;
  /** Whether this item needs `code`. By default all do. It must not depend on fields in columns. */
  needsCode?(item: Item): boolean;
}

export const leafKindOf: (leaf: Pick<Leaf, 'type'>) => LeafKind = kindOf;
