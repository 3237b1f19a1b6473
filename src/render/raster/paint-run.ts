/** Draws a run of leaves. Rectangles and labels come by the thousand, so they are drawn here. */
import { boxOf, intersect, isEmpty } from '../../geometry/box.js';
import { painters } from '../on-demand.js';
import { fillOf, pathOf, setStroke, strokeOf } from '../../display-list/paths.js';
import type { Run } from '../plan.js';
import type {
  PathPrimitive,
  Picture,
  RectPrimitive,
  TextPrimitive,
} from '../../display-list/primitives.js';
import { canvasFont, DEFAULT_FONT, lineMetrics, linesOf } from '../../display-list/text-layout.js';
import { Brush } from './brush.js';
import type { Context } from '../backends/canvas2d/canvas-pool.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';

/** Up to this size a shape is drawn whole, with no thought of what the surface shows. */
const SMALL = 4096;

function paintRect(brush: Brush, item: RectPrimitive): void {
  const { context, scale } = brush;
  const { radius } = item;
  if (!radius) {
    const box = intersect(brush.place(boxOf(item)), brush.area);
    if (!isEmpty(box))
      context.fillRect(box.minX, box.minY, box.maxX - box.minX, box.maxY - box.minY);
  } else if (
    typeof radius === 'number' &&
    scale.x === scale.y &&
    (item.width + item.height) * scale.x < SMALL
  ) {
    const { minX, minY, maxX, maxY } = brush.place(boxOf(item));
    context.beginPath();
    context.roundRect(minX, minY, maxX - minX, maxY - minY, radius * scale.x);
    context.fill();
  } else {
    brush.trace(brush.shape(boxOf(item), radius)).fill();
  }
}

export function paintText(context: Context, { x, y, text }: TextPrimitive, font: string): void {
  const { baseline, lineHeight } = lineMetrics(font);
  linesOf(text).forEach((line, index) => {
    context.fillText(line, x, y + baseline + index * lineHeight);
  });
}

function paintPath({ context, surface, matrix }: Brush, item: PathPrimitive): void {
  const [path, fill, stroke] = [pathOf(item.d), fillOf(item), strokeOf(item)];
  surface.setMatrix(matrix);
  if (fill) {
    context.fillStyle = fill;
    context.fill(path, item.fillRule);
  }
  if (!stroke) return;
  setStroke(context, item);
  context.strokeStyle = stroke;
  context.setLineDash(item.strokeDasharray ?? []);
  context.lineDashOffset = item.strokeDashoffset ?? 0;
  context.stroke(path);
}

export function paintRun(
  surface: CanvasSurface,
  { leaves, matrix }: Run,
  pictures: ReadonlyMap<string, Picture>,
  opacity: number,
): void {
  const brush = new Brush(surface, pictures, matrix);
  const context = brush.use();
  context.globalAlpha = opacity;
  context.textAlign = 'left';
  // Each assignment parses CSS, so a value is assigned only when it changes.
  let color: string | undefined;
  let font: string | undefined;
  let inBrushUnits = true;
  for (const leaf of leaves) {
    if (inBrushUnits === (leaf.type === 'text')) {
      inBrushUnits = !inBrushUnits;
      surface.setMatrix(inBrushUnits ? brush.base : matrix);
    }
    if (leaf.type !== 'rect' && leaf.type !== 'text') {
      brush.saved(() =>
        leaf.type === 'path' ? paintPath(brush, leaf) : painters.code!.paintOther(brush, leaf),
      );
      continue;
    }
    if (color !== (leaf.color ?? '#000')) context.fillStyle = color = leaf.color ?? '#000';
    if (leaf.type === 'rect') {
      paintRect(brush, leaf);
      continue;
    }
    if (font !== (leaf.font ?? DEFAULT_FONT))
      context.font = canvasFont((font = leaf.font ?? DEFAULT_FONT));
    paintText(context, leaf, font);
  }
}
