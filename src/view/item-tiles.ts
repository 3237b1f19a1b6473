/**
 * Tiles for one picture that image items show: decides whether the picture needs tiles, and owns
 * the `Pyramid` that loads them.
 */
import type { TileRange } from '../compositor/protocol.js';
import { area, scaleSize } from '../geometry/size.js';
import type { Pyramid } from '../image/backends/tiled/pyramid.js';
import { isByRegion, needsTiles } from '../image/backends/tiled/when-tiled.js';
import type { ImageResource } from '../image/core/image-resource.js';
import type { ImageSource } from '../image/core/image-source.js';
import { LARGE_PIXELS } from '../image/core/surface-limits.js';
import { Outbox, type OutboxHost } from '../scene/model/pixel-source.js';
import { tileCode } from '../scene/sources/tile-code.js';
import { isCredentialless } from './credentialless.js';

export interface TilesOwner {
  /** Called when the pyramid's state changes, or when the tiling code has loaded. */
  changed(): void;
  failed(error: unknown): void;
}

/** Whether to show a picture in tiles at `scale`. `now` is whether it is in tiles already. */
export function takesTiles(source: ImageSource, scale: number, now: boolean): boolean {
  if (needsTiles(source, scale)) return scale > 0 || source.manifest !== undefined;
  if (!now || source.motion) return false;
  // Leaving tiles costs a decode of the whole picture. A picture that is decoded by region (a JPEG)
  // gives any scale cheaply, so it stays in tiles.
  return isByRegion(source) || area(scaleSize(source.size!, scale)) > LARGE_PIXELS;
}

export class ItemTiles {
  /** The outbox outlives each pyramid, since the compositor identifies tiles by its keys. */
  readonly outbox: Outbox;
  /** This exists from when the picture is in view and the tiling code has loaded, until `close`. */
  pyramid: Pyramid | undefined;
  readonly #src: string;
  readonly #owner: TilesOwner;

  constructor(src: string, host: OutboxHost, owner: TilesOwner) {
    this.outbox = new Outbox(host);
    this.#src = src;
    this.#owner = owner;
  }

  /** Whether the pyramid has tiles, and none that were asked for is still loading. */
  get sharp(): boolean {
    return this.pyramid !== undefined && this.pyramid.settled && !this.pyramid.empty;
  }

  /**
   * Opens a pyramid for a resource or a URL template. Does nothing until the tiling code has
   * loaded. Throws an `ImageError` for a bad manifest.
   */
  open(from: ImageResource | string): void {
    const { host } = this.outbox;
    const code = tileCode(host, () => this.#owner.changed());
    if (!code) return;
    const requester = { element: host.element, credentialless: isCredentialless(host.element) };
    const source =
      typeof from === 'string'
        ? code.tilesOfTemplate(from, requester)
        : code.tilesOf(from, requester);
    this.pyramid = code.openPyramid(source, this.outbox, this.#src, this.#owner);
  }

  see(ranges: readonly TileRange[] = []): void {
    this.pyramid?.see(ranges);
  }

  close(): void {
    this.pyramid?.close();
    this.pyramid = undefined;
  }
}
