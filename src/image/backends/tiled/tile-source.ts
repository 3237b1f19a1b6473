/**
 * The `TileSource` interface, which gives a pyramid a picture's levels and loads one tile at a
 * time.
 */
import { boxOf, intersect, type Box } from '../../../geometry/box.js';
import type { Size } from '../../../geometry/size.js';

/**
 * The picture at one scale. Its size may be fractional, so that all levels line up exactly: half of
 * 101 pixels is 50.5, and the last of the level's 51 pixels extends past the picture's edge.
 */
export interface Level extends Size {
  readonly tileWidth: number;
  readonly tileHeight: number;
}

export interface Cell {
  /** An index into the source's levels. */
  readonly level: number;
  readonly column: number;
  readonly row: number;
  /** The area that the cell covers, in its level's pixels. */
  readonly box: Box;
}

export interface Tile {
  /** The pixels, which the receiver must close. A blank tile has no bitmap. */
  readonly bitmap?: ImageBitmap | undefined;
  /** The area that the bitmap covers, in its level's pixels, if that is larger than the cell. */
  readonly bounds?: Box | undefined;
}

export interface TileRequest {
  readonly signal: AbortSignal;
  /** Shows an unfinished version of the tile, until the next preview or the result replaces it. */
  readonly preview: (tile: Tile) => void;
}

/** Thrown when a whole level and all finer ones are unavailable. The message says why. */
export class LevelRefused extends Error {}

export interface TileSource {
  readonly size: Size;
  /** The levels, coarsest first. */
  readonly levels: readonly Level[];
  /** Whether the tiles are parts of one file, and so all fail for the same reason. */
  readonly oneFile?: boolean;
  /**
   * Loads one tile. Rejects with `LevelRefused`, or with an `ImageError`, which is retried if it is
   * transient.
   */
  loadTile(cell: Cell, request: TileRequest): Promise<Tile>;
  /** Called with whether any part of the picture is visible. */
  see?(seen: boolean): void;
  close?(): void;
}

/** A picture's level at `scale`, in square tiles. */
export function levelAt({ width, height }: Size, scale: number, tileSize: number): Level {
  return {
    width: width * scale,
    height: height * scale,
    tileWidth: tileSize,
    tileHeight: tileSize,
  };
}

/** The levels at each power of two from 2 ** `coarsest` to 2 ** `finest`. */
export function halvings(size: Size, coarsest: number, finest: number, tileSize: number): Level[] {
  return Array.from({ length: finest - coarsest + 1 }, (_, index) =>
    levelAt(size, 2 ** (coarsest + index), tileSize),
  );
}

/** Returns the largest exponent, 0 or less, at whose power of two the picture fits in one tile. */
export function oneTilePower({ width, height }: Size, tileSize: number): number {
  return Math.min(0, Math.floor(Math.log2(tileSize / Math.max(width, height))));
}

export function columnsOf({ width, tileWidth }: Level): number {
  return Math.ceil(width / tileWidth);
}

export function rowsOf({ height, tileHeight }: Level): number {
  return Math.ceil(height / tileHeight);
}

/** All of a level's pixels. */
export function wholeLevel({ width, height }: Level): Box {
  return { minX: 0, minY: 0, maxX: Math.ceil(width), maxY: Math.ceil(height) };
}

export function cellAt(levels: readonly Level[], level: number, column: number, row: number): Cell {
  const { tileWidth: width, tileHeight: height } = levels[level]!;
  const square = boxOf({ x: column * width, y: row * height, width, height });
  return { level, column, row, box: intersect(square, wholeLevel(levels[level]!)) };
}
