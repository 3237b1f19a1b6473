import type { Box } from '../../geometry/box.js';
import { rgbaBytes, type Size } from '../../geometry/size.js';
import type { PartialRepaint, Texture } from '../../render/plan.js';
import type { Picture } from '../../display-list/primitives.js';
import type { PictureId, TileRange, VisibleRegion } from '../protocol.js';

/** An image that was planned. Its size is the device pixels that the whole picture needs. */
export interface ImageDependency extends Size {
  readonly src: string;
  readonly bounds: Box;
  /** The version of the picture that was drawn, if there was one. */
  readonly version: number | undefined;
  readonly bitmapWidth: number;
  /** That picture, or none, had fewer pixels than it needs. */
  readonly blurry: boolean;
}

/** A layer of pixels that was planned. */
export interface LayerDependency extends VisibleRegion {
  readonly layer: number;
  readonly bounds: Box;
}

/** A part of a picture that comes in tiles, which was planned. */
export interface MosaicDependency {
  readonly picture: PictureId;
  readonly bounds: Box;
  /** The tiles that it asks for. */
  readonly range?: TileRange | undefined;
  /** Whether the mosaic, as it is now, would give other pixels. */
  readonly isOutdated?: () => boolean;
}

/** Dependencies say what must be loaded for a picture. A tile keeps them for as long as it stands for it. */
export type TileDependency = ImageDependency | LayerDependency | MosaicDependency;

/** A tile never changes, so a layer and its clone can share it. */
export interface Tile {
  /** Its square of the grid, and the part of that which the texture covers. */
  readonly cell: Box;
  readonly bounds: Box;
  /** A part that hides all below it. */
  readonly opaque: Box;
  readonly texture: Texture;
  readonly partialRepaint: PartialRepaint | undefined;
  readonly dependencies: readonly TileDependency[];
  /** It has only items that are drawn straight onto it, so a part can be painted again by itself. */
  readonly repaintsInPart: boolean;
  /** Stamps round a little differently from a canvas, so it is painted again at rest. */
  readonly stamped: boolean;
  /** The grids that hold it. */
  readonly holders: Set<{ forget(tile: Tile, outdated: boolean): void }>;
}

/** All the tiles of a view, from least to most recently drawn. */
export class TileCache {
  bytes = 0;
  /** How many pictures have gone to the screen. An edit is new until the next one has. */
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

  /** Takes effect at the next `outdateByImages`, since thousands can come at once. */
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
