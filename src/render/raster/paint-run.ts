/** Draws a run of leaves. */
import type { Picture } from '../../display-list/primitives.js';
import {
  multiply,
  inverseTransformPoint,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';
import type { Run } from '../plan.js';
import { leafKindOf } from './leaf-kind.js';
import { FAR } from './path-shapes.js';
import { RunBrush } from './run-brush.js';

export function paintRun(
  surface: CanvasSurface,
  { leaves, matrix, pixelRatio = 1 }: Run,
  pictures: ReadonlyMap<string, Picture>,
  opacity: number,
): void {
  const brushFor = (matrix: Matrix): RunBrush =>
    Object.assign(new RunBrush(surface, pictures, matrix), { pixelRatio });
  const far = Math.max(Math.abs(matrix[4]), Math.abs(matrix[5])) > FAR;
  // Items that are far from their origin are drawn from a new one, beside the surface.
  const origin =
    far && inverseTransformPoint(matrix, { x: surface.bounds.minX, y: surface.bounds.minY });
  const [x, y] = origin ? [Math.round(origin.x), Math.round(origin.y)] : [0, 0];
  const brush = brushFor(far ? multiply(matrix, translation(x, y)) : matrix);
  brush.context.globalAlpha = opacity;
  for (const given of leaves) {
    const kind = leafKindOf(given);
    const moved = far ? kind.columns.moved?.(given, -x, -y) : given;
    if (moved && kind.tidy && given.opacity === undefined) {
      kind.paint!(brush, moved);
      continue;
    }
    brush.saved(() => {
      const own = moved ? brush : brushFor(matrix);
      own.use().globalAlpha = opacity * (given.opacity ?? 1);
      kind.paint!(own, moved ?? given);
    });
  }
}
