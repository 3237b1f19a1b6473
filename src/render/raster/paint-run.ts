/** Draws a run of leaves. */
import type { Picture } from '../../display-list/primitives.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';
import type { Run } from '../plan.js';
import { leafKindOf } from './leaf-kind.js';
import { RunBrush } from './run-brush.js';

export function paintRun(
  surface: CanvasSurface,
  { leaves, matrix }: Run,
  pictures: ReadonlyMap<string, Picture>,
  opacity: number,
): void {
  const brush = new RunBrush(surface, pictures, matrix);
  brush.context.globalAlpha = opacity;
  for (const leaf of leaves) {
    const kind = leafKindOf(leaf);
    if (kind.tidy) {
      kind.paint!(brush, leaf);
      continue;
    }
    brush.forShapes();
    brush.saved(() => kind.paint!(brush, leaf));
  }
}
