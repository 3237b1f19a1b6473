/** Turns what a caller passed into frozen display items, or throws naming the item and the field. */
import type { DisplayItem, ItemId } from '../display-item.js';
import * as is from './field-checks.js';
import { checkTogether, ITEM_SCHEMAS } from './schemas.js';

export const MAX_DEPTH = 256;
export const MAX_ITEMS = 5_000_000;

/** Where the checked items will go. */
export interface Destination {
  /** How many groups will be around them. */
  readonly depth: number;
  /** How many items will be in the layer beside them. */
  readonly count: number;
  hasId(id: ItemId): boolean;
  /** What leads to their list, for errors, such as `root.children[2].`. */
  readonly path?: string;
}

/** A checked item that is no group, with the patch's fields. Its type and id must stay. It is not
 * frozen, since the next patch copies an object that is much more slowly. */
export function patchLeaf(item: DisplayItem, patch: unknown): DisplayItem {
  try {
    const fields = is.checkFields(patch, ITEM_SCHEMAS.get(item.type)!, item);
    checkTogether(fields);
    return fields as unknown as DisplayItem;
  } catch (error) {
    throw is.named(error, nameOf(item));
  }
}

/** The same for a patch that is just a valid `x` and `y`, as thousands are in an animation. */
export function movedBy(
  item: DisplayItem,
  patch: Record<string, unknown>,
): DisplayItem | undefined {
  let fields = 0;
  for (const field in patch) fields += field === 'x' || field === 'y' ? 1 : Infinity;
  if (fields !== 2 || !('x' in item)) return undefined;
  const { x, y } = patch as { x: number; y: number };
  if (!Number.isFinite(x) || !Number.isFinite(y)) return undefined;
  return x === item.x && y === item.y ? item : { ...item, x, y };
}

export function nameOf(value: unknown): string {
  const { type, id } = is.isRecord(value) ? value : { type: undefined, id: undefined };
  const kind = ITEM_SCHEMAS.has(type) ? `${type as string} item` : 'item';
  return `The ${kind}${id === undefined ? '' : ` ${is.show(id)}`}`;
}

export class ItemChecker {
  readonly #destination: Destination;
  readonly #ids = new Set<ItemId>();
  /** The indexes that lead to the item being checked. */
  readonly #path: number[] = [];
  /** The groups around it, as the caller passed them. */
  readonly #groups: unknown[] = [];
  #count: number;

  constructor(destination: Destination) {
    this.#destination = destination;
    this.#count = destination.count;
  }

  list(values: readonly unknown[]): readonly DisplayItem[] {
    this.#reserve(values.length);
    const items: DisplayItem[] = [];
    const level = this.#path.length;
    for (let index = 0; index < values.length; index++) {
      this.#path[level] = index;
      items.push(this.#item(values[index]));
    }
    this.#path.length = level;
    return Object.freeze(items);
  }

  one(value: unknown): DisplayItem {
    this.#reserve(1);
    return this.#item(value);
  }

  #reserve(count: number): void {
    this.#count += count;
    if (this.#count > MAX_ITEMS) throw new RangeError('A layer holds at most 5 million items');
  }

  #item(value: unknown): DisplayItem {
    let fields: Record<string, unknown>;
    try {
      fields = this.#fields(value);
    } catch (error) {
      throw is.named(error, this.#name(value));
    }
    if (fields.type === 'group') {
      if (this.#groups.includes(value)) throw new TypeError(`${this.#name(value)} contains itself`);
      if (this.#destination.depth + this.#groups.push(value) > MAX_DEPTH) {
        throw new RangeError(`Groups nest at most ${MAX_DEPTH} deep`);
      }
      fields.items = this.list(fields.items as unknown[]);
      this.#groups.pop();
    }
    return Object.freeze(fields) as unknown as DisplayItem;
  }

  #fields(value: unknown): Record<string, unknown> {
    if (!is.isRecord(value)) is.expected('an object', value);
    const schema = ITEM_SCHEMAS.get(value.type);
    if (!schema) {
      const types = [...ITEM_SCHEMAS.keys()].map(is.show).join(', ');
      throw is.problem('type', `must be one of ${types}, not ${is.show(value.type)}`);
    }
    const fields = is.checkFields(value, schema);
    checkTogether(fields);
    const id = fields.id as ItemId | undefined;
    if (id !== undefined) {
      const taken = this.#ids.size === this.#ids.add(id).size || this.#destination.hasId(id);
      if (taken && !this.#groups.includes(value))
        throw is.problem('id', 'is already in use in this layer');
    }
    return fields;
  }

  #name(value: unknown): string {
    const path = this.#path.map((index) => `items[${index}]`).join('.');
    return `${nameOf(value)}${path && ` at ${this.#destination.path ?? ''}${path}`}`;
  }
}
