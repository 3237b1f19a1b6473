/** The levels of a picture, each half the size of the one before. */
import type { Rect } from '../../../geometry/box.js';
import { area, rgbaBytes, scaleSize, type Size } from '../../../geometry/size.js';
import type { Header } from '../../formats/header.js';
import { turned, UPRIGHT, uprightContext } from '../upright.js';
import type { Region } from './types.js';

const MOST_OVERVIEW_PIXELS = 2 ** 21;
/** The first pass over a JPEG gives one pixel for each block. */
const FINEST_OVERVIEW = 3;

/** Whether a file can be indexed, as far as its header tells. */
export const mayBeIndexed = ({ huffmanCoded, native }: Header): boolean =>
  !!huffmanCoded && !native;

export const levelSize = (size: Size, level: number): Size =>
  scaleSize(size, 2 ** -level, Math.ceil);

export function overviewLevelOf(size: Size): number {
  let level = FINEST_OVERVIEW;
  while (area(levelSize(size, level)) > MOST_OVERVIEW_PIXELS) level++;
  return level;
}

/** The first level that is a single pixel. Coarser ones are the same. */
export const lastLevelOf = ({ width, height }: Size): number =>
  Math.ceil(Math.log2(Math.max(width, height)));

/** Returns the bytes that a level and all the coarser levels take together. */
export function bytesFrom(size: Size, level: number): number {
  const own = rgbaBytes(levelSize(size, level));
  return level < lastLevelOf(size) ? own + bytesFrom(size, level + 1) : own;
}

/**
 * Maps a region to full-size pixels in the file's stored orientation. `stored` is the file's size
 * before rotation. At the edges, the result may extend past the picture.
 */
export function storedRect(region: Region, stored: Size, orientation: number): Rect {
  const scale = 2 ** region.level;
  const [a, b, c, d] = UPRIGHT[orientation - 1]!;
  const [x, y] = a ? [region.x, region.y] : [region.y, region.x];
  const { width, height } = turned(region, orientation);
  return {
    x: a + b < 0 ? stored.width - (x + width) * scale : x * scale,
    y: c + d < 0 ? stored.height - (y + height) * scale : y * scale,
    width: width * scale,
    height: height * scale,
  };
}

/**
 * Splits a length into its even part and its odd last pixel. Each result is a start and a length
 * before halving, and then the same two after halving.
 */
const halvesOf = (length: number): [number, number, number, number][] => [
  [0, length & ~1, 0, length >> 1],
  [length - 1, length & 1, length >> 1, length & 1],
];

/**
 * Returns the next coarser level. At exactly a half, interpolation gives the mean of four pixels.
 */
export function halve(source: ImageBitmap, colorSpace: PredefinedColorSpace): ImageBitmap {
  const context = uprightContext(levelSize(source, 1), colorSpace);
  for (const [x, width, toX, toWidth] of halvesOf(source.width))
    for (const [y, height, toY, toHeight] of halvesOf(source.height))
      if (width && height)
        context.drawImage(source, x, y, width, height, toX, toY, toWidth, toHeight);
  return context.canvas.transferToImageBitmap();
}
