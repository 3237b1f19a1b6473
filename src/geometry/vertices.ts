/** Computes the positions and angles of a path's markers, by SVG's rules. */
import type { Point } from './box.js';
import type { PathSink, Trace } from './svg-path.js';

export interface Vertex extends Point {
  /** The angle in radians, halfway between the path's incoming and outgoing directions. */
  readonly angle: number;
}

interface Corner extends Point {
  before?: number | undefined;
  after?: number | undefined;
}

export function verticesOf(trace: Trace): Vertex[] {
  const corners: Corner[] = [];
  let [here, start]: [Corner, Corner] = [
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ];
  /**
   * Steps through a segment's control points and end. A step with no length keeps the last
   * direction.
   */
  const through = (...numbers: number[]): void => {
    for (let at = 0; at < numbers.length; at += 2) {
      const [x, y] = [numbers[at]!, numbers[at + 1]!];
      if (x === here.x && y === here.y) {
        here = { x, y, before: here.before };
        continue;
      }
      const before = Math.atan2(y - here.y, x - here.x);
      corners.at(-1)!.after ??= before;
      here = { x, y, before };
    }
  };
  const sink: PathSink = {
    moveTo: (x, y) => (start = here = { x, y }),
    lineTo: through,
    curveTo: through,
    close(): void {
      start.before = here.before;
      here.after = start.after;
    },
    vertex: () => corners.push(here),
  };
  trace(sink);
  return corners.map(({ x, y, before, after = before ?? 0 }) => {
    const turn = after - (before ?? after);
    return { x, y, angle: after - Math.atan2(Math.sin(turn), Math.cos(turn)) / 2 };
  });
}
