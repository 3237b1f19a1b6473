/**
 * Helpers for lists of coordinates that change at their end, as a pen stroke or a live chart does.
 */
import type { Numbers } from '../display-list/shapes.js';
import type { Box } from '../geometry/box.js';

/** Converts to a typed array, since a frozen array is slow to read and to send to a worker. */
export const typed = (numbers: Numbers): Float32Array | Float64Array =>
  ArrayBuffer.isView(numbers) ? numbers : new Float64Array(numbers);

/** Returns the length of the two lists' common prefix, rounded down to whole points. */
export function sharedLength(a: Numbers, b: Numbers): number {
  const end = Math.min(a.length, b.length);
  let at = a === b ? end : 0;
  while (at < end && a[at] === b[at]) at++;
  return at & ~1;
}

export function boundsOfPoints(...lists: Numbers[]): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const list of lists) {
    for (let at = 0; at < list.length; at += 2) {
      const x = list[at]!;
      const y = list[at + 1]!;
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    }
  }
  return { minX, minY, maxX, maxY };
}

/** Whether two items are equal apart from `field` and the `measure` that is derived from it. */
export function sameButFor(field: string, a: object, b: object): boolean {
  const rest = (item: object): string => JSON.stringify({ ...item, [field]: 0, measure: 0 });
  return rest(a) === rest(b);
}
