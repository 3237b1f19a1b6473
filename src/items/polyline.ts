/**
 * The `polyline` item. When points are appended, only the new segments are traced and repainted.
 */
import { PathForms } from '../display-list/paths.js';
import { fillOf, type Numbers, type PolylinePrimitive } from '../display-list/shapes.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import { measureTrace, type PathMeasure } from '../geometry/path-measure.js';
import { transformedSink, type PathSink } from '../geometry/svg-path.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { markerFields } from './markers.js';
import { hasPaintServer } from './shape-style.js';
import { aroundPath, shapeKind } from './shape.js';
import { boundsOfPoints, sameButFor, sharedLength, typed } from './tail.js';

interface Polyline extends PolylinePrimitive {
  readonly measure?: PathMeasure;
  memo?: object;
}

type Line = Pick<Polyline, 'points' | 'closed'>;

function trace({ points, closed }: Line, sink: PathSink, start = 0): void {
  for (let at = start; at < points.length; at += 2) {
    if (at === 0) sink.moveTo(points[0]!, points[1]!);
    else sink.lineTo(points[at]!, points[at + 1]!);
    sink.vertex?.();
  }
  if (!closed || points.length === 0) return;
  sink.lineTo(points[0]!, points[1]!);
  sink.close();
  sink.vertex?.();
}

class PolylineForms extends PathForms {
  #line: Line = { points: [] };

  trace(sink: PathSink): void {
    trace(this.#line, sink);
  }

  /**
   * There is no whole path. A tile is drawn only from the segments near it, so that its pixels do
   * not change as the line grows elsewhere.
   */
  whole(): undefined {}

  become({ points, closed }: Line): this {
    const old = this.#line;
    if (points === old.points && closed === old.closed) return this;
    this.#line = { points, closed };
    this.knownVertices = undefined;
    const { length } = old.points;
    if (old.closed || sharedLength(old.points, points) < length) this.lastOutline = undefined;
    const last = this.lastOutline;
    if (last) trace(this.#line, transformedSink(last.outline, last.matrix), length);
    return this;
  }
}

function formsOf(item: Polyline): PolylineForms {
  const forms = item.memo instanceof PolylineForms ? item.memo : (item.memo = new PolylineForms());
  return forms.become(item);
}

export const polyline: LeafKind<Polyline> = {
  ...shapeKind({ path: formsOf, measure: (item) => item.measure! }),
  type: 'polyline',
  columns: NO_COLUMNS,
  fields: (is) => ({
    required: { points: is.numbers(2) },
    optional: { closed: is.boolean, ...is.shapeStyle, ...markerFields(is) },
  }),
  resolve(item) {
    const line = { ...item, points: typed(item.points) };
    return { ...line, measure: measureTrace((sink) => trace(line, sink)) };
  },
  difference(old, item) {
    // A gradient or a pattern depends on the bounding box, which may have grown.
    if (hasPaintServer(item) || !sameButFor('points', old, item)) return undefined;
    const start = Math.max(0, sharedLength(old.points, item.points) - 2);
    // A fill or a closing line leads from the last point back to the first.
    const first: Numbers = item.closed || fillOf(item) ? item.points.slice(0, 2) : [];
    const tails = [old.points.slice(start), item.points.slice(start)];
    return aroundPath(item, boundsOfPoints(first, ...tails));
  },
};
