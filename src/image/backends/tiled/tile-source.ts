/** What a pyramid knows of a picture that comes in tiles: its levels, and how to get one tile. */
import { boxOf, intersect, type Box } from '../../../geometry/box.js';
import type { Size } from '../../../geometry/size.js';

/**
 * The picture at one scale. Its size need not be whole: half of 101 pixels is 50.5, and the last of the level's
 * 51 pixels reaches past the picture's edge. So all levels line up exactly.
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
  /** The pixels of its level that it stands for. */
  readonly box: Box;
}

export interface Tile {
  /** A blank tile has none. Whoever gets a bitmap closes it. */
  readonly bitmap?: ImageBitmap | undefined;
  /** The pixels of its level that the bitmap spans, if that is more than the cell. */
  readonly bounds?: Box | undefined;
}

export interface TileRequest {
  readonly signal: AbortSignal;
  /** Shows a tile that is not finished, until the next. */
  readonly preview: (tile: Tile) => void;
}

/** A whole level, and any finer one, cannot be had. The message says why. */
export class LevelRefused extends Error {}

export interface TileSource {
  readonly size: Size;
  /** The levels, coarsest first. */
  readonly levels: readonly Level[];
  /** Its tiles are parts of one file, so they all fail for the same cause. */
  readonly oneFile?: boolean;
  /** Rejects with an `ImageError`, of which a transient one is tried again, or with `LevelRefused`. */
  loadTile(cell: Cell, request: TileRequest): Promise<Tile>;
  /** Hears whether any of the picture is in view. */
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

/** The power of two, 0 or less, at which a picture first fits one tile. */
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
