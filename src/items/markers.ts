/** Markers: small figures on the vertices of a path or a polyline. */
import type { Checks, FieldChecks } from '../display-list/field-checks.js';
import { pathFigure, type Figure } from '../display-list/figure.js';
import { boundsOfPath, type PathForms } from '../display-list/paths.js';
import type { Marker, Markers, MarkerShape, ShapeStyle } from '../display-list/shapes.js';
import { contains, type Box } from '../geometry/box.js';
import { multiply, scaling, withOffset, type Matrix } from '../geometry/matrix.js';
import { strokeReach } from './shape-style.js';

/** An arrow's tip is far enough past the vertex to cover the end of the line, whatever its cap. */
const NAMED: Record<Marker & string, MarkerShape> = {
  arrow: { d: 'M1.5 0L-3.5 2.5V-2.5Z' },
  circle: { d: 'M2 0A2 2 0 0 1-2 0A2 2 0 0 1 2 0Z' },
  square: { d: 'M-2-2H2V2H-2Z' },
};

export const markerShapeOf = (marker: Marker): MarkerShape =>
  typeof marker === 'string' ? NAMED[marker] : marker;

export function markerFields(is: FieldChecks): Checks {
  const ink = (value: unknown): unknown => (value === 'none' ? value : is.color(value));
  const automatic = is.oneOf(['auto', 'auto-start-reverse']);
  const orient = (value: unknown): unknown =>
    (typeof value === 'number' ? is.coordinate : automatic)(value);
  const own = is.record(
    { d: is.pathData },
    { fill: ink, stroke: ink, strokeWidth: is.length, orient },
  );
  const named = is.oneOf(Object.keys(NAMED));
  const marker = (value: unknown): unknown => (Object(value) === value ? own : named)(value);
  return { markerStart: marker, markerMid: marker, markerEnd: marker };
}

/** Returns how far the markers can extend from their vertices, or 0 if there are none. */
export function markerReach(item: Markers & ShapeStyle): number {
  let reach = 0;
  for (const marker of [item.markerStart, item.markerMid, item.markerEnd]) {
    if (!marker) continue;
    const shape = markerShapeOf(marker);
    const { minX, minY, maxX, maxY } = boundsOfPath(shape.d);
    const corner = Math.hypot(Math.max(0, -minX, maxX), Math.max(0, -minY, maxY));
    reach = Math.max(reach, corner + strokeReach(shape));
  }
  return reach * (item.strokeWidth ?? 1);
}

/**
 * Yields the markers on the vertices in `area`. `toPen` maps the item's space to the pen's, and
 * `back` is its inverse.
 */
export function* markerFigures(
  item: Markers & ShapeStyle,
  path: PathForms,
  area: Box,
  toPen: Matrix,
  back: Matrix,
): Generator<Figure> {
  const { strokeWidth: unit = 1, stroke = 'none' } = item;
  const vertices = path.vertices();
  for (const [index, vertex] of vertices.entries()) {
    if (!contains(area, vertex)) continue;
    const [first, last] = [index === 0, index === vertices.length - 1];
    const markers = [
      first && item.markerStart,
      !first && !last && item.markerMid,
      last && item.markerEnd,
    ];
    for (const [place, marker] of markers.entries()) {
      if (!marker) continue;
      const shape = markerShapeOf(marker);
      const { orient = 'auto-start-reverse', strokeWidth = 1 } = shape;
      const heading = vertex.angle + (place === 0 && orient !== 'auto' ? Math.PI : 0);
      const [dx, dy] = multiply(toPen, [Math.cos(heading), Math.sin(heading), 0, 0, 0, 0]);
      const angle = typeof orient === 'number' ? (orient * Math.PI) / 180 : Math.atan2(dy, dx);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const matrix = withOffset(multiply(back, [cos, sin, -sin, cos, 0, 0]), vertex.x, vertex.y);
      const fill = shape.fill ?? (stroke === 'none' ? '#000' : stroke);
      const style = { fill, stroke: shape.stroke, strokeWidth: strokeWidth * unit };
      yield { ...pathFigure(shape.d, style, matrix), stretch: scaling(unit) };
    }
  }
}
