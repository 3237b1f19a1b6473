/**
 * Draws a mosaic. Resampling each tile separately would leave seams at the tiles' edges. So the
 * tiles that are needed are first copied side by side, pixel for pixel, and the result is resampled
 * once.
 */
import {
  boxOf,
  intersect,
  isEmpty,
  rectOf,
  roundOut,
  translate,
  type Box,
} from '../geometry/box.js';
import { sameSize, type Size } from '../geometry/size.js';
import type { Context } from './backends/canvas2d/canvas-pool.js';
import type { CanvasSurface } from './backends/canvas2d/canvas-surface.js';
import {
  fills,
  levelFor,
  overviewServes,
  pixelsOf,
  rescale,
  tilesIn,
  type Mosaic,
  type MosaicTile,
} from './mosaic.js';
import type { Brush } from './raster/brush.js';

/** The filter reads this many pixels beyond those that are drawn. */
const FILTER_REACH = 2;

interface Sources {
  readonly mosaic: Mosaic;
  readonly overview: ImageBitmap | undefined;
}

/**
 * Halves a level's size until it is at most twice the size needed, the limit for bilinear
 * filtering.
 */
function reduced(level: Size, needed: Size): Size {
  const reduce = (have: number, need: number): number =>
    have / 2 ** Math.max(0, Math.ceil(Math.log2(have / Math.max(1, need)) - 1.05));
  return { width: reduce(level.width, needed.width), height: reduce(level.height, needed.height) };
}

/** Replaces the box `to` of a surface with the box `from` of an image. */
function replace(
  surface: CanvasSurface,
  image: CanvasImageSource | undefined,
  from: Box,
  to: Box,
): void {
  if (isEmpty(from) || isEmpty(to)) return;
  const { context, bounds } = surface;
  const target = translate(to, -bounds.minX, -bounds.minY);
  const [source, { x, y, width, height }] = [rectOf(from), rectOf(target)];
  context.imageSmoothingQuality =
    source.width > width * 1.5 || source.height > height * 1.5 ? 'high' : 'low';
  context.clearRect(x, y, width, height);
  if (image) drawPart(context, image, from, target);
}

/** Where an area of a tile's level is in the tile's bitmap. */
function partOf({ bitmap, bounds }: MosaicTile, area: Box): Box {
  const inside = translate(area, -bounds.minX, -bounds.minY);
  return bitmap ? rescale(inside, rectOf(bounds), bitmap) : inside;
}

function drawPart(context: Context, image: CanvasImageSource, from: Box, to: Box): void {
  const [source, { x, y, width, height }] = [rectOf(from), rectOf(to)];
  context.drawImage(image, source.x, source.y, source.width, source.height, x, y, width, height);
}

function copyTile(surface: CanvasSurface, tile: MosaicTile, level: Size, grid: Size): void {
  const { bitmap, box } = tile;
  const from = partOf(tile, box);
  // Neighbours round to the same edge.
  const { minX, minY, maxX, maxY } = rescale(box, level, grid);
  const up = (edge: number): number => Math.ceil(edge - 1e-6);
  replace(surface, bitmap, from, {
    minX: up(minX),
    minY: up(minY),
    maxX: up(maxX),
    maxY: up(maxY),
  });
}

/** Repeats the picture's last column and row, or the filter would mix in what is beyond them. */
function extendEdges(surface: CanvasSurface, area: Box, grid: Size): void {
  const { context } = surface;
  const { width, height } = rectOf(area);
  const { maxX, maxY } = pixelsOf(grid);
  if (area.maxX === maxX)
    context.drawImage(context.canvas, width - 1, 0, 1, height, width, 0, 1, height);
  if (area.maxY === maxY)
    context.drawImage(context.canvas, 0, height - 1, width + 1, 1, 0, height, width + 1, 1);
}

/**
 * Assembles `area` of the picture at the size `grid`, from the tiles of `level`. Holes are filled
 * from finer tiles, or else coarser tiles, or else the overview. The caller releases the result.
 */
