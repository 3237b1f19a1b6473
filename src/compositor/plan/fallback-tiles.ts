/** Shows the tiles of one scale in place of those of another, for the moment. */
import { intersect, isEmpty, overlaps, roundOut, snap, type Box } from '../../geometry/box.js';
import { invert, isUpright, multiply, transformBox, type Matrix } from '../../geometry/matrix.js';
import { projectionOf } from '../../geometry/projection.js';
import type { Content, PlacedTexture } from '../../render/plan.js';
import type { Tile } from '../tiles/tile-cache.js';
import { cells, type TileGrid } from '../tiles/tile-grid.js';
import { boundsOfAll, carryDependencies } from './contents.js';
import type { Scope } from './scope.js';

/** A part of the screen, as a grid of another scale or rotation covers it. */
export class Fallback {
  readonly grid: TileGrid;
  readonly cells: readonly Box[];
  readonly #area: Box;
  readonly #toScreen: Matrix;
  readonly #source: Box;

  /** `matrix` leads to the screen from the picture, which lies within `bounds`. */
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

  /** Whether its cells are boxes on the screen too. */
  get upright(): boolean {
    return isUpright(this.#toScreen) && this.#toScreen[0] > 0 && this.#toScreen[3] > 0;
  }

  /** Neighbours are snapped to the same pixel edge, so they neither part nor overlap. */
  onScreen(box: Box): Box {
    return roundOut(snap(transformBox(this.#toScreen, box)));
  }

  /** Resamples tiles of the grid. They may reach beyond the area. */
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
