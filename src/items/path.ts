import { mix, rgbaOf } from '../display-list/color.js';
import { PathData, pathDataOf } from '../display-list/paths.js';
import type { PathPrimitive, Speck } from '../display-list/primitives.js';
import { ruler } from '../display-list/ruler.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import { areaOf, widen, type Point } from '../geometry/box.js';
import { scalesOf } from '../geometry/matrix.js';
import type { PathMeasure } from '../geometry/path-measure.js';
import type { Brush } from '../render/raster/brush.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { isFar, placePath, shapesAt, wholeShapes } from '../render/raster/path-shapes.js';

const MAX_DASHES = 1024;

/** Past these a canvas is given only the part that matters: characters of data, and pixels of a dashed stroke. */
const MAX_WHOLE_HIT = 2000;
const MAX_WHOLE_DASHED = 10_000;

interface Path extends PathPrimitive {
  /** The page measures an item's path once, and the compositor does not parse it until it shows. */
  readonly measure?: PathMeasure;
  memo?: object;
}

function dataOf(item: Path): PathData {
  const { memo, d } = item;
  if (!(memo instanceof PathData && memo.text === d)) return (item.memo = pathDataOf(d));
  // An equal string may be another copy, which would be compared in full each time.
  memo.text = d;
  return memo;
}

const measureOf = (item: Path): PathMeasure => item.measure ?? pathDataOf(item.d).measure();

function fillOf({ fill = '#000' }: PathPrimitive): string | undefined {
  return fill === 'none' ? undefined : fill;
}

function strokeOf({ stroke, strokeWidth }: PathPrimitive): string | undefined {
  return stroke === 'none' || strokeWidth === 0 ? undefined : stroke;
}

/** How far the stroke can be from the path. */
function strokeReach(item: PathPrimitive): number {
  const { strokeWidth = 1, strokeLinejoin = 'miter', strokeMiterlimit = 4 } = item;
  if (!strokeOf(item)) return 0;
  return (
    (strokeWidth / 2) * Math.max(Math.SQRT2, strokeLinejoin === 'miter' ? strokeMiterlimit : 0)
  );
}

function setStroke(context: CanvasPathDrawingStyles, item: PathPrimitive): void {
  context.lineWidth = item.strokeWidth ?? 1;
  context.lineCap = item.strokeLinecap ?? 'butt';
  context.lineJoin = item.strokeLinejoin ?? 'miter';
  context.miterLimit = item.strokeMiterlimit ?? 4;
}

/** A pattern with an odd number of lengths runs twice before it repeats. */
function periodOf({ strokeDasharray: dashes = [] }: Path): number {
  return dashes.reduce((sum, length) => sum + length, 0) * (1 + (dashes.length % 2));
}

/** The gaps of a dashed stroke count as stroke, or it would be hard to catch. */
function hits(item: Path, point: Point): boolean {
  const [data, { bounds, length }] = [dataOf(item), measureOf(item)];
  const inPart = item.d.length > MAX_WHOLE_HIT || isFar(bounds, 1);
  const shapes = inPart ? shapesAt(data, point, length) : wholeShapes(data);
  const [context, x, y] = [ruler(), point.x - shapes.origin.x, point.y - shapes.origin.y];
  if (fillOf(item) && context.isPointInPath(shapes.fill(), x, y, item.fillRule)) return true;
  if (!strokeOf(item)) return false;
  setStroke(context, item);
  return context.isPointInStroke(shapes.stroke(strokeReach(item), 0), x, y);
}

function paint({ context, surface, matrix }: Brush, item: Path): void {
  const [fill, stroke, { bounds, length }] = [fillOf(item), strokeOf(item), measureOf(item)];
  const { x, y } = scalesOf(matrix);
  const period = stroke ? periodOf(item) : 0;
  const inPart = period > 0 && length * Math.max(x, y) > MAX_WHOLE_DASHED;
  const shapes = placePath(surface, matrix, dataOf(item), bounds, inPart);
  if (fill) {
    context.fillStyle = fill;
    context.fill(shapes.fill(), item.fillRule);
  }
  if (!stroke) return;
  setStroke(context, item);
  context.strokeStyle = stroke;
  context.setLineDash(item.strokeDasharray ?? []);
  context.lineDashOffset = (item.strokeDashoffset ?? 0) % period || 0;
  context.stroke(shapes.stroke(strokeReach(item), period));
}

function speck(item: Path, scale: Point): Speck | undefined {
  const [fill, stroke, { bounds, area, length }] = [fillOf(item), strokeOf(item), measureOf(item)];
  const width = stroke ? (item.strokeWidth ?? 1) : 0;
  const box = widen(bounds, width / 2);
  if (!((box.maxX - box.minX) * scale.x < 1 && (box.maxY - box.minY) * scale.y < 1))
    return undefined;
  const stroked = (length * width) / (periodOf(item) > 0 ? 2 : 1);
  // Half of the stroke lies on the fill.
  const ink = stroked + (fill ? Math.max(0, area - stroked / 2) : 0);
  const color = mix(rgbaOf(fill ?? '#0000'), rgbaOf(stroke ?? '#0000'), stroked / ink || 0);
  return { ...box, share: Math.min(1, ink / areaOf(box)), color };
}

export const path: LeafKind<Path> = {
  type: 'path',
  fields(is) {
    const ink = (value: unknown): unknown => (value === 'none' ? value : is.color(value));
    return {
      required: { d: is.pathData },
      optional: {
        fill: ink,
        fillRule: is.oneOf(['nonzero', 'evenodd']),
        stroke: ink,
        strokeWidth: is.length,
        strokeLinecap: is.oneOf(['butt', 'round', 'square']),
        strokeLinejoin: is.oneOf(['miter', 'round', 'bevel']),
        strokeMiterlimit: (value) =>
          is.coordinate(value) >= 1 ? value : is.expected('1 or more', value),
        strokeDasharray: is.listOf(is.length, 0, MAX_DASHES),
        strokeDashoffset: is.coordinate,
      },
    };
  },
  resolve: (item, previous) => ({
    ...item,
    measure: measureOf(previous?.d === item.d ? previous : item),
  }),
  columns: NO_COLUMNS,
  bounds: (item) => widen(measureOf(item).bounds, strokeReach(item)),
  hits,
  overpaints: (item) => !!(fillOf(item) && strokeOf(item)),
  speck,
  paint,
};
