import type { Box } from '../geometry/box.js';
import { rgbaBytes } from '../geometry/size.js';
import type { Picture } from '../render/primitives.js';
import type { Texture } from '../render/renderer.js';
import type { ImagePlacement } from './tile-contents.js';

export interface PaintedImage extends ImagePlacement {
  /** The bitmap that was painted, or none, had fewer pixels than the item covers. */
  readonly blurry: boolean;
  readonly bitmapWidth: number;
  readonly version: number | undefined;
}

export interface Tile {
  /** Its square of the grid, and the part of that which the texture covers. */
  readonly cell: Box;
  readonly bounds: Box;
  readonly texture: Texture;
  readonly images: readonly PaintedImage[];
  /** Takes it out of its grid. */
  readonly unlink: () => void;
}

/** All the tiles of a view, from least to most recently drawn. */
export class TileCache {
  bytes = 0;
  readonly #tiles = new Set<Tile>();

  get size(): number {
    return this.#tiles.size;
  }

  /** Adds a tile, or marks it as just drawn. */
  touch(tile: Tile): void {
    if (!this.#tiles.delete(tile)) this.bytes += rgbaBytes(tile.texture);
    this.#tiles.add(tile);
  }

  drop(tile: Tile): void {
    this.#tiles.delete(tile);
    this.bytes -= rgbaBytes(tile.texture);
    tile.texture.close();
    tile.unlink();
  }

  trim(budget: number): void {
    for (const tile of this.#tiles) {
      if (this.bytes <= budget) return;
      this.drop(tile);
    }
  }

  /** Drops the tiles that a new bitmap for `src` would change or sharpen. */
  imageArrived(src: string, { bitmap, version }: Picture): void {
    const improves = (image: PaintedImage): boolean =>
      image.src === src &&
      (image.version !== version || (image.blurry && image.bitmapWidth < bitmap.width));
    for (const tile of this.#tiles) if (tile.images.some(improves)) this.drop(tile);
  }
}
