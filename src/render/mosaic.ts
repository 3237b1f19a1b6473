/**
 * A mosaic is what a compositor holds of a tiled picture: some tiles of some levels of its pyramid.
 * The planner reports which tiles it needs, and the painter draws the best that have loaded.
 */
import type { Picture } from '../display-list/primitives.js';
import { areaOf, intersect, overlaps, type Box } from '../geometry/box.js';
import type { Size } from '../geometry/size.js';

export interface MosaicTile {
  readonly level: number;
  /** The area that the tile is responsible for, in the pixels of its level. */
  readonly box: Box;
  /** The area that the tile's bitmap spans. This is larger than `box` if tiles overlap. */
  readonly bounds: Box;
  /** Whether the tile is out of date, and is shown only until its replacement arrives. */
  readonly stale: boolean;
  /** Identifies the tile's bitmap. A newer tile always has a greater key. */
  readonly key: number;
  /** A blank tile has no bitmap. */
  readonly bitmap?: ImageBitmap | undefined;
}

export interface Mosaic {
  /** The whole picture's size in the pixels of each level, coarsest first. It may be fractional. */
  readonly levels: readonly Size[];
  readonly size: Size;
  readonly tiles: readonly MosaicTile[];
  /** The version changes whenever the picture's content does. */
  readonly version: number;
}

/**
 * How an SVG picture fits a box of another aspect ratio: its `viewBox` and `preserveAspectRatio`.
 */
export interface ViewBox extends Size {
  readonly fit: 'contain' | 'cover';
  readonly position: readonly [number, number];
}

/** A picture that may be shown at any size. With a mosaic, its bitmap is only an overview. */
export interface ScalablePicture extends Picture {
  readonly mosaic?: Mosaic | undefined;
  readonly viewBox?: ViewBox | undefined;
}

/** Upscaling by this little is invisible, and avoids loading a level with four times the pixels. */
const TOLERANCE = 0.98;

/** Whether a picture of this size is sharp where it covers `needed` device pixels. */
export function isSharpAt({ width, height }: Size, needed: Size): boolean {
  return width >= needed.width * TOLERANCE && height >= needed.height * TOLERANCE;
}

/** The coarsest level that is sharp, or else the finest. */
export function levelFor({ levels }: Mosaic, needed: Size): number {
  const level = levels.findIndex((size) => isSharpAt(size, needed));
  return level < 0 ? levels.length - 1 : level;
}

/** Whether the overview is as good as any tile would be. */
export function overviewServes(overview: Size | undefined, mosaic: Mosaic, needed: Size): boolean {
  return (
    overview !== undefined &&
    (isSharpAt(overview, needed) || isSharpAt(overview, mosaic.levels.at(-1)!))
  );
}

/** Takes a box from the pixels of one size of a picture to those of another. */
export function rescale({ minX, minY, maxX, maxY }: Box, from: Size, to: Size): Box {
  const [x, y] = [to.width / from.width, to.height / from.height];
  return { minX: minX * x, minY: minY * y, maxX: maxX * x, maxY: maxY * y };
}

/** All the whole pixels of a level. */
export function pixelsOf({ width, height }: Size): Box {
  return { minX: 0, minY: 0, maxX: Math.ceil(width), maxY: Math.ceil(height) };
}

/** The tiles of any level that touch `area`, which is in the pixels of a picture of `size`. */
export function tilesIn({ levels, tiles }: Mosaic, area: Box, size: Size): MosaicTile[] {
  const areas = levels.map((level) => rescale(area, size, level));
  return tiles.filter(({ level, box }) => overlaps(box, areas[level]!));
}

/** Whether tiles of one level leave no hole in an area of that level. */
export function fills(tiles: readonly MosaicTile[], area: Box): boolean {
  const covered = tiles.reduce((sum, { box }) => sum + areaOf(intersect(box, area)), 0);
  return covered >= areaOf(area) * (1 - 1e-9);
}
