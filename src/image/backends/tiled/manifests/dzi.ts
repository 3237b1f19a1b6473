/**
 * Reads a Deep Zoom (DZI) manifest. Level 0 is one pixel, and each level is half of the next,
 * rounded up. A tile extends `Overlap` pixels into each neighbour. The tiles of `name.dzi` are
 * `name_files/level/column_row.format`.
 */
import { grow, intersect } from '../../../../geometry/box.js';
import { halvings, oneTilePower, wholeLevel } from '../tile-source.js';
import {
  extension,
  fields,
  folder,
  MAX_TILE_SIZE,
  splitQuery,
  whole,
  type Fields,
  type TileLayout,
} from './layout.js';

/** `image` holds the attributes of the `Image` element, with those of its child as `Size`. */
export function readDzi(image: Fields, url: string): TileLayout {
  const stated = fields('Image.Size', image.Size);
  const size = {
    width: whole('Image.Size.Width', stated.Width),
    height: whole('Image.Size.Height', stated.Height),
  };
  const tileSize = whole('Image.TileSize', image.TileSize, 1, MAX_TILE_SIZE);
  const overlap = whole('Image.Overlap', image.Overlap ?? 0, 0, tileSize);
  const format = extension('Image.Format', image.Format);
  const [path, query] = image.Url ? ['', ''] : splitQuery(url);
  const files = image.Url
    ? folder('Image.Url', image.Url, url)
    : `${path.replace(/\.[^./]*$/, '')}_files/`;
  // Some tools write no level that is smaller than one tile.
  const coarsest = oneTilePower(size, tileSize);
  const levels = halvings(size, coarsest, 0, tileSize);
  const first = Math.ceil(Math.log2(Math.max(size.width, size.height))) + coarsest;
  return {
    size,
    levels,
    urlsOf: ({ level, column, row }) => [
      `${files}${first + level}/${column}_${row}.${format}${query}`,
    ],
    boundsOf: ({ level, box }) => intersect(grow(box, overlap), wholeLevel(levels[level]!)),
  };
}
