import { grow, intersect, isEmpty, rectOf } from '../../geometry/box.js';
import { multiply } from '../../geometry/matrix.js';
import { lineGeometry } from '../line.js';
import type { LinePrimitive } from '../../display-list/primitives.js';
import { Brush } from '../../render/raster/brush.js';
import { traceBox } from '../../render/raster/trace.js';

/** A pattern that repeats within fewer device pixels than this is drawn as its average. */
const MIN_PITCH = 1;

/** Sets the context's dash pattern: dashes half of `pitch` long, or round dots `pitch` apart. */
export function setDashes({ context, density }: Brush, pitch: number, dotted: boolean): void {
  if (pitch * Math.max(density.x, density.y) < MIN_PITCH) {
    context.globalAlpha /= 2;
    return;
  }
  // Some engines draw no cap on a dash with no length.
  const dash = dotted ? pitch / 1000 : pitch / 2;
  context.lineCap = dotted ? 'round' : 'butt';
  context.setLineDash([dash, pitch - dash]);
}

/**
 * Paints a line. A canvas samples a filled path only a few times in each row, so a sliver can fall
 * between the samples. So, like SVG's hairlines, a line that is thinner than a pixel is drawn a
 * pixel wide and proportionally fainter.
 */
export function paintLine(outer: Brush, item: LinePrimitive): void {
  const { style = 'solid', color = '#000', thickness = 1, amplitude = thickness } = item;
  const line = lineGeometry(item);
  const brush = new Brush(outer.surface, outer.pictures, multiply(outer.matrix, line.matrix));
  const context = brush.use();
  const placed = brush.place(line.box);
  const { y, height } = rectOf(placed);
  const coverage = Math.min(1, height * brush.density.y);
  const box = grow(placed, 0, (height / coverage - height) / 2);
  const visible = intersect(box, brush.area);
  if (thickness === 0 || isEmpty(visible)) return;
  context.globalAlpha *= coverage;
  context.fillStyle = context.strokeStyle = color;
  context.beginPath();
  traceBox(context, visible);
  if (style === 'solid') return context.fill();

  const middle = y + height / 2;
  const wave = 4 * amplitude + 2 * thickness;
  const pitch = { dashed: 6 * thickness, dotted: 2 * thickness, wavy: wave }[style] * brush.scale.x;
  if (pitch * brush.density.x < MIN_PITCH || (coverage < 1 && style !== 'dashed')) {
    context.globalAlpha /= 2;
    return context.fill();
  }
  // Only the repeats in view are drawn, however long the line.
  const first = box.minX + Math.floor((visible.minX - box.minX) / pitch) * pitch;
  if (style === 'wavy') context.clip();
  context.beginPath();
  if (style === 'wavy') context.moveTo(first - pitch, middle);
  for (let x = style === 'wavy' ? first - pitch : first; x < visible.maxX + pitch; x += pitch) {
    if (style === 'wavy') {
      const swing = (height * amplitude) / (amplitude + thickness / 2);
      context.quadraticCurveTo(x + pitch / 4, middle - swing, x + pitch / 2, middle);
      context.quadraticCurveTo(x + pitch * 0.75, middle + swing, x + pitch, middle);
    } else if (style === 'dashed' && x < box.maxX) {
      const { minX, maxX } = brush.snap({ ...box, minX: x, maxX: x + pitch / 2 });
      traceBox(context, { ...box, minX, maxX: Math.min(box.maxX, maxX) });
    } else if (x + pitch / 2 <= box.maxX + 1e-6) {
      context.moveTo(x + pitch / 2, middle);
      context.ellipse(x + pitch / 4, middle, pitch / 4, height / 2, 0, 0, 2 * Math.PI);
    }
  }
  context.lineWidth = thickness * brush.scale.y;
  if (style === 'wavy') context.stroke();
  else context.fill();
}
