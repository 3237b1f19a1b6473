/** Shows cached tiles of another scale or rotation until the right ones have been painted. */
import { intersect, isEmpty, overlaps, roundOut, snap, type Box } from '../../geometry/box.js';
import { invert, isUpright, multiply, transformBox, type Matrix } from '../../geometry/matrix.js';
import { projectionOf } from '../../geometry/projection.js';
import type { Content, PlacedTexture } from '../../render/plan.js';
import type { Tile } from '../tiles/tile-cache.js';
import { cells, type TileGrid } from '../tiles/tile-grid.js';
import { boundsOfAll, carryDependencies } from './contents.js';
import type { Scope } from './scope.js';

/** An area of the screen, and the cells that cover it in a grid of another scale or rotation. */
export class Fallback {
  readonly grid: TileGrid;
  readonly cells: readonly Box[];
  readonly #area: Box;
  readonly #toScreen: Matrix;
  readonly #source: Box;

  /**
   * `matrix` maps the picture's space to the screen, and `bounds` is the picture's bounding box.
   */
  constructor(grid: TileGrid, bounds: Box, matrix: Matrix, area: Box) {
    this.grid = grid;
    this.#area = area;
    this.#toScreen = multiply(matrix, invert(grid.raster)!);
    this.#source = intersect(
      roundOut(transformBox(invert(this.#toScreen)!, area), 1),
      grid.toRaster(bounds),
    );
    this.cells = [...cells(this.#source)];
  }

  get complete(): boolean {
    return this.cells.every((cell) => this.grid.get(cell) !== undefined);
  }

  /** Whether the grid is neither rotated nor mirrored relative to the screen. */
  get upright(): boolean {
    return isUpright(this.#toScreen) && this.#toScreen[0] > 0 && this.#toScreen[3] > 0;
  }

  /** Maps a box to the screen. Neighbours snap to the same pixel edge, with no gap or overlap. */
  onScreen(box: Box): Box {
    return roundOut(snap(transformBox(this.#toScreen, box)));
  }

  /** Plans the resampling of some of the grid's tiles. The result may extend beyond the area. */
  plan(tiles: readonly Tile[], scope: Scope): Content[] {
    const needed = tiles.flatMap(({ dependencies }) =>
      dependencies.filter(({ bounds }) => overlaps(bounds, this.#source)),
    );
    carryDependencies(needed, scope, this.#area);
    const textures = tiles.map(({ texture, bounds }): PlacedTexture => ({
      type: 'texture',
      texture,
      bounds,
    }));
    if (this.upright)
      return textures.map((placed) => ({ ...placed, bounds: this.onScreen(placed.bounds) }));
    const source = intersect(this.#source, boundsOfAll(textures));
    const bounds = intersect(this.#area, roundOut(transformBox(this.#toScreen, source)));
    if (isEmpty(bounds)) return [];
    const projection = projectionOf(this.#toScreen);
    return [{ type: 'warp', bounds, projection, source, contents: textures }];
  }
}

export function clippedTo(bounds: Box, contents: Content[]): Content[] {
  return contents.length === 0
    ? []
    : [{ type: 'stack', bounds, clips: [{ box: bounds }], contents }];
}
