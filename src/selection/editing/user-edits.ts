/**
 * Applies the user's edits to an item. Each edit is first proposed in a `text-input` event. It is
 * then made either by the view, or by an app that has cancelled the event. In both cases it counts
 * as the user's, so the caret moves after it and it can be undone. Any other edit of the item
 * counts as external.
 */
import type { ItemId } from '../../scene/display-item.js';
import { layerOf } from '../../scene/model/handles.js';
import type { Layer } from '../../scene/model/layer.js';
import type { EditRecord } from '../../text/replace-text.js';
import type { Offsets, TextEdit } from '../../text/text-edit.js';
import { textOf, type TextContent, type TextRun } from '../../text/text-item.js';
import type { Position } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import type { SelectionEditor } from '../selection-editor.js';
import { EditHistory, movedPast, type HistoryType } from './history.js';

export interface Proposal {
  readonly edit: TextEdit;
  readonly inputType: string;
  readonly isComposing?: boolean;
  readonly runs?: readonly TextRun[] | undefined;
  /**
   * The anchor and the focus after the edit, relative to its start. By default both are at the end
   * of the inserted text.
   */
  readonly selects?: Offsets | undefined;
}

interface OpenProposal extends Proposal {
  /** Whether any text was selected when the edit was proposed. */
  readonly overSelection: boolean;
  /** The item as its layer stored it. The committed item has had its `var()` colours resolved. */
  readonly stored: TextContent;
}

export class UserEdits {
  readonly history = new EditHistory();
  readonly layer: Layer;
  readonly id: ItemId;
  readonly #editor: SelectionEditor;
  readonly #entry: TextEntry;
  /** The last proposal, until a matching edit is committed. */
  #open: OpenProposal | undefined;

  constructor(editor: SelectionEditor, entry: TextEntry) {
    this.#editor = editor;
    this.#entry = entry;
    this.layer = layerOf(editor.host.sceneState.nodes.get(entry.layer.id)!);
    this.id = entry.node.primitive.id!;
  }

  /** Fires an event with the item's `layer` and `id`. Returns false if it was cancelled. */
  fire(type: string, fields?: object): boolean {
    const event = new Event(type, { bubbles: true, composed: true, cancelable: Boolean(fields) });
    const { layer, id } = this;
    return this.#editor.host.element.dispatchEvent(Object.assign(event, { layer, id }, fields));
  }

  propose(proposal: Proposal): void {
    const { host, model } = this.#editor;
    const { edit, inputType, isComposing = false, runs } = proposal;
    // A locked layer's text may differ from the committed text that the user sees.
    if (host.sceneState.isHeld(host.sceneState.nodes.get(this.#entry.layer.id)!)) return;
    const overSelection = model.pieces.some(({ start, end }) => end > start);
    this.#expect({
      ...proposal,
      overSelection,
      stored: this.layer.getItem(this.id) as TextContent,
    });
    model.batch(() => {
      const allowed = this.fire('text-input', { edit, inputType, isComposing, runs });
      // A listener may have made the edit, or changed or removed the item.
      const present = model.allows(this.#entry);
      if (allowed && present && this.#open) this.#make(this.#open);
    });
  }

  /** Proposes the next undo or redo step, if there is one. */
  undoOrRedo(inputType: HistoryType): void {
    const step = this.history.next(inputType);
    if (!step) return;
    const { edit, runs, selected } = step;
    const selects = selected ? ([0, edit.insert.length] as const) : undefined;
    this.propose({ edit, inputType, selects, runs: this.#entry.item.runs && runs });
  }

  /** Handles each edit of the item as it is committed. Returns whether it was the user's. */
  follow(record: EditRecord): boolean {
    const [open, { edit }] = [this.#open, record];
    if (open?.edit.from !== edit.from || open.edit.to !== edit.to) {
      const moved = open && movedPast(open.edit, edit);
      this.#expect(moved && { ...open, edit: moved });
      this.history.rebase(edit);
      return false;
    }
    this.#expect(undefined);
    const before = textOf(open.stored) === textOf(record.before) ? open.stored : record.before;
    this.history.add({ before, edit }, open.inputType, open.overSelection);
    this.#selectAfter(open, edit);
    return true;
  }

  end(): void {
    this.#expect(undefined);
  }

  #expect(proposal: OpenProposal | undefined): void {
    this.#open = proposal;
    this.#entry.expected = proposal?.edit;
  }

  #make(proposal: Proposal): void {
    const { sceneState, element } = this.#editor.host;
    const { edit, runs } = proposal;
    try {
      this.layer.replaceText(this.id, edit.from, edit.to, runs ?? edit.insert);
    } catch (error) {
      // `replaceText()` throws if the text would become too long.
      element.dispatchEvent(new ErrorEvent('error', { error, message: (error as Error).message }));
      return this.end();
    }
    sceneState.flush();
    // Replacing text with the same text commits nothing, so `follow()` has not been called yet.
    if (this.#open) this.follow({ before: this.#entry.item, edit });
  }

  #selectAfter({ edit: proposed, selects }: Proposal, { from, insert }: TextEdit): void {
    const asProposed = insert.length === proposed.insert.length ? selects : undefined;
    const [anchor, focus] = asProposed ?? [insert.length, insert.length];
    const at = (offset: number): Position => ({
      entry: this.#entry,
      offset: from + offset,
      side: 'after',
    });
    this.#editor.model.setSilently({ anchor: at(anchor), focus: at(focus) });
  }
}
