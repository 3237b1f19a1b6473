/**
 * The editing of one item, from when its field takes the focus until the field is removed.
 *
 *     key, input method ─▶ the browser changes the field ─▶ the change is read as an edit ─┐
 *     line break, paste, undo, a selected range ─▶ the edit is made in the browser's place ┤
 *                                                                                          ▼
 *     the field is brought in line ◀─ the item changes, or does not ◀─ `text-input` is fired
 *
 * The last step waits while text is being composed, as an input method gives up if its nodes change.
 */
import { BY_POINTER } from '../../input/focus-proxies.js';
import { lineIndexAt } from '../../text/carets.js';
import { textStyleOf } from '../../text/layout.js';
import { editBetween, mapRange, TextEdit, type Offsets } from '../../text/text-edit.js';
import { keepsLineBreaks } from '../../text/text-item.js';
import { selectByKey } from '../page/key-selection.js';
import { onBoundary, type Position } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import type { SelectionEditor } from '../selection-editor.js';
import { textOfPiece, toHtml } from '../serialize.js';
import { Field } from './field.js';
import { historyTypeOf, isEditingKey } from './editing-keys.js';
import { UserEdits } from './user-edits.js';

export interface SessionOwner {
  /** Called when the user asks to stop editing, or moves the focus away. */
  leave(how: 'key' | 'blur'): void;
  /** Updates the whole DOM copy of the view's text, including this session's field. */
  refresh(): void;
}

/**
 * The range of the text that is being composed, in the field and in the item. The two differ if a
 * script changes the item or refuses an edit.
 */
interface Composition {
  inField: Offsets;
  inItem: Offsets;
  /** Whether the latest composed text has not been applied to the item. */
  refused?: boolean;
}

const COMPOSING = 'insertCompositionText';

/**
 * Normalizes an `inputType`. WebKit uses types of its own to delete the selection before a
 * composition and to insert the result after it.
 */
const publicType = (inputType: string): string =>
  inputType.includes('Composition') ? COMPOSING : inputType || 'insertText';

const ordered = ([a, b]: Offsets): Offsets => (a <= b ? [a, b] : [b, a]);

export class EditSession {
  readonly entry: TextEntry;
  readonly field: Field;
  readonly edits: UserEdits;
  readonly #editor: SelectionEditor;
  readonly #owner: SessionOwner;
  readonly #life = new AbortController();
  /** The field's text and selection as they were last read or written. */
  #text = '';
  #selection: Offsets | undefined;
  /** The item that the field was filled from, unless the browser has changed the field since. */
  #shown: object | undefined;
  #composition: Composition | undefined;
  /** Whether the field has a change that has not been proposed for the item yet. */
  #changing = false;

