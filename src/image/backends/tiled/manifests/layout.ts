/**
 * The `TileLayout` that every kind of manifest is parsed into, and validators for manifest fields.
 */
import type { Box } from '../../../../geometry/box.js';
import type { Size } from '../../../../geometry/size.js';
import { loadError } from '../../../image-error.js';
import type { Cell, Level } from '../tile-source.js';

/** Describes a picture's tiles on a server. A layout does not load or draw them. */
export interface TileLayout {
  readonly size: Size;
  /** The levels, coarsest first. */
  readonly levels: readonly Level[];
  /** Returns a tile's URL, followed by any variants of it that a folder of static files may use. */
  urlsOf(cell: Cell): string[];
  /**
   * Returns the area that a tile's file covers, in its level's pixels. This may exceed the cell.
   */
  boundsOf?(cell: Cell, file: Size): Box;
}

export type Fields = Readonly<Record<string, unknown>>;

/** Thrown for an invalid manifest. The message names the field that is wrong. */
export class BadManifest extends Error {}

export const MAX_SIDE = 2 ** 32;
export const MAX_TILE_SIZE = 16384;

export function expected(field: string, what: string, value: unknown): never {
  if (value === undefined) throw new BadManifest(`${field} is missing`);
  throw new BadManifest(`${field} must be ${what}, not ${JSON.stringify(value).slice(0, 60)}`);
}

/**
 * Validates an integer. A string of digits counts too, since XML has only strings, and JSON that
 * was converted from XML keeps them.
 */
export function whole(field: string, value: unknown, least = 1, most = MAX_SIDE): number {
  const number =
    typeof value === 'string' && /^\s*\d+(\.0*)?\s*$/.test(value) ? Number(value) : value;
  return Number.isInteger(number) && (number as number) >= least && (number as number) <= most
    ? (number as number)
    : expected(field, `a whole number from ${least} to ${most}`, value);
}

export function fields(field: string, value: unknown): Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? (value as Fields)
    : expected(field, 'an object', value);
}

/** No real manifest needs a longer list than this. */
const MAX_LIST = 256;

export function list(field: string, value: unknown): readonly unknown[] {
  return Array.isArray(value) && value.length <= MAX_LIST
    ? value
    : expected(field, `a list of at most ${MAX_LIST}`, value);
}

/** Validates a file extension, which will become part of a URL. */
export function extension(field: string, value: unknown): string {
  const name = typeof value === 'string' ? value.trim() : '';
  return /^[a-z\d]{1,8}$/i.test(name) ? name : expected(field, 'an extension such as "jpg"', value);
}

/** Validates a folder's URL, and returns it resolved, with a trailing slash and no fragment. */
export function folder(field: string, value: unknown, base: string): string {
  if (
    typeof value !== 'string' ||
    !URL.canParse(value, base) ||
    !/^https?:/.test(new URL(value, base).href)
  )
    expected(field, 'an HTTP address', value);
  return new URL(value, base).href.replace(/\/?(#.*)?$/, '/');
}

/**
 * Splits a manifest's URL into the part before the query and the query, which tile URLs inherit.
 */
export function splitQuery(url: string): [path: string, query: string] {
  if (!/^https?:/.test(url))
    throw new BadManifest("its tiles are found from the manifest's address, which is not HTTP");
  const { origin, pathname, search } = new URL(url);
  return [origin + pathname, search];
}

/**
 * Calls `read`, and turns a `BadManifest` or a `SyntaxError` that it throws into an `ImageError`.
 */
export function refusing(url: string, what: string, read: () => TileLayout): TileLayout {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BadManifest || error instanceof SyntaxError)) throw error;
    throw loadError('NS_IMAGELIB_ERROR_FAILURE', url, `in ${what}, ${error.message}`, error);
  }
}
