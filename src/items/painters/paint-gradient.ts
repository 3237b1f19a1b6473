import { intersect, isEmpty, rectOf, type Box, type Point } from '../../geometry/box.js';
import { invert, multiply, transformBox, type Matrix } from '../../geometry/matrix.js';
import { cornersOf } from '../../geometry/polygon.js';
import type { Size } from '../../geometry/size.js';
import { cssOf } from '../../display-list/color.js';
import type {
  ConicGradient,
  Gradient,
  GradientPrimitive,
  LinearGradient,
  RadialGradient,
} from '../../display-list/primitives.js';
import type { Brush } from '../../render/raster/brush.js';
import type { Context } from '../../render/backends/canvas2d/canvas-pool.js';
import { lastColor, stopsBetween, type Stop } from './gradient-stops.js';
import { paintTiled } from './paint-tiled.js';
import { traceBox } from '../../render/raster/trace.js';

const RADIANS = Math.PI / 180;

/** What is being filled, in the gradient's own space. */
interface Field {
  readonly context: Context;
  readonly size: Size;
  readonly visible: Box;
  /** Device pixels to a unit. */
  readonly density: number;
}

type Fill = CanvasGradient | string;

function fillWith(stops: Stop[], create: (start: number, end: number) => CanvasGradient): Fill {
  const [start, end] = [stops[0]!.offset, stops.at(-1)!.offset];
  if (start === end) return cssOf(stops[0]!.color);
  const fill = create(start, end);
  for (const { offset, color } of stops) {
    fill.addColorStop(Math.max(0, Math.min(1, (offset - start) / (end - start))), cssOf(color));
  }
  return fill;
}

function linear(gradient: LinearGradient, { context, size, visible, density }: Field): Fill {
  const angle = (gradient.angle ?? 180) * RADIANS;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const half = (Math.abs(size.width * sin) + Math.abs(size.height * cos)) / 2;
  const [x, y] = gradient.from ?? [size.width / 2 - sin * half, size.height / 2 + cos * half];
  const to = gradient.to ?? [size.width / 2 + sin * half, size.height / 2 - cos * half];
  const [dx, dy] = [to[0] - x, to[1] - y];
  const length = Math.hypot(dx, dy);
  if (length === 0) return cssOf(lastColor(gradient));
  const seen = cornersOf(visible).map((at) => ((at.x - x) * dx + (at.y - y) * dy) / length ** 2);
  const range = [Math.min(...seen), Math.max(...seen)] as const;
  return fillWith(
    stopsBetween(gradient, range, [-Infinity, Infinity], length * density),
    (start, end) =>
      context.createLinearGradient(x + dx * start, y + dy * start, x + dx * end, y + dy * end),
  );
}

function centerOf({ center }: RadialGradient | ConicGradient, { width, height }: Size): Point {
  return { x: center?.[0] ?? width / 2, y: center?.[1] ?? height / 2 };
}

function radial(gradient: RadialGradient, { context, size, visible, density }: Field): Fill {
  const { x, y } = centerOf(gradient, size);
  const farthest = (at: number, side: number): number =>
    Math.max(Math.abs(at), Math.abs(side - at));
  const given = gradient.size ?? [
    farthest(x, size.width) * Math.SQRT2,
    farthest(y, size.height) * Math.SQRT2,
  ];
  const [rx, ry] = typeof given === 'number' ? [given, given] : given;
  if (rx * ry === 0) return cssOf(lastColor(gradient));
  const range = [
    Math.hypot(
      Math.max(0, visible.minX - x, x - visible.maxX) / rx,
      Math.max(0, visible.minY - y, y - visible.maxY) / ry,
    ),
    Math.max(...cornersOf(visible).map((at) => Math.hypot((at.x - x) / rx, (at.y - y) / ry))),
  ] as const;
  // The path is traced already, so this squashes only the gradient.
  context.transform(1, 0, 0, ry / rx, x, y);
  return fillWith(
    stopsBetween(gradient, range, [0, Infinity], Math.max(rx, ry) * density),
    (start, end) => context.createRadialGradient(0, 0, rx * start, 0, 0, rx * end),
  );
}

function conic(gradient: ConicGradient, { context, size, density }: Field): Fill {
  const { x, y } = centerOf(gradient, size);
  const stops = stopsBetween(
    gradient,
    [0, 1],
    [0, 1],
    (size.width + size.height) * Math.PI * density,
  );
  const whole = [{ ...stops[0]!, offset: 0 }, ...stops, { ...stops.at(-1)!, offset: 1 }];
  const angle = (((((gradient.angle ?? 0) % 360) + 360) % 360) - 90) * RADIANS;
  return fillWith(whole, () => context.createConicGradient(angle, x, y));
}

/** Fills `box` with a gradient of `size`. `matrix` leads from its space to the brush's units. */
export function fillGradient(
  brush: Brush,
  gradient: Gradient,
  size: Size,
  matrix: Matrix,
  box: Box,
): void {
  const { context } = brush;
  const shown = intersect(box, brush.area);
  const inverse = invert(matrix);
  if (!inverse || isEmpty(shown)) return;
  context.beginPath();
  traceBox(context, shown);
  brush.surface.setMatrix(multiply(brush.base, matrix));
  const density = Math.max(matrix[0] * brush.density.x, matrix[3] * brush.density.y);
  const field = { context, size, visible: transformBox(inverse, shown), density };
  if (gradient.type === 'linear-gradient') context.fillStyle = linear(gradient, field);
  else if (gradient.type === 'radial-gradient') context.fillStyle = radial(gradient, field);
  else context.fillStyle = conic(gradient, field);
  context.fill();
  brush.use();
}

export function paintGradient(outer: Brush, item: GradientPrimitive): void {
  const size = item.tile ?? item;
  paintTiled(outer, item, (brush, box) => {
    const { x, y, width, height } = rectOf(box);
    fillGradient(brush, item, size, [width / size.width, 0, 0, height / size.height, x, y], box);
  });
}
