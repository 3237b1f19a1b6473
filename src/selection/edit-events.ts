import type { ItemId } from '../scene/display-item.js';
import type { Layer } from '../scene/model/layer.js';
import type { TextEdit } from '../text/text-edit.js';
import type { TextRun } from '../text/text-item.js';

/** The user has begun to edit an item's text, or has finished. */
export interface TextEditEvent extends Event {
  readonly layer: Layer;
  readonly id: ItemId;
}

/**
 * The user is about to change an item's text. Cancel it to refuse the edit, or to make it yourself.
 *
 * @example
 * view.addEventListener('text-input', (event) => {
 *   const { layer, id, edit } = event;
 *   event.preventDefault();
 *   layer.replaceText(id, edit.from, edit.to, edit.insert.toUpperCase());
 * });
 */
export interface TextInputEvent extends TextEditEvent {
  /** The change: `insert` replaces the text between the offsets `from` and `to`. */
  readonly edit: TextEdit;
  /** For undo and redo in rich text, the inserted text with its styles and images. */
  readonly runs: readonly TextRun[] | undefined;
  /**
   * The same as `InputEvent.inputType`, such as `insertText`, `insertFromPaste` or `historyUndo`.
   */
  readonly inputType: string;
  /** Whether an input method is still composing the inserted text. */
  readonly isComposing: boolean;
}
