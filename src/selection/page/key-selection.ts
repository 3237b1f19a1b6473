/** Handles the keys that move and extend a selection, following each platform's conventions. */
import type { Direction, Granularity, SelectionEditor } from '../selection-editor.js';
import { startOf } from '../position.js';

export const APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** The letter that is pressed with Ctrl, or with Command on a Mac, in lower case. */
export function shortcutOf(event: KeyboardEvent): string | undefined {
  const { key, code, altKey } = event;
  if (!(APPLE ? event.metaKey : event.ctrlKey) || altKey) return undefined;
  // On a layout without Latin letters, use the letter of the physical key.
  return (/^[a-z]$/i.test(key) ? key : /^Key(.)$/.exec(code)?.[1])?.toLowerCase();
}

function moveOf({
  key,
  ctrlKey,
  metaKey,
  altKey,
}: KeyboardEvent): [Direction, Granularity] | undefined {
  // Leave Alt with an arrow to the browser's history navigation, except on a Mac.
  if (APPLE ? ctrlKey : altKey || metaKey) return undefined;
  const further = ctrlKey || altKey;
  switch (key) {
    case 'ArrowLeft':
    case 'ArrowRight':
      return [
        key === 'ArrowLeft' ? 'left' : 'right',
        metaKey ? 'lineboundary' : further ? 'word' : 'character',
      ];
    case 'ArrowUp':
    case 'ArrowDown':
      return [
        key === 'ArrowUp' ? 'backward' : 'forward',
        metaKey ? 'documentboundary' : further ? 'paragraphboundary' : 'line',
      ];
    case 'Home':
    case 'End':
      return [
        key === 'Home' ? 'backward' : 'forward',
        further ? 'documentboundary' : 'lineboundary',
      ];
    case 'PageUp':
    case 'PageDown':
      return further ? undefined : [key === 'PageUp' ? 'backward' : 'forward', 'page'];
  }
  return undefined;
}

/** Handles a key, and returns what it did. Unless `caret` is set, moving needs Shift. */
export function selectByKey(
  editor: SelectionEditor,
  event: KeyboardEvent,
  caret: boolean,
): 'all' | 'moved' | undefined {
  const { model } = editor;
  const { shiftKey } = event;
  if (!model.scope[0]) return undefined;
  if (shortcutOf(event) === 'a' && !shiftKey) {
    model.selectAll();
    return 'all';
  }
  const move = moveOf(event);
  if (!move || !(caret || (shiftKey && model.selected))) return undefined;
  model.batch(() => {
    if (!model.selected)
      model.select(editor.positionAt({ x: 0, y: 0 }) ?? startOf(model.scope[0]!), 'character');
    editor.modify(shiftKey, ...move);
  });
  return 'moved';
}
