import type { ItemPatch } from '../layer-view/core-api.js';
import type { SelectedItem } from './options.js';

export type Action = 'move' | 'resize' | 'rotate' | 'transform';

/**
 * The change to one item. `layer.updateItem(id, before)` undoes it, and
 * `layer.updateItem(id, after)` redoes it.
 */
export interface ItemChange extends SelectedItem {
  /** The values that the changed fields had before the change. */
  readonly before: ItemPatch;
  /** The values that the changed fields have after the change. */
  readonly after: ItemPatch;
}

/**
 * Reports that the selected items have been moved, resized or rotated. The items have already been
 * updated when it fires.
 */
export class TransformEvent extends Event {
  /** The kind of change. It is `transform` for a call of `Transformer.transform()`. */
  readonly action: Action;
  /** The change to each item, measured from the start of the drag or the key press. */
  readonly changes: readonly ItemChange[];

  /** @internal */
  constructor(type: 'input' | 'change', action: Action, changes: readonly ItemChange[]) {
    super(type);
    this.action = action;
    this.changes = changes;
  }
}

export interface TransformerEventMap {
  /** Fires when the selection changes. */
  select: Event;
  /** Fires when items change: at each step of a drag, and when a drag is cancelled. */
  input: TransformEvent;
  /**
   * Fires when a change is finished: once for a whole drag, and once for a key that is held down.
   */
  change: TransformEvent;
}
