/** Works out which tiles of a mosaic a part of the screen needs. */
import type { ImageUse } from '../../display-list/item-kind.js';
import type { ImagePrimitive, Leaf } from '../../display-list/primitives.js';
import {
  boxOf,
  grow,
  intersect,
  isEmpty,
  rectOf,
  translate,
  type Box,
} from '../../geometry/box.js';
import { invert, scalesOf, transformBox, type Matrix } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import { placePicture } from '../../items/painters/place-picture.js';
import {
  fills,
  levelFor,
  overviewServes,
  pixelsOf,
  rescale,
  tilesIn,
  type Mosaic,
  type ScalablePicture,
} from '../../render/mosaic.js';
import type { PictureId, TileRange } from '../protocol.js';
import type { PixelStore } from '../textures/pixel-store.js';
import type { MosaicDependency } from '../tiles/tile-cache.js';
import type { PlanContext } from './context.js';
import type { Scope } from './scope.js';

/** With more repeats than this in one box of pixels, all of the picture is in view, or nearly. */
const MAX_REPEATS = 4;

/**
 * Returns the tiles needed for the part `seen` of a picture that is stretched over `whole`.
 * `matrix` maps the space of those boxes to pixels.
 */
export function rangeFor(mosaic: Mosaic, whole: Box, seen: Box, matrix: Matrix): TileRange {
  const { x, y, ...room } = rectOf(whole);
  const needed = inPixels(room, matrix);
  const level = levelFor(mosaic, needed);
  const size = mosaic.levels[level]!;
  // Resampling reads each pixel's neighbours, unless the level is shown at exactly its own size.
  const margin = Math.abs(size.width / needed.width - 1) < 1e-9 ? -1e-6 : 1;
  const area = grow(rescale(translate(seen, -x, -y), room, size), margin);
  return { level, area: intersect(area, pixelsOf(size)) };
}

export function inPixels({ width, height }: Size, matrix: Matrix): Size {
  const { x, y } = scalesOf(matrix);
  return { width: width * x, height: height * y };
}

/**
 * Returns a dependency on a range of a mosaic's tiles. It becomes outdated when the picture
 * changes, or when a tile arrives that was missing.
 */
export function dependencyOn(
  store: PixelStore,
  picture: PictureId,
  range: TileRange,
  bounds: Box,
): MosaicDependency {
  const { mosaic, pixelated } = store.shownBy(picture);
  const { levels, version } = mosaic!;
  const { level, area } = range;
  const newestKey = (from: Mosaic): number =>
    Math.max(-1, ...tilesIn(from, area, levels[level]!).map(({ key }) => key));
  const fresh = mosaic!.tiles.filter((tile) => tile.level === level && !tile.stale);
  const drawn = fills(fresh, area) ? Infinity : newestKey(mosaic!);
  const isOutdated = (): boolean => {
    const now = store.shownBy(picture);
    if (now.mosaic?.version !== version || now.pixelated !== pixelated) return true;
    return drawn < Infinity && newestKey(now.mosaic) > drawn;
  };
  return { picture, range, bounds, isOutdated };
}

/**
 * Returns the repeats of an item's picture that touch `seen`, or `undefined` if there are too many.
 */
function repeatsIn(item: ImagePrimitive, seen: Box): Box[] | undefined {
  const { tile } = item;
  if (!tile) return [boxOf(item)];
  const [pitchX, pitchY] = [tile.width + (tile.gapX ?? 0), tile.height + (tile.gapY ?? 0)];
  const boxes: Box[] = [];
  const start = (from: number, edge: number, pitch: number): number =>
    from + Math.floor((edge - from) / pitch) * pitch;
  for (let y = start(item.y, seen.minY, pitchY); y < seen.maxY; y += pitchY) {
    for (let x = start(item.x, seen.minX, pitchX); x < seen.maxX; x += pitchX)
      if (boxes.push(boxOf({ ...tile, x, y })) > MAX_REPEATS) return undefined;
  }
  return boxes;
}

/** The ranges that an item needs of one of its pictures, to draw the pixels `bounds`. */
function rangesOfItem(
  picture: ScalablePicture,
  leaf: Leaf,
  use: ImageUse,
  matrix: Matrix,
  bounds: Box,
): TileRange[] {
  const mosaic = picture.mosaic!;
  const part = (box: Box, whole: Box, seen: Box): TileRange[] => {
    const shown = intersect(intersect(box, whole), seen);
    const served = overviewServes(picture.bitmap, mosaic, inPixels(rectOf(whole), matrix));
    return served || isEmpty(shown) ? [] : [rangeFor(mosaic, whole, shown, matrix)];
  };
  if (leaf.type !== 'image') {
    // Only the text and border painters know where their pictures go, so request the whole picture.
    const whole = boxOf({ x: 0, y: 0, ...(use.size ?? mosaic.size) });
    return part(whole, whole, whole);
  }
  const seen = intersect(boxOf(leaf), transformBox(invert(matrix)!, bounds));
  const boxes = repeatsIn(leaf, seen);
  return (boxes ?? [boxOf({ x: 0, y: 0, ...leaf.tile! })]).flatMap((box) =>
    part(box, placePicture(box, picture, leaf).whole, boxes ? seen : box),
  );
}

export function noteTiles(
  { pictures, pixels }: PlanContext,
  leaf: Leaf,
  use: ImageUse,
  matrix: Matrix,
  bounds: Box,
  scope: Scope,
): void {
  for (const range of rangesOfItem(pictures.get(use.src)!, leaf, use, matrix, bounds))
    scope.dependencies.push(dependencyOn(pixels, use.src, range, bounds));
}
