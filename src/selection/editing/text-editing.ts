/**
 * Starts and stops text editing. A view edits one item at a time, and editing stops if the
 * selection leaves that item.
 */
import type { ItemEvent } from '../../input/events.js';
import { nodeOf } from '../../scene/model/handles.js';
import type { Found } from '../../scene/query/hit-test.js';
import { showWhole } from '../../text/layout.js';
import { positionIn } from '../nearest.js';
import type { Overlay } from '../page/overlay.js';
import { endOf } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import type { SelectionEditor } from '../selection-editor.js';
import { EditSession } from './edit-session.js';
import { changesText } from './editing-keys.js';

export class TextEditing {
  session: EditSession | undefined;
  readonly #editor: SelectionEditor;
  readonly #overlay: Overlay;
  /** The editable text that a finger or a pen is down on, if no listener has taken the press. */
  #tapped: TextEntry | undefined;
  /** The session that was open when the last pointer went down outside its field. */
  #pressedBeside: EditSession | undefined;
  /** The element in the view that had the focus before the field took it. */
  #focusedBefore: Element | null = null;
  /** This is true while the focus is returned to an item, so that editing does not start again. */
  #returning = false;

  constructor(editor: SelectionEditor, overlay: Overlay, signal: AbortSignal) {
    this.#editor = editor;
    this.#overlay = overlay;
    const { element, frame } = editor.host;
    const first = { signal, capture: true };
    element.addEventListener('pointerdown', (event) => this.#down(event), first);
    // A listener may have started editing earlier in this press. Cancelling `mousedown` keeps the
    // focus in the field.
    element.addEventListener(
      'mousedown',
      (event) => this.session && this.#isBeside(event) && event.preventDefault(),
      first,
    );
    element.addEventListener('click', (event) => this.#clickBeside(event), first);
    element.addEventListener('click', (event) => this.#click(event), { signal });
    element.addEventListener('keydown', (event) => this.#key(event), first);
    element.addEventListener('item-click', (event) => this.#press(event as ItemEvent), { signal });
    frame.element.addEventListener('focusin', (event) => this.#focused(event), { signal });
    signal.addEventListener('abort', () => this.stop(false));
  }

  /** Starts editing an item. Keeps a selection that is in it, or else puts the caret at its end. */
  start(entry: TextEntry): void {
    const { host, model } = this.#editor;
    if (this.session?.entry === entry) return this.#overlay.refresh();
    const { selected } = model;
    this.stop(false);
    if (!model.allows(entry) || !entry.item.editable) return;
    const within = selected?.anchor.entry === entry && selected.focus.entry === entry;
    this.#focusedBefore = (host.frame.element.getRootNode() as ShadowRoot).activeElement;
    const session = new EditSession(this.#editor, entry, {
      leave: (how) => this.stop(how === 'key'),
      refresh: () => this.#overlay.refresh(),
    });
    model.batch(() => {
      model.selected = within
        ? { ...selected, cells: undefined }
        : { anchor: endOf(entry), focus: endOf(entry) };
      this.session = session;
      this.#setEdited(entry);
      session.focus();
      this.#editor.reveal('focus');
      this.#overlay.refresh();
    });
    if (this.session === session) session.edits.fire('text-edit-start');
  }

  /**
   * Stops editing. With `keepFocus`, the focus returns to the item's tab stop, or else to where it
   * was in the view.
   */
  stop(keepFocus = true): void {
    const { session } = this;
    if (!session) return;
    const { model } = this.#editor;
    const { entry, field } = session;
    session.end();
    this.session = undefined;
    this.#setEdited(undefined);
    const { focused } = field;
    model.batch(() => {
      if (this.#holdsSelection(entry)) model.selected = undefined;
      field.remove();
      this.#overlay.refresh();
      if (!keepFocus || !focused) return;
      const copy = this.#overlay.copies.get(entry)?.element;
      this.#returning = true;
      const place = copy?.tabIndex === 0 ? copy : (this.#focusedBefore as HTMLElement | null);
      place?.focus({ preventScroll: true });
      if (!place?.matches(':focus')) this.#overlay.takeFocus();
      this.#returning = false;
    });
    session.edits.fire('text-edit-end');
  }

  /**
   * Stops editing if the item was removed, is no longer editable or has lost the selection.
   * Otherwise it updates the field.
   */
  update(): void {
    const { session } = this;
    if (!session) return;
    if (this.#holdsSelection(session.entry) && session.entry.item.editable) session.update();
    else this.stop();
  }

  /**
   * Notes a press that no listener has taken. An empty list cancels that, for when a listener
   * captures the pointer later.
   */
  pressed(found: readonly Found[]): void {
    this.#tapped = this.#editor.entryAmong(found);
  }

  /** Whether an event is on the field, where the browser places the caret and selects. */
  owns(event: Event): boolean {
    return this.session !== undefined && event.composedPath().includes(this.session.field.element);
  }

  #holdsSelection(entry: TextEntry): boolean {
    const { anchor, focus } = this.#editor.model.selected ?? {};
    return anchor?.entry === entry && focus?.entry === entry;
  }

  #setEdited(entry: TextEntry | undefined): void {
    const editor = this.#editor;
    const changed = (entry ?? editor.edited)!;
    editor.edited = entry;
    const node = editor.host.sceneState.nodes.get(changed.layer.id);
    if (!showWhole(changed.node, entry !== undefined) || !node) return;
    // Commit the item again, so that the compositor is sent its new lines.
    node.items.rewriteTexts((item, key) => (key === changed.node.key ? item : undefined));
    node.changed();
    editor.host.sceneState.flush();
  }

  /** Whether an event targets the view itself, and not the field or a slotted element. */
  #isBeside(event: Event): boolean {
    return event.target === this.#editor.host.element && !this.owns(event);
  }

  /**
   * Stops editing when a mouse button is pressed outside the field. A finger may be about to pan or
   * pinch, so it stops the editing only once it has tapped.
   */
  #down(event: PointerEvent): void {
    this.#tapped = undefined;
    this.#pressedBeside = this.#isBeside(event) ? this.session : undefined;
    if (this.#pressedBeside && event.pointerType === 'mouse' && event.button !== 1)
      this.#stopForPointer();
  }

  #clickBeside(event: Event): void {
    if (this.session && this.session === this.#pressedBeside && this.#isBeside(event))
      this.#stopForPointer();
  }

  #stopForPointer(): void {
    this.stop(false);
    this.#overlay.takeFocus();
  }

  #click(event: PointerEvent): void {
    const { host, model } = this.#editor;
    const [entry, point] = [this.#tapped, host.frame.pointOf(event)];
    this.#tapped = undefined;
    if (this.session || event.defaultPrevented) return;
    // A screen reader clicks an element without pressing a pointer.
    if (event.detail === 0) return this.#startAtCopy(event.composedPath()[0]);
    if (!entry?.item.editable || !point || !model.allows(entry)) return;
    model.select(positionIn(entry, point), 'character');
    this.start(entry);
  }

  #focused({ target }: FocusEvent): void {
    if (!this.#returning && (target as Element).matches('.text:focus-visible'))
      this.#startAtCopy(target);
  }

  #startAtCopy(target: unknown): void {
    for (const [entry, { element }] of this.#overlay.copies)
      if (element === target && entry.item.editable) return this.start(entry);
  }

  /**
   * Starts editing when the user types with a selection in editable text, or presses Enter or F2 on
   * editable text that has the focus.
   */
  #key(event: KeyboardEvent): void {
    const { model, host } = this.#editor;
    if (this.session || event.defaultPrevented || event.target !== host.element) return;
    const entry = model.selected?.focus.entry;
    if (entry?.item.editable && this.#holdsSelection(entry) && changesText(event))
      this.start(entry);
    else if (event.key === 'Enter' || event.key === 'F2') {
      this.#startAtCopy(event.composedPath()[0]);
      if (this.session) event.preventDefault();
    }
    if (this.session) event.stopImmediatePropagation();
  }

  /** Starts editing when the keyboard activates a labelled item, which it reaches as a button. */
  #press(event: ItemEvent): void {
    const { host, model } = this.#editor;
    const { layer, id } = event.hit;
    // An earlier listener may have removed the item.
    if (event.sourceEvent.detail !== 0 || id === undefined || !layer.getItem(id)) return;
    const entry = model.texts.entryOf(host.sceneState.currentItem(nodeOf(layer), id));
    // Later listeners may still cancel the event.
    if (entry) queueMicrotask(() => event.defaultPrevented || this.start(entry));
  }
}
