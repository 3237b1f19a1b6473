/**
 * Reads a `{z}/{x}/{y}` URL template, as maps use. Zoom 0 is one tile, and each zoom doubles the
 * size. `{-y}` counts rows from the bottom. There is no manifest, so the options are given in the
 * URL's fragment: `#width=…&height=…`.
 */
import { boxOf, rectOf } from '../../../../geometry/box.js';
import { halvings, oneTilePower, rowsOf } from '../tile-source.js';
import {
  BadManifest,
  MAX_SIDE,
  MAX_TILE_SIZE,
  refusing,
  whole,
  type TileLayout,
} from './layout.js';

const OPTIONS = ['width', 'height', 'tileSize', 'minZoom', 'maxZoom'];
const DEFAULT_MAX_ZOOM = 18;

function layoutOf(url: string): TileLayout {
  const [, template, fragment] = /^([^#]*)#?(.*)$/s.exec(url)!;
  const given: Record<string, string | undefined> = Object.fromEntries(
    new URLSearchParams(fragment),
  );
  const unknown = Object.keys(given).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new BadManifest(`${unknown} is not one of ${OPTIONS.join(', ')}`);
  const tileSize = whole('tileSize', given.tileSize ?? 256, 1, MAX_TILE_SIZE);
  const stated =
    (given.width ?? given.height) === undefined
      ? undefined
      : { width: whole('width', given.width), height: whole('height', given.height) };
  const fitting = stated ? -oneTilePower(stated, tileSize) : DEFAULT_MAX_ZOOM;
  const most = Math.max(Math.floor(Math.log2(MAX_SIDE / tileSize)), fitting);
  const maxZoom = whole('maxZoom', given.maxZoom ?? fitting, 0, most);
  const minZoom = whole('minZoom', given.minZoom ?? 0, 0, maxZoom);
  const size = stated ?? { width: tileSize * 2 ** maxZoom, height: tileSize * 2 ** maxZoom };
  const levels = halvings(size, minZoom - maxZoom, 0, tileSize);
  return {
    size,
    levels,
    urlsOf({ level, column, row }): string[] {
      const values = {
        z: minZoom + level,
        x: column,
        y: row,
        '-y': rowsOf(levels[level]!) - 1 - row,
      };
      const fill = (_: string, name: string): string => `${values[name.toLowerCase() as 'z']}`;
      return [template!.replace(/(?:\{|%7B)(z|x|-?y)(?:\}|%7D)/gi, fill)];
    },
    // A tile at the picture's edge is either cropped, or padded to a square.
    boundsOf({ box }, file) {
      const { x, y, width, height } = rectOf(box);
      const cut = Math.abs(file.width - width) <= 1 && Math.abs(file.height - height) <= 1;
      return cut ? box : boxOf({ x, y, width: tileSize, height: tileSize });
    },
  };
}

export function readTemplate(url: string): TileLayout {
  return refusing(url, 'its options', () => layoutOf(url));
}
