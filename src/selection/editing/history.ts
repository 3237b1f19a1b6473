/**
 * Undo and redo for one item. The browser's own history cannot be used, since it refers to nodes
 * that are replaced as the user types, and does not know of edits by scripts. This history holds
 * only the user's edits, and rebases them over all other edits.
 */
import { joined, type EditRecord } from '../../text/replace-text.js';
import { mapRange, TextEdit } from '../../text/text-edit.js';
import { sliceRuns, textOf, type TextRun } from '../../text/text-item.js';

export type HistoryType = 'historyUndo' | 'historyRedo';

/** An edit that reverses one of the user's actions. */
export interface Step {
  readonly edit: TextEdit;
  /** The text that the edit inserts, with its original styles. */
  readonly runs: readonly TextRun[];
  /** Whether the inserted text was selected before it was removed. */
  readonly selected: boolean;
}

/** Consecutive edits of one of these input types are undone together. */
const CONTINUOUS = /^(insertText|deleteContent(Back|For)ward|insertCompositionText)$/;

/** Returns the step that undoes an edit. It is merged with `last`, whose range the edit touches. */
function undoing({ before, edit }: EditRecord, selected: boolean, last?: Step): Step {
  const { from, to } = last?.edit ?? { from: edit.to, to: edit.to };
  const head = joined(sliceRuns(before, edit.from, from), last?.runs ?? []);
  const runs = joined(head, sliceRuns(before, to, edit.to));
  const end = Math.max(to, edit.to) - edit.to + edit.from + edit.insert.length;
  const inverse = new TextEdit(Math.min(from, edit.from), end, textOf({ runs }));
  return { edit: inverse, runs, selected: last?.selected ?? selected };
}

const overlap = (a: TextEdit, b: TextEdit): boolean => a.from < b.to && b.from < a.to;

/** Returns `edit` adjusted to apply after `other`, or undefined if the two overlap. */
export function movedPast(edit: TextEdit, other: TextEdit): TextEdit | undefined {
  if (overlap(edit, other)) return undefined;
  return new TextEdit(...mapRange([edit.from, edit.to], other), edit.insert);
}

export class EditHistory {
  readonly #stacks: Record<HistoryType, Step[]> = { historyUndo: [], historyRedo: [] };
  /** The input type of the newest undo step, for as long as more edits may be merged into it. */
  #openType: string | undefined;

  next(type: HistoryType): Step | undefined {
    return this.#stacks[type].at(-1);
  }

  /** Makes the next edit start a new undo step. */
  close(): void {
    this.#openType = undefined;
  }

  /** Records an edit by the user. `selected` is whether it replaced a selection. */
  add(record: EditRecord, inputType: string, selected: boolean): void {
    const { historyUndo: done, historyRedo: undone } = this.#stacks;
    if (inputType === 'historyUndo' || inputType === 'historyRedo') {
      const [from, to] = inputType === 'historyUndo' ? [done, undone] : [undone, done];
      const taken = from.pop();
      to.push(undoing(record, inputType === 'historyRedo' && Boolean(taken?.selected)));
      return this.close();
    }
    const [last, { from, to }] = [done.at(-1)?.edit, record.edit];
    const joins = inputType === this.#openType && last && from <= last.to && to >= last.from;
    const step = undoing(record, selected, joins ? done.pop() : undefined);
    // A composition that was cancelled leaves nothing to undo.
    const isEmpty = step.edit.from === step.edit.to && step.edit.insert === '';
    if (!isEmpty) done.push(step);
    undone.length = 0;
    this.#openType = CONTINUOUS.test(inputType) && !isEmpty ? inputType : undefined;
  }

  /**
   * Adjusts the steps for an external edit. A step that overlaps that edit is dropped, along with
   * all the steps below it on its stack.
   */
  rebase(edit: TextEdit): void {
    for (const stack of Object.values(this.#stacks)) {
      let other = edit;
      for (let index = stack.length - 1; index >= 0; index--) {
        const step = stack[index]!;
        const moved = movedPast(step.edit, other);
        if (!moved) {
          stack.splice(0, index + 1);
          break;
        }
        stack[index] = { ...step, edit: moved };
        // The next step down applies to the text after this step, so map `other` through this one.
        const growth = step.edit.insert.length - (step.edit.to - step.edit.from);
        if (other.to > step.edit.from)
          other = new TextEdit(other.from + growth, other.to + growth, other.insert);
      }
    }
  }
}
