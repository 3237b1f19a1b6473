/**
 * Applies an edit to an item's text or runs, and records edits until the layer is next committed.
 */
import type { TextEdit } from './text-edit.js';
import {
  isImage,
  sliceRuns,
  textOfRun,
  type FromRuns,
  type FromString,
  type TextContent,
  type TextRun,
} from './text-item.js';

/** An edit, and the item as it was before the edit. */
export interface EditRecord {
  readonly before: TextContent;
  readonly edit: TextEdit;
}

/**
 * The most edits that are recorded for one item. A locked layer commits nothing, so its records
 * would pile up. The effect of older edits is found by comparing the texts instead.
 */
const MAX_RECORDS = 256;

const uncommitted = new WeakMap<object, Map<number, EditRecord[]>>();

const withText = (run: TextRun, text: string): TextRun =>
  typeof run === 'string' ? text : { ...run, text };

/** Concatenates two lists of runs, and merges the two that meet if they have the same style. */
export function joined(head: readonly TextRun[], tail: readonly TextRun[]): TextRun[] {
  const seam = [...head.slice(-1), ...tail.slice(0, 1)].filter((run) => !isImage(run));
  const [first, second] = seam.map((run) => JSON.stringify(withText(run, '')));
  if (second === undefined || first !== second) return [...head, ...tail];
  return [...head.slice(0, -1), withText(seam[0]!, seam.map(textOfRun).join('')), ...tail.slice(1)];
}

/**
 * Returns the inserted text as a run. It takes the style of the first character that it replaces,
 * or else of the character before it.
 */
function styledLike(item: FromRuns, { from, to, insert }: TextEdit): TextRun {
  const hasText = (run: TextRun): boolean => !isImage(run);
  const model =
    sliceRuns(item, from, to).find(hasText) ??
    sliceRuns(item, 0, from).findLast(hasText) ??
    item.runs.find(hasText);
  return withText(model ?? '', insert);
}

/** The item's text or runs after an edit. `runs` is the inserted text with styles of its own. */
export function replaced(
  item: TextContent,
  edit: TextEdit,
  runs?: readonly TextRun[],
): FromString | FromRuns {
  if (!item.runs) return { text: edit.apply(item.text) };
  const styled = styledLike(item, edit);
  const inserted = sliceRuns({ runs: runs ?? [styled] }, 0, Infinity);
  const head = joined(sliceRuns(item, 0, edit.from), inserted);
  const all = joined(head, sliceRuns(item, edit.to, Infinity));
  // An item that is emptied keeps a style for what is typed next.
  return { runs: all.length > 0 ? all : [styled] };
}

export function recordEdit(layer: object, key: number, record: EditRecord): void {
  const byKey = uncommitted.get(layer) ?? new Map<number, EditRecord[]>();
  const earlier = byKey.get(key)?.slice(1 - MAX_RECORDS) ?? [];
  uncommitted.set(layer, byKey.set(key, [...earlier, record]));
}

/** Returns and clears the layer's recorded edits, by item key. */
export function takeEdits(layer: object): ReadonlyMap<number, readonly EditRecord[]> | undefined {
  const edits = uncommitted.get(layer);
  uncommitted.delete(layer);
  return edits;
}