function compose(
  parent: CanvasSurface,
  sources: Sources,
  level: number,
  grid: Size,
  area: Box,
): CanvasSurface {
  const { mosaic, overview } = sources;
  const { levels } = mosaic;
  const surface = parent.create({ ...area, maxX: area.maxX + 1, maxY: area.maxY + 1 });
  const { context } = surface;
  context.save();
  Object.assign(context, { globalAlpha: 1, imageSmoothingEnabled: true });
  const tiles = tilesIn(mosaic, area, grid);
  const own = tiles.filter((tile) => tile.level === level);
  const wanted = intersect(rescale(area, grid, levels[level]!), pixelsOf(levels[level]!));
  if (!fills(own, wanted)) {
    const coarser = Math.max(-1, ...tiles.map((tile) => (tile.level < level ? tile.level : -1)));
    if (overview && !(coarser >= 0 && levels[coarser]!.width > overview.width))
      stretch(
        surface,
        overview,
        boxOf({ x: 0, y: 0, width: overview.width, height: overview.height }),
        overview,
        grid,
        area,
      );
    else if (coarser >= 0) {
      const size = reduced(levels[coarser]!, grid);
      const part = withReach(rescale(area, grid, size), size);
      const below = compose(parent, sources, coarser, size, part);
      stretch(surface, below.context.canvas, part, size, grid, area);
      below.release();
    }
    const finer = tiles.filter((tile) => tile.level > level).sort((a, b) => b.level - a.level);
    for (const tile of finer) copyTile(surface, tile, levels[tile.level]!, grid);
  }
  for (const tile of own) copyTile(surface, tile, levels[level]!, grid);
  extendEdges(surface, area, grid);
  context.restore();
  return surface;
}

/** Fills `area` of a surface from an image that holds the part `held` of the picture at `size`. */
function stretch(
  surface: CanvasSurface,
  image: CanvasImageSource,
  held: Box,
  size: Size,
  grid: Size,
  area: Box,
): void {
  const part = intersect(held, withReach(rescale(area, grid, size), size));
  const { x, y, width, height } = rectOf(part);
  const from = boxOf({ x: x - held.minX, y: y - held.minY, width, height });
  replace(surface, image, from, rescale(part, size, grid));
}

function withReach(area: Box, size: Size): Box {
  return intersect(roundOut(area, FILTER_REACH), pixelsOf(size));
}

/**
 * Stretches a picture over `whole`, and draws what falls in `shown`. Returns false, with nothing drawn, if
 * the overview is the best that there is.
 */
export function paintMosaic(
  brush: Brush,
  sources: Sources,
  whole: Box,
  shown: Box,
  pixelated: boolean,
): boolean {
  const { mosaic, overview } = sources;
  const { context, density } = brush;
  const { x, y, ...room } = rectOf(whole);
  const needed = { width: room.width * density.x, height: room.height * density.y };
  if (overviewServes(overview, mosaic, needed)) return false;
  const level = levelFor(mosaic, needed);
  const grid = reduced(mosaic.levels[level]!, needed);
  const toGrid = (box: Box): Box => rescale(translate(box, -x, -y), room, grid);
  const seen = toGrid(intersect(shown, brush.area));
  const area = withReach(seen, grid);
  const tiles = isEmpty(area) ? [] : tilesIn(mosaic, area, grid);
  if (!tiles.some((tile) => mosaic.levels[tile.level]!.width > (overview?.width ?? 0)))
    return false;

  context.imageSmoothingEnabled = !pixelated;
  context.imageSmoothingQuality = 'low';
  const own = tiles.filter((tile) => tile.level === level);
  if (brush.snaps && sameSize(mosaic.levels[level]!, room) && fills(own, seen)) {
    // At 100% nothing is resampled, so the tiles need not be joined first.
    for (const tile of own) {
      const part = intersect(tile.box, seen);
      if (tile.bitmap && !isEmpty(part))
        drawPart(context, tile.bitmap, partOf(tile, part), translate(part, x, y));
    }
    return true;
  }
  const surface = compose(brush.surface, sources, level, grid, area);
  const part = intersect(area, toGrid(shown));
  const [from, to] = [translate(part, -area.minX, -area.minY), rescale(part, grid, room)];
  drawPart(context, surface.context.canvas, from, translate(to, x, y));
  surface.release();
  return true;
}
