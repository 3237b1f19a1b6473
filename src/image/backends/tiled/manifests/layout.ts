/** What every kind of manifest is read into, and the checks that name a bad field. */
import type { Box } from '../../../../geometry/box.js';
import type { Size } from '../../../../geometry/size.js';
import { loadError } from '../../../image-error.js';
import type { Cell, Level } from '../tile-source.js';

/** Where a server keeps a picture's tiles. It knows nothing of loading or drawing them. */
export interface TileLayout {
  readonly size: Size;
  /** The levels, coarsest first. */
  readonly levels: readonly Level[];
  /** A tile's address. Any after the first are other spellings, which a folder of files may have used. */
  urlsOf(cell: Cell): string[];
  /** The pixels of its level that a tile's file spans, if that is more than the cell. */
  boundsOf?(cell: Cell, file: Size): Box;
}

export type Fields = Readonly<Record<string, unknown>>;

/** A manifest cannot be used. Its message names the field. */
export class BadManifest extends Error {}

export const MAX_SIDE = 2 ** 32;
export const MAX_TILE_SIZE = 16384;

export function expected(field: string, what: string, value: unknown): never {
  if (value === undefined) throw new BadManifest(`${field} is missing`);
  throw new BadManifest(`${field} must be ${what}, not ${JSON.stringify(value).slice(0, 60)}`);
}

/** XML has only text, and JSON that was made from it keeps the quotes, so digits count as a number. */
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

/** No manifest has need of a longer list. */
const MAX_LIST = 256;

export function list(field: string, value: unknown): readonly unknown[] {
  return Array.isArray(value) && value.length <= MAX_LIST
    ? value
    : expected(field, `a list of at most ${MAX_LIST}`, value);
}

/** A file's extension, which becomes part of an address. */
export function extension(field: string, value: unknown): string {
  const name = typeof value === 'string' ? value.trim() : '';
  return /^[a-z\d]{1,8}$/i.test(name) ? name : expected(field, 'an extension such as "jpg"', value);
}

/** A folder's address, with its final slash and nothing after that. */
export function folder(field: string, value: unknown, base: string): string {
  if (
    typeof value !== 'string' ||
    !URL.canParse(value, base) ||
    !/^https?:/.test(new URL(value, base).href)
  )
    expected(field, 'an HTTP address', value);
  return new URL(value, base).href.replace(/\/?(#.*)?$/, '/');
}

/** A manifest's own address without its query, and the query, which the tiles' addresses take on. */
export function splitQuery(url: string): [path: string, query: string] {
  if (!/^https?:/.test(url))
    throw new BadManifest("its tiles are found from the manifest's address, which is not HTTP");
  const { origin, pathname, search } = new URL(url);
  return [origin + pathname, search];
}

/** Turns a fault that `read` finds into the error of a load. */
export function refusing(url: string, what: string, read: () => TileLayout): TileLayout {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BadManifest || error instanceof SyntaxError)) throw error;
    throw loadError('NS_IMAGELIB_ERROR_FAILURE', url, `in ${what}, ${error.message}`, error);
  }
}
