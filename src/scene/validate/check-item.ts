/** Checks one item's own fields. */
import type { DisplayItem } from '../display-item.js';
import * as is from './field-checks.js';
import { ITEM_SCHEMAS } from './schemas.js';

export const MAX_DEPTH = 256;
export const MAX_ITEMS = 5_000_000;

export function nameOf(value: unknown): string {
  const { type, id } = is.isRecord(value) ? value : { type: undefined, id: undefined };
  const kind = ITEM_SCHEMAS.has(type) ? `${type as string} item` : 'item';
  return `The ${kind}${id === undefined ? '' : ` ${is.show(id)}`}`;
}

/**
 * Returns a checked copy of an item, or throws a FieldProblem. A group's items are not checked.
 * `known` is an item that has been checked already, so a field with the same value there is not
 * checked or parsed again.
 */
export function checkItem(value: unknown, known?: DisplayItem): DisplayItem {
  if (!is.isRecord(value)) is.expected('an object', value);
  const schema = ITEM_SCHEMAS.get(value.type);
  if (!schema) {
    const types = [...ITEM_SCHEMAS.keys()].map(is.show).join(', ');
    throw is.problem('type', `must be one of ${types}, not ${is.show(value.type)}`);
  }
  const fields = is.checkFields(value, schema, known?.type === value.type ? known : undefined);
  schema.together?.(fields);
  if (fields.label !== undefined && fields.id === undefined)
    throw is.problem('label', 'needs an id, for its events to name');
  return fields as unknown as DisplayItem;
}
