/**
 * Fills or strokes with a gradient or a pattern. A canvas applies the pen's transform to a
 * gradient, and resamples a pattern. So the shape is drawn on a separate surface as a mask, and the
 * paint is drawn under a matrix of its own.
 */
import type { Pair } from '../../display-list/primitives.js';
import type { PaintServer, ShapeGradient, ShapePattern } from '../../display-list/shapes.js';
import { intersect, isEmpty, rectOf, roundOut, type Box } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  isAxisAligned,
  multiply,
  scaling,
  transformBox,
  translation,
} from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import type { CanvasSurface } from '../../render/backends/canvas2d/canvas-surface.js';
import { Brush } from '../../render/raster/brush.js';
import { paintSpace, type Drawing } from '../shape-style.js';
import { fillGradient } from './paint-gradient.js';
import { paintImage } from './paint-image.js';
import { repeatTile, type TilePainter } from './paint-tiled.js';

/**
 * Rotated tiles are drawn one by one only if they have this many pixels, since the coverage of
 * slanted edges does not quite add up.
 */
const MIN_TURNED_PIXELS = 512 * 512;

/**
 * Returns a brush whose origin is at `x` and `y` of the paint's space. A canvas computes with
 * 32-bit floats, and a paint in the item's coordinates may lie far from their origin.
 */
function brushFrom({ surface, pictures, matrix }: Brush, x: number, y: number): Brush {
  const brush = new Brush(surface, pictures, multiply(matrix, translation(x, y)), false);
  brush.use();
  return brush;
}

function fillWithPattern(outer: Brush, pattern: ShapePattern, size: Size): void {
  const tile = pattern.tile ?? size;
  const before = (edge: number, pitch: number): number => Math.floor(edge / pitch) * pitch;
  const brush = brushFrom(
    outer,
    before(outer.area.minX, tile.width + (pattern.tile?.gapX ?? 0)),
    before(outer.area.minY, tile.height + (pattern.tile?.gapY ?? 0)),
  );
  // Two tiles that share a pixel each cover a part of it. Added up, they leave no seam.
  brush.context.globalCompositeOperation = 'lighter';
  const paint: TilePainter = (inner, box) => {
    const place = rectOf(transformBox(scaling(1 / inner.scale.x, 1 / inner.scale.y), box));
    paintImage(inner, { ...pattern, ...place, tile: undefined });
  };
  const minPixels = isAxisAligned(brush.matrix) ? undefined : MIN_TURNED_PIXELS;
  repeatTile(brush, { x: 0, y: 0 }, tile, { ...brush.area, minX: 0, minY: 0 }, paint, minPixels);
}

function fillWithGradient(outer: Brush, gradient: ShapeGradient, size: Size): void {
  const { from, to, center, focus } = gradient as Partial<
    Record<'from' | 'to' | 'center' | 'focus', Pair>
  >;
  const [x, y] = (to && from) ?? center ?? [0, 0];
  const moved = (point?: Pair): Pair | undefined => point && [point[0] - x, point[1] - y];
  const points = { from: moved(from), to: moved(to), center: moved(center), focus: moved(focus) };
  // A radial gradient with no size takes one from where its centre is in the box.
  const keeps = gradient.type === 'radial-gradient' && gradient.size === undefined;
  const brush = keeps ? brushFrom(outer, 0, 0) : brushFrom(outer, x, y);
  brush.context.globalCompositeOperation = 'source-in';
  fillGradient(brush, keeps ? gradient : { ...gradient, ...points }, size, IDENTITY, brush.area);
}

/** Runs `draw` on a new surface and returns that surface, which the caller must release. */
function drawnApart(surface: CanvasSurface, bounds: Box, draw: Drawing): CanvasSurface {
  const apart = surface.create(bounds);
  const { context } = apart;
  context.save();
  Object.assign(context, { globalAlpha: 1, fillStyle: '#000', strokeStyle: '#000' });
  draw(context, apart);
  context.restore();
  return apart;
}

export function paintThrough(
  brush: Brush,
  paint: PaintServer,
  box: Box,
  reach: Box,
  draw: Drawing,
): void {
  const { surface } = brush;
  const { matrix: own, size } = paintSpace(paint, box);
  const matrix = multiply(brush.matrix, own);
  const bounds = intersect(surface.bounds, roundOut(transformBox(brush.matrix, reach), 1));
  if (isEmpty(bounds) || !invert(matrix)) return;
  const painted = drawnApart(surface, bounds, (context, apart) => {
    const inner = new Brush(apart, brush.pictures, matrix, false);
    if (paint.type === 'image') {
      fillWithPattern(inner, paint, size);
      const mask = drawnApart(surface, bounds, draw);
      apart.drawSurface(mask, 1, 'destination-in');
      mask.release();
    } else {
      draw(context, apart);
      fillWithGradient(inner, paint, size);
    }
  });
  brush.saved(({ globalAlpha }) =>
    surface.drawSurface(painted, globalAlpha * (paint.opacity ?? 1), 'normal'),
  );
  painted.release();
}
