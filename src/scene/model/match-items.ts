/** Finds which of a list's old items its new ones are, so that only the differences are painted. */
import type { DisplayItem } from '../display-item.js';

export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (a instanceof DOMMatrixReadOnly)
    return b instanceof DOMMatrixReadOnly && String(a) === String(b);
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const field in first) if (!sameValue(first[field], second[field])) return false;
  for (const field in second) if (!(field in first)) return false;
  return true;
}

/** For a group, what it holds does not count. */
export function sameFields(a: DisplayItem, b: DisplayItem): boolean {
  return a.type === 'group' ? sameValue({ ...a, items: 0 }, { ...b, items: 0 }) : sameValue(a, b);
}

/** The same question, asked only of the fields that `patch` has. */
export function differsIn(patch: object, a: DisplayItem, b: DisplayItem): boolean {
  for (const field in patch) {
    if (
      field !== 'items' &&
      !sameValue(a[field as keyof DisplayItem], b[field as keyof DisplayItem])
    )
      return true;
  }
  return false;
}

/** Items with an id are known by it, and the others by all that they say. */
function identity(item: DisplayItem): string {
  return item.id === undefined ? JSON.stringify(item) : `${item.type} ${typeof item.id} ${item.id}`;
}

/** For each new item, the index of the old one that it continues, or -1. */
export function matchItems(old: readonly DisplayItem[], next: readonly DisplayItem[]): number[] {
  const matches = next.map(() => -1);
  const same = (a: DisplayItem, b: DisplayItem): boolean =>
    a.id === undefined ? sameValue(a, b) : a.id === b.id && a.type === b.type;
  const taken = old.map(() => false);
  const pairUp = (to: number, from: number): void => {
    matches[to] = from;
    taken[from] = true;
  };
  // Most items stay where they were, counted from one end or the other.
  const shift = old.length - next.length;
  next.forEach((item, to) => {
    const from = [to, to + shift].find(
      (index) => old[index] && !taken[index] && same(old[index], item),
    );
    if (from !== undefined) pairUp(to, from);
  });
  const pairRestBy = (keyOf: (item: DisplayItem) => string | undefined): void => {
    if (!matches.includes(-1) || !taken.includes(false)) return;
    const free = new Map<string | undefined, number[]>();
    for (let from = old.length - 1; from >= 0; from--) {
      const key = taken[from] ? undefined : keyOf(old[from]!);
      if (free.has(key)) free.get(key)!.push(from);
      else if (key !== undefined) free.set(key, [from]);
    }
    next.forEach((item, to) => {
      const from = matches[to] === -1 ? free.get(keyOf(item))?.pop() : undefined;
      if (from !== undefined) pairUp(to, from);
    });
  };
  pairRestBy(identity);
  // A group that has changed inside may still have most of its items.
  pairRestBy(({ type, id }) => (type === 'group' && id === undefined ? type : undefined));
  return matches;
}

/** The indexes of a longest rising run, not all adjacent, among the numbers. NaN is never in it. */
export function longestRise(values: readonly number[]): Set<number> {
  /** For each length, where the run of that length with the least end ends. */
  const ends: number[] = [];
  const before: (number | undefined)[] = [];
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    let [low, high] = [0, ends.length];
    if (value > values[ends.at(-1)!]!) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]!]! < value) low = middle + 1;
      else high = middle;
    }
    before[index] = ends[low - 1];
    ends[low] = index;
  });
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = before[index]) run.add(index);
  return run;
}
