/**
 * Puts the planes of a 3D context in order, cutting those that pass through each other. A plane's depth
 * is a linear function of the pixel, so every cut is a straight line on the screen.
 */
import { cut, excess, valueAt, type HalfPlane, type Polygon } from '../../geometry/polygon.js';
import { SAME_DEPTH } from '../../display-list/tree/spatial.js';

export interface Fragment<Plane> {
  readonly plane: Plane;
  /** The plane's depth at each pixel. A greater value is nearer. */
  readonly depth: HalfPlane;
  /** A polygon on the screen that encloses the fragment's visible part. */
  readonly outline: Polygon;
  /** The fragment is the part of its plane that lies in all of these half-planes. */
  readonly cuts: readonly HalfPlane[];
}

/** Splits planes that cross, and returns the fragments farthest first. */
export function splitPlanes<Plane>(fragments: readonly Fragment<Plane>[]): Fragment<Plane>[] {
  const sorted: Fragment<Plane>[] = [];
  // This stack holds lists that are still to be sorted, and single fragments that are in order.
  const waiting: (readonly Fragment<Plane>[] | Fragment<Plane>)[] = [fragments];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if ('plane' in next) {
      sorted.push(next);
      continue;
    }
    const splitter = next[0];
    if (!splitter) continue;
    const [behind, level, before]: [Fragment<Plane>[], Fragment<Plane>[], Fragment<Plane>[]] = [
      [],
      [splitter],
      [],
    ];
    for (const fragment of next.slice(1)) {
      const nearer = excess(fragment.depth, splitter.depth);
      const gaps = fragment.outline.map((point) => valueAt(nearer, point));
      const [inFront, inBack] = [Math.max(...gaps) > SAME_DEPTH, Math.min(...gaps) < -SAME_DEPTH];
      if (!inFront || !inBack) {
        (inFront ? before : inBack ? behind : level).push(fragment);
        continue;
      }
      const part = (side: HalfPlane): Fragment<Plane> => ({
        ...fragment,
        outline: cut(fragment.outline, side),
        cuts: [...fragment.cuts, side],
      });
      before.push(part(nearer));
      behind.push(part(excess(splitter.depth, fragment.depth)));
    }
    waiting.push(before, ...level.reverse(), behind);
  }
  return sorted;
}
