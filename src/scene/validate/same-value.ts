import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';

/** Deep equality of plain data. `checked` must hold no cycle, and `other` may be anything. */
export function sameValue(checked: unknown, other: unknown): boolean {
  if (checked === other) return true;
  if (typeof checked !== 'object' || typeof other !== 'object' || !checked || !other) return false;
  if (Array.isArray(checked)) {
    return (
      Array.isArray(other) &&
      other.length === checked.length &&
      checked.every((each, at) => sameValue(each, other[at]))
    );
  }
  if (ArrayBuffer.isView(checked)) {
    const [mine, theirs] = [checked, other] as [Float64Array, Float64Array];
    const alike = theirs.constructor === mine.constructor && theirs.length === mine.length;
    return alike && mine.every((each, at) => each === theirs[at]);
  }
  if (!IS_SIMULATED_DOM && checked instanceof DOMMatrixReadOnly) {
    const theirs = other instanceof DOMMatrixReadOnly && other.toFloat64Array();
    return theirs && checked.toFloat64Array().every((each, at) => each === theirs[at]);
  }
  // A Blob is only ever the same as itself.
  const plain = Object.getPrototypeOf(checked) === Object.prototype;
  return plain && !Array.isArray(other) && sameFields(checked, other);
}

/** Whether two objects have deeply equal fields, apart from those that are `ignored`. */
export function sameFields(a: object, b: object, ignored: readonly string[] = []): boolean {
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const field in first)
    if (!sameValue(first[field], second[field]) && !ignored.includes(field)) return false;
  for (const field in second) if (!(field in first)) return false;
  return true;
}
