/**
 * Undo and redo for one item. The browser's own history is of nodes that are replaced as the user types,
 * and knows nothing of the edits of a script. This one holds the user's edits alone, and moves them past
 * everyone else's.
 */
import { joined, type EditRecord } from '../../text/replace-text.js';
import { mapRange, TextEdit } from '../../text/text-edit.js';
import { sliceRuns, textOf, type TextRun } from '../../text/text-item.js';

export type HistoryType = 'historyUndo' | 'historyRedo';

/** The edit that takes one of the user's actions back. */
export interface Step {
  readonly edit: TextEdit;
  /** The text that it inserts, as it was styled. */
  readonly runs: readonly TextRun[];
  /** Whether that text was selected. */
  readonly selected: boolean;
}

/** Edits of one of these types that follow each other are undone together. */
const CONTINUOUS = /^(insertText|deleteContent(Back|For)ward|insertCompositionText)$/;

/** The step that undoes an edit, and with it `last`, whose range the edit touches. */
function undoing({ before, edit }: EditRecord, selected: boolean, last?: Step): Step {
  const { from, to } = last?.edit ?? { from: edit.to, to: edit.to };
  const head = joined(sliceRuns(before, edit.from, from), last?.runs ?? []);
  const runs = joined(head, sliceRuns(before, to, edit.to));
  const end = Math.max(to, edit.to) - edit.to + edit.from + edit.insert.length;
  const inverse = new TextEdit(Math.min(from, edit.from), end, textOf({ runs }));
  return { edit: inverse, runs, selected: last?.selected ?? selected };
}

const overlap = (a: TextEdit, b: TextEdit): boolean => a.from < b.to && b.from < a.to;

/** The same edit, made after another that it does not overlap. */
export function movedPast(edit: TextEdit, other: TextEdit): TextEdit | undefined {
  if (overlap(edit, other)) return undefined;
  return new TextEdit(...mapRange([edit.from, edit.to], other), edit.insert);
}

export class EditHistory {
  readonly #stacks: Record<HistoryType, Step[]> = { historyUndo: [], historyRedo: [] };
  /** The type of the edit that the newest step undoes, while another may still join it. */
  #openType: string | undefined;

  next(type: HistoryType): Step | undefined {
    return this.#stacks[type].at(-1);
  }

  /** The next edit is a step of its own. */
  close(): void {
    this.#openType = undefined;
  }

  /** Takes note of an edit of the user's. `selected` says that it replaced a selection. */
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
    // A composition that was given up leaves nothing to undo.
    const isEmpty = step.edit.from === step.edit.to && step.edit.insert === '';
    if (!isEmpty) done.push(step);
    undone.length = 0;
    this.#openType = CONTINUOUS.test(inputType) && !isEmpty ? inputType : undefined;
  }

  /** Takes note of someone else's edit. A step that would destroy some of it goes, with all before it. */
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
        // The step below applies to the text as this one leaves it.
        const growth = step.edit.insert.length - (step.edit.to - step.edit.from);
        if (other.to > step.edit.from)
          other = new TextEdit(other.from + growth, other.to + growth, other.insert);
      }
    }
  }
}
