/**
 * Keeps an image layer sharp when its `<moz-img>` or `<img>` is shown too large to copy whole. The element then
 * gives only an overview, and tiles of the same file are laid over that.
 */
import type { TileRange } from '../../compositor/protocol.js';
import { area, sameSize, scaleSize, type Size } from '../../geometry/size.js';
import { ImageUse, resourceFor } from '../../image/backends/managed.js';
import { drawnTiles } from '../../image/backends/tiled/drawn-tiles.js';
import { tilesOf } from '../../image/backends/tiled/open-source.js';
import type { Pyramid } from '../../image/backends/tiled/pyramid.js';
import type { TileSource } from '../../image/backends/tiled/tile-source.js';
import { imageCache } from '../../image/core/image-cache.js';
import type { ImageResource } from '../../image/core/image-resource.js';
import { fitsSurface, LARGE_PIXELS } from '../../image/core/surface-limits.js';
import { ImageError } from '../../image/image-error.js';
import { resolveAddress } from '../../image/net/address.js';
import { askPolicies } from '../../image/net/content-policy.js';
import type { Outbox } from '../model/pixel-source.js';
import { tellBlurry } from './blurry-event.js';
import type { Original } from './frames.js';
import { openPyramid } from './open-pyramid.js';

function pixelsOf({ load, picture }: Original): Size {
  const { naturalWidth: width, naturalHeight: height } = picture as HTMLImageElement;
  return load?.engines?.backend?.facts.size ?? { width, height };
}

async function resourceOf({ load, picture, url }: Original): Promise<ImageResource | undefined> {
  if (load) {
    await load.engines?.readPixels();
    return load.engines?.resource;
  }
  const cache = imageCache(picture.ownerDocument);
  const cors =
    picture.getAttribute('crossorigin') === 'use-credentials' ? 'use-credentials' : 'anonymous';
  const address = resolveAddress(url, { cors }, cache.document);
  if (address instanceof ImageError || askPolicies(cache.settings.policies, url, picture))
    return undefined;
  return resourceFor(cache, address);
}

export class ElementTiles {
  readonly original: Original;
  /** It is `whole` if the picture cannot be had in tiles, or has no need to be. */
  state: 'opening' | 'tiled' | 'whole' = 'opening';
  readonly #outbox: Outbox;
  #pyramid: Pyramid | undefined;
  #use: ImageUse | undefined;
  #toldBlurry = false;
  #closed = false;

  constructor(original: Original, tainted: boolean, outbox: Outbox) {
    this.original = original;
    this.#outbox = outbox;
    void (tainted ? Promise.resolve(undefined) : this.#open())
      .catch(() => undefined)
      .then((source): void => {
        this.state = source ? 'tiled' : 'whole';
        if (this.#closed) return source?.close?.();
        if (source) this.#pyramid = openPyramid(source, outbox, original.url);
        else this.#release();
        outbox.host.changed();
      });
  }

  get settled(): boolean {
    return this.#pyramid?.settled ?? this.state === 'whole';
  }

  /** `needed` is the device pixels that the whole picture covers. */
  see(ranges: readonly TileRange[], needed: Size): void {
    this.#pyramid?.see(ranges);
    const pixels = pixelsOf(this.original);
    const blurry =
      this.state === 'whole' &&
      !fitsSurface(scaleSize(pixels, Math.min(1, needed.width / pixels.width)));
    const reason = 'it is larger than a canvas can be, and cannot be read in parts';
    if (blurry && !this.#toldBlurry)
      tellBlurry(this.#outbox.host.element, this.original.url, reason);
    this.#toldBlurry = blurry;
  }

  close(): void {
    this.#closed = true;
    this.#pyramid?.close();
    this.#release();
  }

  async #open(): Promise<TileSource | undefined> {
    const { original } = this;
    const pixels = pixelsOf(original);
    // The browser draws a small picture cheaply at any size, and it may be an SVG.
    if (area(pixels) <= LARGE_PIXELS)
      return 'src' in original.picture ? drawnTiles(original.picture, pixels, true) : undefined;
    const resource = await resourceOf(original);
    if (!resource || this.#closed) return undefined;
    const { source } = resource;
    const known = (): unknown =>
      resource.error ??
      source.motion ??
      source.decoder ??
      (source.needsNative ? source.native : source.header);
    await new Promise<void>((resolve) => {
      const changed = (): void => void (known() && resolve());
      const wantsFile = (): boolean => this.state === 'opening';
      this.#use = new ImageUse(resource, {
        takes: 'nothing',
        takesTiles: true,
        distance: () => 0,
        wantsFile,
        changed,
      });
      changed();
    });
    if (resource.error ?? source.motion ?? source.decoder) return undefined;
    // An address can lead to another picture than the one that the element shows.
    if (!sameSize(source.size!, pixels)) return undefined;
    return tilesOf(resource, { element: original.picture, credentialless: false });
  }

  #release(): void {
    this.#use?.release();
    this.#use = undefined;
  }
}
