/**
 * Loads tiles from a tile server. Each is loaded like any other image, so it goes through the
 * content policies, the fetch hook and the scheduler.
 */
import { rectOf } from '../../../geometry/box.js';
import type { Size } from '../../../geometry/size.js';
import { imageCache } from '../../core/image-cache.js';
import { ImageError, isTransient } from '../../image-error.js';
import { resolveAddress } from '../../net/address.js';
import { askPolicies } from '../../net/content-policy.js';
import { fitsSurface } from '../../core/surface-limits.js';
import { ImageUse, resourceFor } from '../managed.js';
import type { TileLayout } from './manifests/layout.js';
import {
  levelAt,
  LevelRefused,
  type Cell,
  type Tile,
  type TileRequest,
  type TileSource,
} from './tile-source.js';

/** The element for which tiles are requested, and whether the requests omit credentials. */
export interface Requester {
  readonly element: Element;
  readonly credentialless: boolean;
}

/** Loads and decodes one tile's file, scaled down if necessary to fit within `most`. */
async function loadBitmap(
  url: string,
  most: Size,
  { element, credentialless }: Requester,
  signal: AbortSignal,
): Promise<ImageBitmap> {
  const cache = imageCache(element.ownerDocument);
  const address = resolveAddress(url, { credentialless, cors: 'anonymous' }, cache.document);
  if (address instanceof ImageError) throw address;
  const checkPolicies = (at: string | undefined): void => {
    const refusal = at && askPolicies(cache.settings.policies, at, element);
    if (refusal) throw refusal.error;
  };
  checkPolicies(address.url);
  const resource = resourceFor(cache, address);
  const { source } = resource;
  let wake = (): void => undefined;
  const use = new ImageUse(resource, {
    takes: 'surface',
    distance: () => 0,
    changed: () => wake(),
  });
  const until = async (condition: () => unknown): Promise<void> => {
    while (!condition() && !use.error && !signal.aborted)
      await new Promise<void>((resolve) => (wake = resolve));
    signal.throwIfAborted();
    if (use.error) throw use.error;
  };
  const abort = (): void => wake();
  signal.addEventListener('abort', abort);
  use.locked = true;
  try {
    // Requesting the picture as soon as its size is known keeps the bytes in memory for the
    // decoder.
    await until(() => source.size);
    const { width, height } = source.size!;
    use.want(Math.min(1, most.width / width, most.height / height));
    await until(() => use.surface && use.satisfied);
    checkPolicies(source.byteSource.redirectedTo);
    return await use.surface!.copyPixels();
  } finally {
    signal.removeEventListener('abort', abort);
    use.release();
    // The compositor has the only copy that is needed.
    if (resource.uses.size === 0) resource.forget();
  }
}

export class RemoteTiles implements TileSource {
  readonly size: Size;
  readonly levels: TileLayout['levels'];
  readonly #layout: TileLayout;
  readonly #requester: Requester;
  /**
   * The index of the URL variant that last worked, keyed by the number of variants. Tiles with the
   * same number of variants have the same kinds, in the same order.
   */
  readonly #spellings = new Map<number, number>();

  constructor(layout: TileLayout, requester: Requester) {
    this.size = layout.size;
    // A server may withhold the full size. That level is then listed here but refused in
    // `loadTile`, so that the view reports why the picture is blurry.
    const isWhole = layout.levels.at(-1)!.width >= layout.size.width;
    this.levels = isWhole ? layout.levels : [...layout.levels, levelAt(layout.size, 1, 512)];
    this.#layout = layout;
    this.#requester = requester;
  }

  async loadTile(cell: Cell, { signal }: TileRequest): Promise<Tile> {
    if (cell.level >= this.#layout.levels.length)
      throw new LevelRefused('the server does not offer it at this size');
    const urls = this.#layout.urlsOf(cell);
    const preferred = urls[this.#spellings.get(urls.length) ?? 0]!;
    const { width, height } = rectOf(cell.box);
    if (!fitsSurface({ width, height }))
      throw new LevelRefused(`a tile of ${width}×${height} is larger than a canvas can be`);
    const { tileWidth, tileHeight } = this.levels[cell.level]!;
    const most = { width: tileWidth * 3, height: tileHeight * 3 };
    let first: unknown;
    for (const url of new Set([preferred, ...urls])) {
      try {
        const bitmap = await loadBitmap(url, most, this.#requester, signal);
        this.#spellings.set(urls.length, urls.indexOf(url));
        return { bitmap, bounds: this.#layout.boundsOf?.(cell, bitmap) };
      } catch (error) {
        first ??= error;
        if (!(error instanceof ImageError) || isTransient(error)) throw error;
      }
    }
    throw first;
  }
}