  constructor(editor: SelectionEditor, entry: TextEntry, owner: SessionOwner) {
    this.entry = entry;
    this.field = new Field(entry, editor.host.frame);
    this.edits = new UserEdits(editor, entry);
    this.#editor = editor;
    this.#owner = owner;
    const { element } = this.field;
    const { signal } = this.#life;
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void => element.addEventListener(type, listener, { signal });
    on('keydown', (event) => this.#key(event));
    on('beforeinput', (event) => this.#beforeInput(event));
    on('input', (event) => this.#read((event as InputEvent).inputType));
    on('compositionstart', () => this.#startComposing());
    on('compositionend', () => this.#finishComposing());
    for (const type of ['copy', 'cut', 'paste'] as const)
      on(type, (event) => this.#useClipboard(event));
    on('dragstart', (event) => event.preventDefault());
    // `blur` also fires when the window loses the focus, but the field is then still active.
    on('blur', () => this.field.focused || owner.leave('blur'));
    element.ownerDocument.addEventListener('selectionchange', () => this.#adopt(), { signal });
    const stopFollowing = editor.model.texts.onEdit((edited, record) => {
      if (edited !== entry) return;
      const [own, composition, { edit }] = [this.edits.follow(record), this.#composition, record];
      if (!composition) return;
      composition.refused &&= !own;
      composition.inItem = own
        ? [edit.from, edit.from + edit.insert.length]
        : mapRange(composition.inItem, edit);
    });
    signal.addEventListener('abort', stopFollowing);
  }

  /** The range of the item's text that an input method is composing. */
  get composing(): Offsets | undefined {
    return this.#composition?.inItem;
  }

  focus(): void {
    const { element } = this.#editor.host;
    // These attributes are not inherited into a shadow tree, so copy them to the field.
    for (const name of ['spellcheck', 'autocapitalize', 'autocorrect', 'inputmode']) {
      const value = element.closest(`[${name}]`)?.getAttribute(name);
      if (typeof value === 'string') this.field.element.setAttribute(name, value);
    }
    this.update();
    this.field.element.focus(BY_POINTER);
    this.#selection = undefined;
    this.update();
  }

  /** Updates the field to match the item and the view's selection, which must be in the item. */
  update(): void {
    const { field, entry } = this;
    field.place();
    if (this.#composition || this.#changing) return;
    const filled = this.#shown !== entry.item;
    if (filled) {
      field.fill();
      [this.#shown, this.#text] = [entry.item, field.text];
    }
    const { anchor, focus } = this.#editor.model.selected!;
    const wanted = [anchor.offset, focus.offset] as const;
    const same = (other?: Offsets): boolean => String(other) === String(wanted);
    if (!field.focused || (!filled && same(this.#selection))) return;
    this.#selection = wanted;
    if (anchor.offset === focus.offset && focus.side === 'before') {
      const { lines } = entry.flow;
      const index = lineIndexAt(entry.flow, focus);
      if (lines[index + 1]?.start === focus.offset) field.selectLineEnd(lines[index]!.start);
    }
    if (!same(field.selection)) field.select(wanted);
  }

  /** Stops listening. The field stays, so that the focus can move on from it. */
  end(): void {
    this.#life.abort();
    this.edits.end();
  }

  get #range(): Offsets {
    const { anchor, focus } = this.#editor.model.selected!;
    return ordered([anchor.offset, focus.offset]);
  }

  /** Copies a selection that the browser has made in the field to the view's selection. */
  #adopt(): void {
    if (this.#composition || this.#changing) return;
    const { selection } = this.field;
    // Offsets in a field that is out of date mean nothing.
    if (!selection || String(selection) === String(this.#selection)) return;
    if (!this.#editor.model.allows(this.entry) || this.#shown !== this.entry.item) return;
    this.#selection = selection;
    this.edits.history.close();
    const [anchor, focus] = selection.map((offset) =>
      onBoundary({ entry: this.entry, offset, side: 'after' }),
    ) as [Position, Position];
    this.#editor.model.selected = { anchor, focus };
    this.#reveal();
  }

  /**
   * Syncs the selection and the field now, since `selectionchange` fires late and a script's edits
   * wait for a frame. Returns whether the session is still open.
   */
  #catchUp(): boolean {
    this.#adopt();
    this.#owner.refresh();
    return !this.#life.signal.aborted;
  }

  #reveal(): void {
    if (this.#life.signal.aborted) return;
    this.#editor.reveal('focus');
    this.#owner.refresh();
  }

  #replaceSelection(insert: string, inputType: string): void {
    this.edits.propose({ edit: new TextEdit(...this.#range, insert), inputType });
    this.#reveal();
  }

  #key(event: KeyboardEvent): void {
    // Otherwise the view would pan, and the page would treat these keys as its shortcuts.
    if (isEditingKey(event)) event.stopPropagation();
    // Safari ends a composition before it fires the key that ended it, but gives that key code 229.
    if (event.isComposing || event.keyCode === 229 || !this.#catchUp()) return;
    // WebKit 2.50 ignores Enter if nodes were replaced during the last input, until the caret is set again.
    if (event.key === 'Enter') this.field.select(this.#range);
    const historyType = historyTypeOf(event);
    if (event.key === 'Tab') return this.#owner.leave('key');
    if (event.key === 'Escape') this.#owner.leave('key');
    else if (historyType) this.edits.undoOrRedo(historyType);
    // Page Up and Page Down move by the height of the view or scroll frame, which the browser does
    // not know.
    else if (!event.key.startsWith('Page') || !selectByKey(this.#editor, event, true)) return;
    event.preventDefault();
    this.#reveal();
  }

  #beforeInput(event: InputEvent): void {
    const { inputType } = event;
    if (!this.#catchUp()) return event.preventDefault();
    if (!event.cancelable || this.#composition) return;
    if (inputType === 'historyUndo' || inputType === 'historyRedo') {
      event.preventDefault();
      this.edits.undoOrRedo(inputType);
      this.#reveal();
    } else if (inputType === 'insertParagraph' || inputType === 'insertLineBreak') {
      event.preventDefault();
      // If the item does not show line breaks, Enter ends the editing, as in a single-line input.
      if (keepsLineBreaks(textStyleOf(this.entry.node.primitive)!))
        this.#replaceSelection('\n', 'insertLineBreak');
      else this.#owner.leave('key');
    } else if (/^(insertText|delete)/.test(inputType)) {
      const [start, end] = this.#range;
      // Chromium 156 empties a field of one letter when a word is deleted backward from its start.
      if (end === 0 && inputType.endsWith('Backward')) return event.preventDefault();
      // Replacing a range and inserting a line break are done here. Browsers differ in what those
      // leave at the end of the field, and Firefox 153 may do nothing at all.
      if (start === end && !event.data?.includes('\n')) return;
      event.preventDefault();
      this.#replaceSelection(event.data ?? '', publicType(inputType));
    }
  }

  #useClipboard(event: ClipboardEvent): void {
    const { type, clipboardData: data } = event;
    event.stopPropagation();
    // A phone's keyboard is nearly always composing. In that case the browser is left to paste, and
    // the result is read as an edit.
    if (!data || event.defaultPrevented || this.#composition) return;
    event.preventDefault();
    if (!this.#catchUp()) return;
    if (type === 'paste') {
      const pasted = data.getData('text/plain').replace(/\r\n?/g, '\n');
      return pasted ? this.#replaceSelection(pasted, 'insertFromPaste') : undefined;
    }
    const [start, end] = this.#range;
    if (start === end) return;
    const text = textOfPiece({ entry: this.entry, start, end });
    data.setData('text/plain', text);
    data.setData('text/html', toHtml([text]));
    if (type === 'cut') this.#replaceSelection('', 'deleteByCut');
  }

  #startComposing(): void {
    if (!this.#catchUp()) return;
    this.#composition = { inField: this.#range, inItem: this.#range };
  }

  /** Ends a composition. If a listener refused the text meanwhile, the result is proposed again. */
  #finishComposing(): void {
    this.#read(COMPOSING);
    const composition = this.#composition;
    if (!composition || this.#life.signal.aborted) return;
    const insert = this.#text.slice(...composition.inField);
    const present = this.#editor.model.allows(this.entry);
    if (present && composition.refused && insert !== this.entry.text.slice(...composition.inItem))
      this.edits.propose({
        edit: new TextEdit(...composition.inItem, insert),
        inputType: COMPOSING,
      });
    this.#composition = undefined;
    this.#reveal();
  }

  /** Turns what the browser has done to the field into an edit of the item. */
  #read(inputType: string): void {
    const { field } = this;
    const [before, after, composition] = [this.#text, field.text, this.#composition];
    const selection = field.selection ?? ([after.length, after.length] as const);
    const known = composition?.inField ?? ordered(this.#selection ?? selection);
    const [start, end] = known;
    [this.#text, this.#selection, this.#shown] = [after, selection, undefined];
    // Typing and deleting end at the caret, which shows which of several repeated letters changed.
    const atCaret = composition ?? /^(insertText|delete)/.test(inputType);
    const caret = composition ? start : Math.min(start, ...selection);
    const change = editBetween(before, after, atCaret ? [caret, end] : undefined);
    this.#changing = true;
    if (before !== after) {
      const [from, to] = composition?.inItem ?? known;
      const within = (offset: number): number =>
        Math.max(0, Math.min(this.entry.text.length, offset));
      const range = [within(from + change.from - start), within(to + change.to - end)] as const;
      const { insert } = change;
      if (composition) {
        composition.inField = [change.from, change.from + insert.length];
        composition.inItem = range;
        composition.refused = true;
      }
      this.edits.propose({
        edit: new TextEdit(...range, insert),
        inputType: composition ? COMPOSING : publicType(inputType),
        isComposing: composition !== undefined,
        selects: [selection[0] - change.from, selection[1] - change.from],
      });
    }
    this.#changing = false;
    this.#reveal();
  }
}
