/** SVG paths as a canvas takes them, for drawing and for hit testing alike. */
import type { Box } from '../geometry/box.js';
import { pathBounds } from '../geometry/svg-path.js';
import type { PathPrimitive } from './primitives.js';

/** In characters of path data. */
const MAX_REMEMBERED = 4_000_000;

const known = new Map<string, { readonly bounds: Box; path?: Path2D }>();
let remembered = 0;

function entryOf(data: string): { readonly bounds: Box; path?: Path2D } {
  let entry = known.get(data);
  if (!entry) {
    if ((remembered += data.length + 100) > MAX_REMEMBERED) {
      known.clear();
      remembered = data.length;
    }
    known.set(data, (entry = { bounds: pathBounds(data) }));
  }
  return entry;
}

export function boundsOfPath(data: string): Box {
  return entryOf(data).bounds;
}

export function pathOf(data: string): Path2D {
  return (entryOf(data).path ??= new Path2D(data));
}

export function fillOf({ fill = '#000' }: PathPrimitive): string | undefined {
  return fill === 'none' ? undefined : fill;
}

export function strokeOf({ stroke, strokeWidth }: PathPrimitive): string | undefined {
  return stroke === 'none' || strokeWidth === 0 ? undefined : stroke;
}

/** How far the stroke can be from the path. */
export function strokeReach(item: PathPrimitive): number {
  const { strokeWidth = 1, strokeLinejoin = 'miter', strokeMiterlimit = 4 } = item;
  if (!strokeOf(item)) return 0;
  return (
    (strokeWidth / 2) * Math.max(Math.SQRT2, strokeLinejoin === 'miter' ? strokeMiterlimit : 0)
  );
}

export function setStroke(context: CanvasPathDrawingStyles, item: PathPrimitive): void {
  context.lineWidth = item.strokeWidth ?? 1;
  context.lineCap = item.strokeLinecap ?? 'butt';
  context.lineJoin = item.strokeLinejoin ?? 'miter';
  context.miterLimit = item.strokeMiterlimit ?? 4;
}
