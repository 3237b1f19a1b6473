/**
 * Finds the style of an item that a caller has passed. A scene has few looks and many items, so each look is
 * checked and resolved once, and then found again by its fields' values.
 */
import { columnsOf, type Columns, type Writable } from '../../display-list/table/columns.js';
import { GIVEN, type Style } from '../../display-list/table/item-table.js';
import type { DisplayItem, GroupItem } from '../display-item.js';
import { sameFields } from '../validate/same-value.js';
import { primitiveOf } from './resolve.js';

/** Past this many, the styles are forgotten. Their items keep them, and later ones get their own. */
const MAX_INTERNED = 4096;

/** A style with a longer string, or with a list or an object, belongs to one item. */
const MAX_INTERNED_LENGTH = 256;

const NO_ITEMS = Object.freeze([]);

/** A step in a trie. The way to a style is its type, then each field's name and, if in the style, value. */
class Step {
  /** The name that leads here is not followed by a value. */
  skipsValue = false;
  style: Style | undefined;
  columns: Columns | undefined;
  /** Most steps have one way on, which needs no Map. */
  #key: unknown;
  #first: Step | undefined;
  #others: Map<unknown, Step> | undefined;

  next(key: unknown): Step | undefined {
    return key === this.#key ? this.#first : this.#others?.get(key);
  }

  extend(key: unknown): Step {
    const known = this.next(key);
    if (known) return known;
    const step = new Step();
    if (this.#first) (this.#others ??= new Map()).set(key, step);
    else [this.#key, this.#first] = [key, step];
    return step;
  }
}

let root = new Step();
let interned = 0;

/** The style of an item that looks like one seen before, if its other fields are plainly valid. */
export function internedStyle(value: unknown): Style | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const item = value as Record<string, unknown>;
  let step = root.next(item.type);
  for (const field in item) {
    const given = item[field];
    if (given === undefined) continue;
    step = step?.next(field);
    if (!step) return undefined;
    if (!step.skipsValue) step = step.next(given);
  }
  const { id } = item;
  if (!step?.style || !step.columns!.accepts(item)) return undefined;
  if (step.style.type === 'group' && !Array.isArray(item.items)) return undefined;
  return id === undefined || typeof id === 'string' || Number.isFinite(id) ? step.style : undefined;
}

function intern(item: DisplayItem, style: Style): void {
  const columns = columnsOf(style);
  const isApart = (field: string): boolean =>
    field === 'id' || field === 'items' || field === 'data' || columns.names.includes(field);
  const fields = Object.entries(item) as [string, unknown][];
  const isPlain = (value: unknown): boolean =>
    typeof value === 'string'
      ? value.length <= MAX_INTERNED_LENGTH
      : typeof value !== 'object' || value === null;
  // Text that is laid out has a primitive with other columns, which depends on all its fields.
  const sameColumns = columns.names === columnsOf(item as Style).names;
  if (!sameColumns || !fields.every(([name, value]) => isApart(name) || isPlain(value))) return;
  if (++interned > MAX_INTERNED) [root, interned] = [new Step(), 1];
  let step = root.extend(item.type);
  for (const [field, value] of fields) {
    step = step.extend(field);
    step.skipsValue = isApart(field);
    if (!step.skipsValue) step = step.extend(value);
  }
  step.style = style;
  step.columns = columns;
}

/** A style's fields as they were given. Its id, a group's items and its columns mean nothing. */
export function givenFields(style: Style): DisplayItem {
  return (style[GIVEN] ?? style) as DisplayItem;
}

export function sameStyle(a: Style, b: Style): boolean {
  return a === b || sameFields(givenFields(a), givenFields(b), columnsOf(a).names);
}

/** The style that each object had when it last passed in or out. It may have been changed since. */
export const lastStyles = new WeakMap<object, Style>();

/** The style of a checked item. That is `previous` itself, if nothing in it differs. */
export function styleOf(item: DisplayItem, previous?: Style): Style {
  const fields: Writable<DisplayItem> = { ...item };
  if (item.id !== undefined) fields.id = 0;
  if ('data' in item) delete fields.data;
  if (item.type === 'group') (fields as Writable<GroupItem>).items = NO_ITEMS;
  if (previous && sameFields(givenFields(previous), fields, columnsOf(previous).names))
    return previous;
  const style: Writable<Style> = primitiveOf(fields, previous);
  if (style !== (fields as object)) style[GIVEN] = fields;
  intern(item, style);
  return style;
}
