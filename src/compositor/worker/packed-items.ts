/**
 * Items as numbers, for the way to the worker. Cloning thousands of small objects is slow, and neighbours
 * differ in few fields. So each item is sent as its differences from the last one with the same fields.
 */
import type { Point } from '../../geometry/box.js';
import { TOP_LEVEL, type ItemChanges, type Primitive } from '../../display-list/updates.js';
import type { ItemTree } from '../../display-list/tree/item-tree.js';

type Fields = Record<string, unknown>;

export interface PackedItems extends Pick<ItemChanges, 'reset' | 'removed'> {
  /**
   * For each item: its key, parent and order, its model, and how many fields differ. For each of those:
   * the name's index and a number, or that index's complement and the value's index.
   */
  readonly numbers: Float64Array<ArrayBuffer>;
  /** The first item with each set of fields. */
  readonly models: readonly Fields[];
  /** All but the numbers. */
  readonly values: readonly unknown[];
}

interface Model {
  readonly index: number;
  readonly names: readonly string[];
  /** The last item's values. */
  readonly last: unknown[];
}

/** A scene has few sets of fields. Past this many, the rest are not searched. */
const MAX_MODELS = 32;

function hasFields(item: Fields, names: readonly string[]): boolean {
  let at = 0;
  for (const name in item) if (name !== names[at++]) return false;
  return at === names.length;
}

/** Packs the items from `start` to before `end`. What was reset or removed goes with the first. */
export function packItems(items: ItemChanges, start: number, end: number): PackedItems {
  const { keys, parents, orders, primitives } = items;
  const [numbers, models, known]: [number[], Fields[], Model[]] = [[], [], []];
  const values = new Map<unknown, number>();
  for (let index = start; index < end; index++) {
    const item = primitives[index] as unknown as Fields;
    const model = known.find(({ names }) => hasFields(item, names));
    const count =
      numbers.push(
        keys[index]!,
        parents[index]!,
        orders[index]!,
        model?.index ?? models.length,
        0,
      ) - 1;
    if (!model) {
      const first = {
        index: models.push(item) - 1,
        names: Object.keys(item),
        last: Object.values(item),
      };
      if (known.push(first) > MAX_MODELS) known.shift();
      continue;
    }
    let at = -1;
    for (const name in item) {
      const value = item[name];
      if (value === model.last[++at]) continue;
      model.last[at] = value;
      numbers[count]!++;
      if (typeof value === 'number') numbers.push(at, value);
      else numbers.push(~at, values.get(value) ?? values.set(value, values.size).size - 1);
    }
  }
  return {
    reset: start === 0 && items.reset,
    removed: start === 0 ? items.removed : [],
    numbers: new Float64Array(numbers),
    models,
    values: [...values.keys()],
  };
}

export function unpackItems({ reset, removed, numbers, models, values }: PackedItems): ItemChanges {
  const [keys, parents, orders]: [number[], number[], number[]] = [[], [], []];
  const primitives: Primitive[] = [];
  const [names, last] = [models.map(Object.keys), [...models]];
  for (let at = 0; at < numbers.length;) {
    keys.push(numbers[at++]!);
    parents.push(numbers[at++]!);
    orders.push(numbers[at++]!);
    const model = numbers[at++]!;
    const item = (last[model] = { ...last[model] });
    for (let count = numbers[at++]!; count > 0; count--) {
      const name = numbers[at++]!;
      const value = numbers[at++]!;
      item[names[model]![name < 0 ? ~name : name]!] = name < 0 ? values[value] : value;
    }
    primitives.push(item as unknown as Primitive);
  }
  return { reset, removed, keys, parents, orders, primitives };
}

/** For items that have only moved: each one's key, `x` and `y`. */
export interface PackedMoves {
  readonly numbers: Float64Array<ArrayBuffer>;
}

export function packMoves(
  { keys, primitives }: ItemChanges,
  start: number,
  end: number,
): PackedMoves {
  const numbers = new Float64Array((end - start) * 3);
  for (let index = start, at = 0; index < end; index++) {
    const { x, y } = primitives[index] as Point;
    numbers[at++] = keys[index]!;
    numbers[at++] = x;
    numbers[at++] = y;
  }
  return { numbers };
}

export function unpackMoves({ numbers }: PackedMoves, tree: ItemTree): ItemChanges {
  const [keys, parents, orders]: [number[], number[], number[]] = [[], [], []];
  const primitives: Primitive[] = [];
  for (let at = 0; at < numbers.length; at += 3) {
    const { key, parent, order, primitive } = tree.get(numbers[at]!)!;
    keys.push(key);
    parents.push(parent?.key ?? TOP_LEVEL);
    orders.push(order);
    primitives.push({ ...primitive, x: numbers[at + 1], y: numbers[at + 2] } as Primitive);
  }
  return { reset: false, removed: [], keys, parents, orders, primitives };
}
