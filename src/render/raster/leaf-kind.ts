import { kindOf, type ItemKind } from '../../display-list/item-kind.js';
import type { Leaf } from '../../display-list/primitives.js';
import type { OnDemand } from '../../platform/on-demand.js';
import type { RunBrush } from './run-brush.js';

/** A kind of item, with how it is painted. */
export interface LeafKind<Item = Leaf> extends ItemKind<Item> {
  /** The context is in the brush's units, and may be left in any state. Without this, nothing is drawn. */
  paint?(brush: RunBrush, item: Item): void;
  /** `paint` sets the context's state only through the brush, which spares saving and restoring it. */
  readonly tidy?: boolean;
  /** No frame with such an item is drawn until this has loaded. */
  readonly code?: OnDemand<unknown>;
  /** With this, only some items need `code`. It may not depend on the fields in columns. */
  needsCode?(item: Item): boolean;
}

export const leafKindOf: (leaf: Pick<Leaf, 'type'>) => LeafKind = kindOf;
