/** The tiles of one picture that image items show: whether it takes them now, and the pyramid that brings them. */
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
  /** The pyramid has moved on, or its code has come. */
  changed(): void;
  failed(error: unknown): void;
}

/** Whether a picture is to be shown in tiles at `scale`, given whether it is so now. */
export function takesTiles(source: ImageSource, scale: number, now: boolean): boolean {
  if (needsTiles(source, scale)) return scale > 0 || source.manifest !== undefined;
  if (!now || source.motion) return false;
  // Going back costs a whole decode. A JPEG's decoder gives any scale cheaply, so that never does.
  return isByRegion(source) || area(scaleSize(source.size!, scale)) > LARGE_PIXELS;
}

export class ItemTiles {
  /** It outlives each pyramid, since the compositor knows tiles by its keys. */
  readonly outbox: Outbox;
  /** Absent until the picture is in view and the code has come, and after `close`. */
  pyramid: Pyramid | undefined;
  readonly #src: string;
  readonly #owner: TilesOwner;

  constructor(src: string, host: OutboxHost, owner: TilesOwner) {
    this.outbox = new Outbox(host);
    this.#src = src;
    this.#owner = owner;
  }

  /** It has all the tiles that were asked for, and some were. */
  get sharp(): boolean {
    return this.pyramid !== undefined && this.pyramid.settled && !this.pyramid.empty;
  }

  /** Opens a resource, or a template's address, if the code has come. Throws an `ImageError` for a bad manifest. */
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
