import type { ItemPatch } from '../layer-view/core-api.js';
import type { SelectedItem } from './options.js';

export type Action = 'move' | 'resize' | 'rotate' | 'transform';

/** What happened to one item. `layer.updateItem(id, before)` undoes it, and `after` does it again. */
export interface ItemChange extends SelectedItem {
  readonly before: ItemPatch;
  readonly after: ItemPatch;
}

/** The selected items have been moved, resized or rotated. They have changed already. */
export class TransformEvent extends Event {
  /** `transform` is a call of `Transformer.transform()`. */
  readonly action: Action;
  /** Each runs from the start of the drag or the key press. */
  readonly changes: readonly ItemChange[];

  /** @internal */
  constructor(type: 'input' | 'change', action: Action, changes: readonly ItemChange[]) {
    super(type);
    this.action = action;
    this.changes = changes;
  }
}

export interface TransformerEventMap {
  /** The selection is another. */
  select: Event;
  /** Items have changed: at each step of a drag, and when one is cancelled. */
  input: TransformEvent;
  /** A change is finished. It fires once for a drag, however long, and once for a key, however long held. */
  change: TransformEvent;
}
