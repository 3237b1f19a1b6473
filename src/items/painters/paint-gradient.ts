import { intersect, isEmpty, rectOf, type Box, type Point } from '../../geometry/box.js';
import { invert, multiply, transformBox, type Matrix } from '../../geometry/matrix.js';
import { cornersOf } from '../../geometry/polygon.js';
import type { Size } from '../../geometry/size.js';
import { cssOf } from '../../display-list/color.js';
import type {
  ConicGradient,
  GradientPrimitive,
  LinearGradient,
  RadialGradient,
} from '../../display-list/primitives.js';
import type { ShapeGradient } from '../../display-list/shapes.js';
import type { Brush } from '../../render/raster/brush.js';
import type { Context } from '../../render/backends/canvas2d/canvas-pool.js';
import { lastColor, stopsBetween, type Stop } from './gradient-stops.js';
import { paintTiled } from './paint-tiled.js';
import { traceBox } from '../../render/raster/trace.js';

const RADIANS = Math.PI / 180;

/**
 * The most repeats of a radial gradient that are drawn. If the focus is on or outside the circle,
 * there would be infinitely many.
 */
const MAX_RINGS = 200;

/** The area that is being filled, in the gradient's own space. */
interface Field {
  readonly context: Context;
  readonly size: Size;
  readonly visible: Box;
  /** The number of device pixels per unit. */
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

function radial(
  gradient: RadialGradient & ShapeGradient,
  { context, size, visible, density }: Field,
): Fill {
  const { x, y } = centerOf(gradient, size);
  const farthest = (at: number, side: number): number =>
    Math.max(Math.abs(at), Math.abs(side - at));
  const given = gradient.size ?? [
    farthest(x, size.width) * Math.SQRT2,
    farthest(y, size.height) * Math.SQRT2,
  ];
  const [rx, ry] = typeof given === 'number' ? [given, given] : given;
  if (rx * ry === 0) return cssOf(lastColor(gradient));
  // The path is traced already, so this squashes only the gradient, in whose space the ellipse is a circle.
  context.transform(1, 0, 0, ry / rx, x, y);
  const { focus = [x, y], focusRadius: inner = 0 } = gradient;
  const [fx, fy, growth] = [focus[0] - x, ((focus[1] - y) * rx) / ry, rx - inner];
  const shown = transformBox([1, 0, 0, rx / ry, -x - fx, (-y * rx) / ry - fy], visible);
  const nearest = Math.hypot(
    Math.max(0, shown.minX, -shown.maxX),
    Math.max(0, shown.minY, -shown.maxY),
  );
  const furthest = Math.max(...cornersOf(shown).map((at) => Math.hypot(at.x, at.y)));
  // Per unit of offset, a circle's edge moves away from the focus by `growth`, plus or minus
  // `drift`, which is how far its centre moves.
  const drift = Math.hypot(fx, fy);
  const last = growth > drift ? (furthest - inner) / (growth - drift) : Infinity;
  const first =
    growth > drift
      ? Math.min(0, -inner / growth) + Math.max(0, nearest - inner) / (growth + drift)
      : -Infinity;
  const range =
    drift > 0 || growth <= 0
      ? ([Math.max(first, -MAX_RINGS), Math.min(last, Math.max(0, first) + MAX_RINGS)] as const)
      : ([first, last] as const);
  // No circle has a radius below 0.
  const limits = [
    growth > 0 ? -inner / growth : -Infinity,
    growth < 0 ? -inner / growth : Infinity,
  ] as const;
  const circleAt = (offset: number): [number, number, number] => [
    fx * (1 - offset),
    fy * (1 - offset),
    Math.max(0, inner + growth * offset),
  ];
  return fillWith(stopsBetween(gradient, range, limits, Math.max(rx, ry) * density), (start, end) =>
    context.createRadialGradient(...circleAt(start), ...circleAt(end)),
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

/**
 * Fills `box` with a gradient of `size`. `matrix` maps the gradient's space to the brush's units.
 */
export function fillGradient(
  brush: Brush,
  gradient: ShapeGradient,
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
