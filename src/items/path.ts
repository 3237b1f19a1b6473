import { boundsOfPath, pathOf } from '../display-list/paths.js';
import type { PathPrimitive } from '../display-list/primitives.js';
import { ruler } from '../display-list/ruler.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import { widen } from '../geometry/box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';

const MAX_DASHES = 1024;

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

export const path: LeafKind<PathPrimitive> = {
  type: 'path',
  fields(is) {
    const paint = (value: unknown): unknown => (value === 'none' ? value : is.color(value));
    return {
      required: { d: is.pathData },
      optional: {
        fill: paint,
        fillRule: is.oneOf(['nonzero', 'evenodd']),
        stroke: paint,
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
  columns: NO_COLUMNS,
  bounds: (item) => widen(boundsOfPath(item.d), strokeReach(item)),
  // The gaps of a dashed stroke count as stroke, or it would be hard to catch.
  hits(item, { x, y }) {
    const [context, shape] = [ruler(), pathOf(item.d)];
    if (fillOf(item) && context.isPointInPath(shape, x, y, item.fillRule)) return true;
    setStroke(context, item);
    return strokeOf(item) !== undefined && context.isPointInStroke(shape, x, y);
  },
  overpaints: (item) => !!(fillOf(item) && strokeOf(item)),
  paint({ context, surface, matrix }, item) {
    const [shape, fill, stroke] = [pathOf(item.d), fillOf(item), strokeOf(item)];
    surface.setMatrix(matrix);
    if (fill) {
      context.fillStyle = fill;
      context.fill(shape, item.fillRule);
    }
    if (!stroke) return;
    setStroke(context, item);
    context.strokeStyle = stroke;
    context.setLineDash(item.strokeDasharray ?? []);
    context.lineDashOffset = item.strokeDashoffset ?? 0;
    context.stroke(shape);
  },
};
