/**
 * Reads a Zoomify manifest. Tier 0 fits in one tile, and each tier is half of the next. Tiles are
 * numbered row by row through all the tiers, and each folder holds 256 of them:
 * `TileGroupN/tier-column-row.jpg`.
 */
import type { Size } from '../../../../geometry/size.js';
import { columnsOf, halvings, levelAt, oneTilePower, rowsOf, type Level } from '../tile-source.js';
import { MAX_TILE_SIZE, splitQuery, whole, type Fields, type TileLayout } from './layout.js';

const TILES_PER_GROUP = 256;

const countOf = (levels: readonly Level[]): number =>
  levels.reduce((sum, level) => sum + columnsOf(level) * rowsOf(level), 0);

function roundedDown(size: Size, tileSize: number): Level[] {
  const level = levelAt(size, 1, tileSize);
  if (countOf([level]) === 1) return [level];
  const half = (side: number): number => Math.max(1, Math.floor(side / 2));
  return [...roundedDown({ width: half(size.width), height: half(size.height) }, tileSize), level];
}

/** `properties` holds the attributes of the `IMAGE_PROPERTIES` element. */
export function readZoomify(properties: Fields, url: string): TileLayout {
  const size = {
    width: whole('WIDTH', properties.WIDTH),
    height: whole('HEIGHT', properties.HEIGHT),
  };
  const tileSize = whole('TILESIZE', properties.TILESIZE ?? 256, 1, MAX_TILE_SIZE);
  const [path, query] = splitQuery(url);
  // Some tools round a tier's size up, and others down. Where the two give different tiles,
  // NUMTILES shows which was used.
  const [up, down] = [
    halvings(size, oneTilePower(size, tileSize), 0, tileSize),
    roundedDown(size, tileSize),
  ];
  const count = Number(properties.NUMTILES);
  const levels = count === countOf(down) && count !== countOf(up) ? down : up;
  return {
    size,
    levels,
    urlsOf({ level, column, row }): string[] {
      const index = countOf(levels.slice(0, level)) + row * columnsOf(levels[level]!) + column;
      const name = `TileGroup${Math.floor(index / TILES_PER_GROUP)}/${level}-${column}-${row}`;
      // The manifest does not name the format.
      return ['jpg', 'png'].map((format) => `${new URL(name, path).href}.${format}${query}`);
    },
  };
}
