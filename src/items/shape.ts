/**
 * The behaviour that rectangles, ellipses, polylines and paths share. Each supplies only its path.
 */
import { mix, rgbaOf } from '../display-list/color.js';
import { spanOf, touches, type Figure } from '../display-list/figure.js';
import type { PathForms } from '../display-list/paths.js';
import type { Speck } from '../display-list/primitives.js';
import {
  fillOf,
  inViewUnits,
  strokeOf,
  type Markers,
  type ShapeStyle,
} from '../display-list/shapes.js';
import { areaOf, padded, translate, widen, type Box, type Point } from '../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  invert,
  multiply,
  withOffset,
  type Matrix,
} from '../geometry/matrix.js';
import type { PathMeasure } from '../geometry/path-measure.js';
import type { Brush } from '../render/raster/brush.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { placeFigure } from '../render/raster/path-shapes.js';
import { markerFigures, markerReach } from './markers.js';
import { painters } from './painters.js';
import {
  hasPaintServer,
  paintImages,
  paintOrderOf,
  periodOf,
  setStroke,
  strokeReach,
  withPaint,
} from './shape-style.js';

/** A dashed stroke longer than this many pixels is cut to the part in view before it is drawn. */
const MAX_WHOLE_DASHED = 10_000;

/** A stroke of almost no width, so that an unfilled line still has bounds and can be touched. */
const NO_WIDTH: ShapeStyle = { strokeWidth: Number.MIN_VALUE };

/** A path is measured from the item's `x` and `y`, if it has those. */
type Shape = ShapeStyle & Markers & Partial<Point>;

export interface ShapeGeometry<Item> {
  path(item: Item): PathForms;
  measure(item: Item): PathMeasure;
  /** Whether the stroke stays within half its width of the shape's box, whatever the line join. */
  readonly boxed?: boolean;
}

/** How far the stroke and the markers can be from the path, in the pen's units. */
const penMargin = (item: Shape): number => Math.max(strokeReach(item), markerReach(item));

/**
 * Widens a box of a shape's path to contain the stroke and markers, unless those are sized in the
 * view's pixels.
 */
export function aroundPath(item: Shape, box: Box, margin = penMargin(item)): Box {
  return inViewUnits(item) ? padded(box) : widen(box, margin);
}

/**
 * Returns the matrices from the item's space to the pen's, and back. Returns `undefined` for a pen
 * in the view's pixels if `toView` is missing or not invertible.
 */
export function penSpace(item: Shape, toView: Matrix | undefined): [Matrix, Matrix] | undefined {
  if (!inViewUnits(item)) return [IDENTITY, IDENTITY];
  const toPen = toView && withOffset(toView, 0, 0);
  const back = toPen && invert(toPen);
  return back && [toPen, back];
}

/** Paints a figure. `box` is the shape's bounding box, to which gradients and patterns refer. */
function paintFigure(brush: Brush, figure: Figure, box: Box, only?: 'fill' | 'stroke'): void {
  const { style, measure, matrix, stretch = IDENTITY } = figure;
  const [margin, period] = [strokeReach(style), periodOf(style)];
  const scale = period && greatestScale(multiply(brush.matrix, multiply(matrix, stretch)));
  const reach = hasPaintServer(style)
    ? spanOf(matrix, widen(spanOf(stretch, measure.bounds), margin))
    : box;
  const [fill, stroke] = [only !== 'stroke' && fillOf(style), only !== 'fill' && strokeOf(style)];
  if (fill) {
    withPaint(brush, fill, box, reach, (context, surface) =>
      context.fill(placeFigure(surface, brush.matrix, figure).fill(), style.fillRule),
    );
  }
  if (stroke) {
    withPaint(brush, stroke, box, reach, (context, surface) => {
      const inPart = measure.length * scale > MAX_WHOLE_DASHED;
      setStroke(context, style);
      context.stroke(placeFigure(surface, brush.matrix, figure, inPart).stroke(margin, period));
    });
  }
}

export function shapeKind<Item extends Shape>(
  geometry: ShapeGeometry<Item>,
): Omit<LeafKind<Item>, 'type' | 'columns'> {
  const placed = (item: Item, { bounds } = geometry.measure(item)): Box =>
    item.x === undefined ? bounds : translate(bounds, item.x, item.y!);

  /** Yields the shape itself, and then its markers. */
  function* figures(item: Item, toView: Matrix | undefined, area: Box): Generator<Figure> {
    const [path, measure, space] = [
      geometry.path(item),
      geometry.measure(item),
      penSpace(item, toView),
    ];
    const [toPen, back] = space ?? [IDENTITY, IDENTITY];
    const matrix = withOffset(back, item.x ?? 0, item.y ?? 0);
    const stretch = toPen === IDENTITY ? undefined : toPen;
    yield { path, measure, stretch, matrix, style: space ? item : { ...item, ...NO_WIDTH } };
    const reach = space ? markerReach(item) * greatestScale(back) : 0;
    if (reach > 0) yield* markerFigures(item, path, widen(area, reach), toPen, back);
  }

  function speck(item: Item, scale: Point): Speck | undefined {
    const [fill, stroke, measure] = [fillOf(item), strokeOf(item), geometry.measure(item)];
    const width = stroke ? (item.strokeWidth ?? 1) : 0;
    const box = widen(placed(item, measure), width / 2);
    if (!((box.maxX - box.minX) * scale.x < 1 && (box.maxY - box.minY) * scale.y < 1))
      return undefined;
    if (typeof fill === 'object' || typeof stroke === 'object') return undefined;
    if (inViewUnits(item) || markerReach(item) > 0) return undefined;
    const stroked = (measure.length * width) / (periodOf(item) > 0 ? 2 : 1);
    // Half of the stroke lies on the fill.
    const ink = stroked + (fill ? Math.max(0, measure.area - stroked / 2) : 0);
    const color = mix(rgbaOf(fill ?? '#0000'), rgbaOf(stroke ?? '#0000'), stroked / ink || 0);
    return { ...box, share: Math.min(1, ink / areaOf(box)), color };
  }

  const bounds = (item: Item): Box => {
    if (!geometry.boxed) return aroundPath(item, placed(item));
    return aroundPath(item, placed(item), strokeOf(item) ? (item.strokeWidth ?? 1) / 2 : 0);
  };

  return {
    bounds,
    figures,
    speck,
    viewReach: (item) => (inViewUnits(item) ? penMargin(item) : undefined),
    hits(item, point, toView): boolean {
      const area = { minX: point.x, minY: point.y, maxX: point.x, maxY: point.y };
      return [...figures(item, toView, area)].some((figure) => touches(figure, [point]));
    },
    overpaints: (item) => !!(fillOf(item) && strokeOf(item)) || markerReach(item) > 0,
    images: (item) => (hasPaintServer(item) ? paintImages(item, placed(item)) : []),
    code: painters,
    needsCode: hasPaintServer,
    paint(brush, item): void {
      const [own, ...markers] = figures(item, brush.toView, brush.surface.areaUnder(brush.matrix));
      const box = placed(item);
      for (const part of paintOrderOf(item)) {
        if (part !== 'markers') paintFigure(brush, own!, box, part);
        else for (const marker of markers) paintFigure(brush, marker, box);
      }
    },
  };
}
