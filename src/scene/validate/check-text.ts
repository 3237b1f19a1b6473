/** The checks for the fields of text items. */
import type { FieldChecks } from '../../display-list/field-checks.js';
import { strokeFields } from '../../items/shape-style.js';
import { parseDecoration } from '../../text/decorations.js';
import { TextEdit } from '../../text/text-edit.js';
import * as text from '../../text/text-item.js';
import * as css from './css-values.js';
import * as is from './field-checks.js';

/**
 * The most characters in an item that the page lays out. A plain label is laid out only if it is
 * selectable.
 */
const MAX_CHARACTERS = 100_000;
const MAX_RUNS = 10_000;
const MAX_SHADOWS = 32;

const { coordinate, length } = is;

export const SHADOW = { offsetX: coordinate, offsetY: coordinate, blur: length, color: css.color };
export const shadows = is.listOf(is.record({}, SHADOW), 0, MAX_SHADOWS);

const textDecoration: is.Check = (value) => {
  const parsed = parseDecoration(is.string(value));
  if (!parsed) is.expected('a CSS text decoration, like "underline wavy red"', value);
  if (parsed.color) css.color(parsed.color);
  return value;
};

/** The checks for a text's fill and stroke. */
const PAINT_CHECKS: Partial<FieldChecks> = {
  ...is,
  color: css.color,
  flatTransform: css.flatTransform,
};

const STYLE = {
  font: css.font,
  color: css.color,
  letterSpacing: coordinate,
  textDecoration,
  shadows,
  ...strokeFields(PAINT_CHECKS as FieldChecks),
};

export const wholeNumber =
  (least: number): is.Check<number> =>
  (value) =>
    Number.isSafeInteger(value) && (value as number) >= least
      ? (value as number)
      : is.expected(`a whole number from ${least}`, value);

const numberOr =
  (unit: string, what: string): is.Check =>
  (value) => {
    if (typeof value !== 'string') return length(value);
    return new RegExp(`^(?:\\d*\\.)?\\d+${unit}$`).test(value) ? value : is.expected(what, value);
  };

const inlineLength = numberOr('%', 'a number or a percentage');

const styledRun = is.record({ text: is.string }, { ...STYLE, background: css.color });
const inlineImage = is.record(
  { src: is.url },
  {
    alt: is.string,
    width: inlineLength,
    height: length,
    minWidth: inlineLength,
    maxWidth: inlineLength,
    minHeight: length,
    maxHeight: length,
    verticalAlign: is.oneOf(text.VERTICAL_ALIGNS),
  },
);

const run: is.Check = (value) => {
  if (typeof value === 'string') return value;
  if (!is.isRecord(value)) is.expected('a string or an object', value);
  return (value.src === undefined ? styledRun : inlineImage)(value);
};

export const runs = is.listOf(run, 0, MAX_RUNS);

export const TEXT_OPTIONS = {
  ...STYLE,
  width: length,
  whiteSpace: is.oneOf(text.WHITE_SPACES),
  wordBreak: is.oneOf(text.WORD_BREAKS),
  overflowWrap: is.oneOf(text.OVERFLOW_WRAPS),
  textAlign: is.oneOf(text.TEXT_ALIGNS),
  lineHeight: numberOr('px', 'a multiple of the font size, or pixels like "20px"'),
  direction: is.oneOf(['ltr', 'rtl', 'auto']),
  lang: is.string,
  textOverflow: is.oneOf(['clip', 'ellipsis']),
  maxLines: wholeNumber(1),
  selectable: is.boolean,
  editable: is.boolean,
  cell: is.record({ table: is.id, row: wholeNumber(0), column: wholeNumber(0) }),
};

/** Whether any item so far has been selectable. Until one is, no view looks for text to copy to the page. */
export let anySelectable = false;
/** Whether any item so far has been editable. Until one is, no view loads the code for editing. */
export let anyEditable = false;

/** Checks the rules that involve several fields of a text item. */
export function checkText(fields: Record<string, unknown>, laidOut = false): void {
  const item = fields as unknown as text.TextContent;
  const selectable = text.isSelectable(item);
  if (selectable) anySelectable = true;
  if (item.editable) {
    if (fields.id === undefined)
      throw is.problem('editable', 'needs an id, for its events to name');
    if (!selectable) throw is.problem('editable', 'cannot go with selectable: false');
    anyEditable = true;
  }
  if (item.cell && !selectable) throw is.problem('cell', 'needs selectable: true');
  const count =
    item.text?.length ?? item.runs!.reduce((sum, each) => sum + text.textOfRun(each).length, 0);
  if (count > MAX_CHARACTERS && (laidOut || selectable || !text.isPlainLabel(item)))
    throw is.problem(
      item.runs ? 'runs' : 'text',
      `must have at most 100,000 characters, not ${count}`,
    );
}

/** Checks an offset into a text of `count` characters. */
export function checkOffset(name: string, offset: unknown, count: number, least = 0): number {
  const checked = is.argument(name, () => wholeNumber(least)(offset));
  if (checked > count)
    throw new RangeError(`${name} ${checked} is past the item's ${count} characters`);
  return checked;
}

/**
 * Checks the arguments of `replaceText`. Returns the item and the edit, and also the checked runs
 * if `inserted` is a list of runs.
 */
export function checkEdit(
  given: { readonly type: string; readonly id?: unknown },
  start: number,
  end: number,
  inserted: unknown,
): [text.TextContent, TextEdit, (readonly text.TextRun[])?] {
  if (given.type !== 'text' && given.type !== 'rich-text')
    throw new TypeError(`The ${given.type} item ${is.show(given.id)} has no text`);
  const item = given as unknown as text.TextContent;
  const { length } = text.textOf(item);
  checkOffset('The end', end, length, checkOffset('The start', start, length));
  const check = item.runs && Array.isArray(inserted) ? runs : is.string;
  const content = is.argument('The text', () => check(inserted)) as string | text.TextRun[];
  return typeof content === 'string'
    ? [item, new TextEdit(start, end, content)]
    : [item, new TextEdit(start, end, text.textOf({ runs: content })), content];
}
