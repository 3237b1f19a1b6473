/**
 * Reads an `info.json` of the IIIF Image API, version 2 or 3. A tile's URL is
 * `id/region/size/0/default.format`. A server of compliance level 0 is a folder of static files, so
 * only the `tiles` and `sizes` that it lists are requested, in their canonical form first.
 */
import { rectOf } from '../../../../geometry/box.js';
import { area, sameSize, scaleSize, type Size } from '../../../../geometry/size.js';
import { halvings, oneTilePower, type Cell, type Level } from '../tile-source.js';
import {
  expected,
  fields,
  folder,
  list,
  MAX_TILE_SIZE,
  splitQuery,
  whole,
  type Fields,
  type TileLayout,
} from './layout.js';

/**
 * The tile size for a server that can crop any region, at the levels for which it lists no tiles.
 */
const DEFAULT_TILE_SIZE = 512;

const SHOWN_FORMATS = ['jpg', 'png', 'webp', 'avif', 'gif'];

/**
 * A tiled level has a scale `factor`. A level without one is a whole picture, such as one of
 * `sizes`.
 */
interface IiifLevel extends Level {
  readonly factor?: number;
}

interface Service {
  readonly version: 2 | 3;
  /** Whether the server can crop any region at any size, as at compliance levels 1 and 2. */
  readonly dynamic: boolean;
  /** The formats to try, in order. */
  readonly formats: readonly string[];
  readonly limits: Size & { readonly area: number };
}

function versionOf(info: Fields): 2 | 3 {
  const stated = [info['@context']]
    .flat()
    .map((each) => /\/image\/(\d)\/context/.exec(String(each))?.[1]);
  if (stated.includes('3')) return 3;
  if (stated.includes('2')) return 2;
  return expected('@context', 'that of the IIIF Image API 2 or 3', info['@context']);
}

function serviceOf(info: Fields): Service {
  const version = versionOf(info);
  const profile = [info.profile].flat();
  // Version 2 has these fields in its `profile`, and version 3 has them at the top level.
  const described = profile.filter((each) => typeof each === 'object');
  const all = Object.assign({}, ...described, info) as Fields;
  const names = (...values: unknown[]): string[] =>
    values.flat().filter((name) => typeof name === 'string');
  const features = names(all.supports, all.extraFeatures);
  const dynamic =
    names(...profile).some((name) => /level[12]/.test(name)) ||
    (features.includes('regionByPx') && features.includes(version === 3 ? 'sizeByWh' : 'sizeByW'));
  const shown = (formats: string[]): string[] =>
    formats.filter((name) => SHOWN_FORMATS.includes(name));
  const [preferred, listed] = [
    shown(names(all.preferredFormats)),
    shown(names(all.formats, all.extraFormats)),
  ];
  // Every server must offer JPEG, but a static folder that lists another format often has only
  // that.
  const onlyOther = !dynamic && !listed.includes('jpg') ? listed : [];
  const limit = (name: string): number | undefined =>
    all[name] === undefined ? undefined : whole(name, all[name], 1, Number.MAX_SAFE_INTEGER);
  const width = limit('maxWidth') ?? Infinity;
  return {
    ...{ version, dynamic },
    formats: [
      ...new Set([
        ...preferred.slice(0, 1),
        ...onlyOther.slice(0, 1),
        'jpg',
        ...(dynamic ? [] : ['png']),
      ]),
    ],
    limits: { width, height: limit('maxHeight') ?? width, area: limit('maxArea') ?? Infinity },
  };
}

/** Returns the largest scale, up to 1, at which `size` is within the server's limits. */
function scaleWithin(size: Size, { limits }: Service): number {
  const byArea = Math.sqrt(limits.area / area(size));
  return Math.min(1, limits.width / size.width, limits.height / size.height, byArea);
}

function listedTiles(info: Fields, size: Size): IiifLevel[] {
  return list('tiles', info.tiles ?? []).flatMap((each, index) => {
    const at = `tiles[${index}]`;
    const tile = fields(at, each);
    const tileWidth = whole(`${at}.width`, tile.width, 1, MAX_TILE_SIZE);
    const tileHeight = whole(`${at}.height`, tile.height ?? tileWidth, 1, MAX_TILE_SIZE);
    return list(`${at}.scaleFactors`, tile.scaleFactors).map((value, place) => {
      const factor = whole(`${at}.scaleFactors[${place}]`, value);
      return {
        width: size.width / factor,
        height: size.height / factor,
        tileWidth,
        tileHeight,
        factor,
      };
    });
  });
}

