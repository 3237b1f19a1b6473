/** Classifies key presses for text editing. */
import { APPLE, shortcutOf } from '../page/key-selection.js';
import type { HistoryType } from './history.js';

/**
 * Whether the field keeps a key. Tab, function keys and shortcuts such as Ctrl+S go to the page.
 */
export function isEditingKey(event: KeyboardEvent): boolean {
  const letter = shortcutOf(event);
  if (letter) return 'acvxyz'.includes(letter);
  return !/^(Tab|F\d+|Shift|Control|Alt|Meta)$/.test(event.key);
}

/**
 * Recognizes the undo and redo shortcuts. A browser fires `historyUndo` only for edits that it made
 * itself, so the keys must be read directly.
 */
export function historyTypeOf(event: KeyboardEvent): HistoryType | undefined {
  const letter = shortcutOf(event);
  if (letter === 'z') return event.shiftKey ? 'historyRedo' : 'historyUndo';
  return letter === 'y' && !APPLE ? 'historyRedo' : undefined;
}

/** Whether the key would change the text of a field that had the focus. */
export function changesText(event: KeyboardEvent): boolean {
  const letter = shortcutOf(event);
  if (letter) return letter === 'x' || letter === 'v';
  if ((event.ctrlKey || event.metaKey) && !event.altKey) return false;
  return /^(.|Enter|Backspace|Delete|Dead|Process)$/u.test(event.key);
}
