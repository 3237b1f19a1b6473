/**
 * Interns the styles of the items that callers pass. A scene has many items but few styles, so each
 * style is checked and resolved once, and is then looked up by its fields' values.
 */
import { columnsOf, type Columns, type Writable } from '../../display-list/table/columns.js';
import { GIVEN, type Style } from '../../display-list/table/item-table.js';
import type { DisplayItem, GroupItem } from '../display-item.js';
import { sameFields } from '../validate/same-value.js';
import { primitiveOf } from './resolve.js';

/**
 * The cache is cleared beyond this many styles. Existing items keep theirs, and later items get new
 * ones.
 */
const MAX_INTERNED = 4096;

/** A style with a longer string than this, or with a list or an object, is not shared. */
const MAX_INTERNED_LENGTH = 256;

const NO_ITEMS = Object.freeze([]);

/**
 * A node of the trie. The path to a style is the item's type, and then each field's name, followed
 * by its value if the field is part of the style.
 */
class Step {
  /**
   * Whether the field name that leads here is not part of the style, and so has no value in the
   * path.
   */
  skipsValue = false;
  style: Style | undefined;
  columns: Columns | undefined;
  /** Most nodes have only one child, which is stored without a Map. */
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

/**
 * Returns the cached style that matches an unchecked item, provided that the item's other fields
 * are obviously valid.
 */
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
  // Text that needs layout becomes a primitive with different columns. That depends on all the
  // item's fields, so it cannot be shared.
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

/**
 * Returns a style's fields as the caller gave them. The id, a group's items and the column fields
 * are meaningless.
 */
export function givenFields(style: Style): DisplayItem {
  return (style[GIVEN] ?? style) as DisplayItem;
}

export function sameStyle(a: Style, b: Style): boolean {
  return a === b || sameFields(givenFields(a), givenFields(b), columnsOf(a).names);
}

/**
 * The style that each item object without an id had when it was last checked. The caller may have
 * changed the object since.
 */
export const lastStyles = new WeakMap<object, Style>();

/**
 * Returns the style of a checked item, which is `previous` itself if nothing in the style differs.
 */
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