const oneTile = (size: Size): IiifLevel => ({
  ...size,
  tileWidth: size.width,
  tileHeight: size.height,
});

function listedSizes(info: Fields): IiifLevel[] {
  return list('sizes', info.sizes ?? []).map((each, index) => {
    const { width, height } = fields(`sizes[${index}]`, each);
    return oneTile({
      width: whole(`sizes[${index}].width`, width),
      height: whole(`sizes[${index}].height`, height),
    });
  });
}

function levelsOf(info: Fields, size: Size, service: Service): IiifLevel[] {
  const tileOf = ({ width, height, tileWidth, tileHeight }: Level): Size => ({
    width: Math.min(tileWidth, Math.ceil(width)),
    height: Math.min(tileHeight, Math.ceil(height)),
  });
  const allowed = (level: Level): boolean => scaleWithin(tileOf(level), service) === 1;
  const levels = listedTiles(info, size).filter(allowed);
  const sizes = listedSizes(info).filter(allowed);
  const widths = levels.map(({ width }) => width);
  const [least, most] = [Math.min(...widths), Math.max(0, ...widths)];
  const outside = ({ width }: Size): boolean => width < least / 1.5 || width > most * 1.5;
  if (service.dynamic) {
    const square = { width: DEFAULT_TILE_SIZE, height: DEFAULT_TILE_SIZE };
    const side = scaleSize(square, scaleWithin(square, service), Math.floor).width;
    for (const level of halvings(size, oneTilePower(size, side), 0, side))
      if (outside(level)) levels.push({ ...level, factor: size.width / level.width });
  } else {
    levels.push(...sizes.filter(outside));
    // Even a server of level 0 has the whole picture, as large as its limits allow.
    const largest = oneTile(scaleSize(size, scaleWithin(size, service), Math.floor));
    const limited = !sameSize(largest, size);
    const known = service.version === 3 || !limited || levels.length === 0;
    if (known && levels.every(({ width }) => width < largest.width - 1)) levels.push(largest);
  }
  return levels
    .sort((a, b) => a.width - b.width)
    .filter((level, index) => level.width !== levels[index - 1]?.width);
}

/**
 * Returns the `region/size` parts to try in a tile's URL. The first is canonical, and the others
 * are variants that tiling tools write.
 */
function spellingsOf(level: IiifLevel, { box }: Cell, size: Size, service: Service): string[] {
  const { version, dynamic } = service;
  const { x, y, width, height } = rectOf(box);
  const { factor } = level;
  const [left, top] = [x * (factor ?? 0), y * (factor ?? 0)];
  const region = factor
    ? {
        width: Math.min(width * factor, size.width - left),
        height: Math.min(height * factor, size.height - top),
      }
    : size;
  const byPixels = `${left},${top},${region.width},${region.height}`;
  const isFull = sameSize(region, size);
  const explicit = version === 3 ? `${width},${height}` : `${width},`;
  const largest = scaleSize(size, scaleWithin(size, service), Math.floor);
  const isLargest = isFull && sameSize({ width, height }, largest);
  const keyword = version === 2 && sameSize(largest, size) ? 'full' : 'max';
  const canonical = `${isFull ? 'full' : byPixels}/${isLargest ? keyword : explicit}`;
  if (dynamic) return [canonical];
  const other = version === 3 ? `${width},` : `${width},${height}`;
  if (!isFull) return [canonical, `${byPixels}/${other}`];
  return [canonical, `${byPixels}/${explicit}`, `full/${explicit}`, `full/${other}`];
}

export function readIiif(info: Fields, url: string): TileLayout {
  const service = serviceOf(info);
  const size = { width: whole('width', info.width), height: whole('height', info.height) };
  const name = service.version === 3 ? 'id' : '@id';
  let base = folder(
    name,
    info[name] ?? info.id ?? info['@id'],
    /^https?:/.test(url) ? url : 'about:blank',
  );
  // Tiling tools write an id at example.com unless they are told where the folder will be hosted.
  if (/^https?:\/\/(www\.)?example\.(com|org|net)\//.test(base))
    base = new URL('.', splitQuery(url)[0]).href;
  const levels = levelsOf(info, size, service);
  return {
    size,
    levels,
    urlsOf(cell): string[] {
      const spellings = [...new Set(spellingsOf(levels[cell.level]!, cell, size, service))];
      return spellings.flatMap((part) =>
        service.formats.map((format) => `${base}${part}/0/default.${format}`),
      );
    },
  };
}
