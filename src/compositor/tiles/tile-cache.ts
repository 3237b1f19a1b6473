/** A view's least-recently-used cache of tiles, and the dependencies that invalidate a tile. */
import type { Box } from '../../geometry/box.js';
import { rgbaBytes, type Size } from '../../geometry/size.js';
import type { PartialRepaint, Texture } from '../../render/plan.js';
import type { Picture } from '../../display-list/primitives.js';
import type { PictureId, TileRange, VisibleRegion } from '../protocol.js';

/** An image that a plan uses. The size is the device pixels that the whole image needs. */
export interface ImageDependency extends Size {
  readonly src: string;
  readonly bounds: Box;
  /** The version of the picture that was drawn, if there was one. */
  readonly version: number | undefined;
  readonly bitmapWidth: number;
  /** Whether the picture was missing, or had fewer pixels than were needed. */
  readonly blurry: boolean;
}

/** A layer of pixels that a plan uses. */
export interface LayerDependency extends VisibleRegion {
  readonly layer: number;
  readonly bounds: Box;
}

/** A part of a tiled picture that a plan uses. */
export interface MosaicDependency {
  readonly picture: PictureId;
  readonly bounds: Box;
  /** The mosaic's tiles that should be loaded. */
  readonly range?: TileRange | undefined;
  /** Whether the mosaic, as it is now, would give other pixels. */
  readonly isOutdated?: () => boolean;
}

/**
 * Something that must be loaded to draw a plan. A cached tile keeps those of the plan it came from.
 */
export type TileDependency = ImageDependency | LayerDependency | MosaicDependency;

/** A tile never changes, so a layer and its clone can share it. */
export interface Tile {
  /** The tile's square of the grid. */
  readonly cell: Box;
  /** The part of the cell that the texture covers. */
  readonly bounds: Box;
  /** A box in which the tile is fully opaque. */
  readonly opaque: Box;
  readonly texture: Texture;
  readonly partialRepaint: PartialRepaint | undefined;
  readonly dependencies: readonly TileDependency[];
  /** Whether all its items were drawn straight onto the tile, which allows a partial repaint. */
  readonly repaintsInPart: boolean;
  /**
   * Whether the tile was stamped. Stamps round differently from a canvas, so it is repainted at
   * rest.
   */
  readonly stamped: boolean;
  /** The grids that hold the tile. */
  readonly holders: Set<{ forget(tile: Tile, outdated: boolean): void }>;
}

/** All the tiles of a view, from least to most recently drawn. */
export class TileCache {
  bytes = 0;
  /**
   * How many frames have been presented. An edit counts as new until the next frame is presented.
   */
  presented = 0;
  readonly #tiles = new Set<Tile>();
  readonly #arrivals = new Map<string, Picture>();

  get size(): number {
    return this.#tiles.size;
  }

  /** Adds a tile, or marks it as just drawn. */
  touch(tile: Tile): void {
    if (!this.#tiles.delete(tile)) this.bytes += rgbaBytes(tile.texture);
    this.#tiles.add(tile);
  }

  drop(tile: Tile, outdated = false): void {
    this.#tiles.delete(tile);
    this.bytes -= rgbaBytes(tile.texture);
    tile.texture.close();
    for (const holder of tile.holders) holder.forget(tile, outdated);
  }

  trim(budget: number): void {
    for (const tile of this.#tiles) {
      if (this.bytes <= budget) return;
      this.drop(tile);
    }
  }

  /** Records a new bitmap for the next `outdateByImages`, since thousands can arrive at once. */
  imageArrived(src: string, picture: Picture): void {
    this.#arrivals.set(src, picture);
  }

  /** Drops the tiles that the new bitmaps would change or sharpen. */
  outdateByImages(): void {
    if (this.#arrivals.size === 0) return;
    const improves = (dependency: TileDependency): boolean => {
      if (!('src' in dependency)) return false;
      const picture = this.#arrivals.get(dependency.src);
      return (
        picture !== undefined &&
        (dependency.version !== picture.version ||
          (dependency.blurry && dependency.bitmapWidth < picture.bitmap.width))
      );
    };
    this.outdate(improves);
    this.#arrivals.clear();
  }

  outdate(isOutdated: (dependency: TileDependency) => boolean | undefined): void {
    for (const tile of this.#tiles) if (tile.dependencies.some(isOutdated)) this.drop(tile, true);
  }
}
