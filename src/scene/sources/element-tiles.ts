/**
 * Keeps an image layer sharp when its `<moz-img>` or `<img>` is shown too large to copy whole. The element then
 * gives only an overview, and tiles of the same file are laid over that.
 */
import type { TileRange } from '../../compositor/protocol.js';
import { boxOf, rectOf } from '../../geometry/box.js';
import { area, sameSize, scaleSize, type Size } from '../../geometry/size.js';
import { ImageUse, resourceFor } from '../../image/backends/managed.js';
import { drawnTiles } from '../../image/backends/tiled/drawn-tiles.js';
import { tilesOf } from '../../image/backends/tiled/open-source.js';
import type { Pyramid } from '../../image/backends/tiled/pyramid.js';
import type { TileSource } from '../../image/backends/tiled/tile-source.js';
import { readViewBox } from '../../image/backends/tiled/view-box.js';
import { isByRegion } from '../../image/backends/tiled/when-tiled.js';
import { imageCache } from '../../image/core/image-cache.js';
import type { ImageResource } from '../../image/core/image-resource.js';
import { fitsSurface, LARGE_PIXELS } from '../../image/core/surface-limits.js';
import { ImageError } from '../../image/image-error.js';
import { resolveAddress } from '../../image/net/address.js';
import { askPolicies } from '../../image/net/content-policy.js';
import { placePicture } from '../../items/painters/place-picture.js';
import type { Outbox } from '../model/pixel-source.js';
import { tellBlurry, TOO_LARGE } from './blurry-event.js';
import type { Original } from './frames.js';
import { openPyramid } from './open-pyramid.js';

function pixelsOf({ load, picture }: Original): Size {
  const { naturalWidth: width, naturalHeight: height } = picture as HTMLImageElement;
  return load?.engines?.backend?.facts.size ?? { width, height };
}

/** Requests the element's URL again, which is usually served from the HTTP cache. */
function reopen({ picture, url }: Original): ImageResource | undefined {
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
  /** The layer's size, if the picture is an SVG with a different aspect ratio. */
  readonly frame: Size | undefined;
  /** The state is `whole` if the picture cannot be read in tiles, or does not need to be. */
  state: 'opening' | 'tiled' | 'whole' = 'opening';
  readonly #outbox: Outbox;
  #pyramid: Pyramid | undefined;
  #use: ImageUse | undefined;
  #toldBlurry = false;
  #closed = false;

  constructor(original: Original, frame: Size | undefined, tainted: boolean, outbox: Outbox) {
    this.original = original;
    this.frame = frame;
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

  /**
   * Whether these tiles still match what the layer shows. `misfit` is the layer's size, if its
   * aspect ratio differs from the picture's.
   */
  serves(original: Original | undefined, misfit: Size | undefined): boolean {
    const { url, load, vector } = this.original;
    return original?.url === url && original.load === load && (!vector || misfit === this.frame);
  }

  /**
   * Reports which tiles are in view. `needed` is the size of the whole picture in device pixels.
   */
  see(ranges: readonly TileRange[], needed: Size): void {
    this.#pyramid?.see(ranges);
    const pixels = pixelsOf(this.original);
    const blurry =
      this.state === 'whole' &&
      !fitsSurface(scaleSize(pixels, Math.min(1, needed.width / pixels.width)));
    if (blurry && !this.#toldBlurry)
      tellBlurry(this.#outbox.host.element, this.original.url, TOO_LARGE);
    this.#toldBlurry = blurry;
  }

  close(): void {
    this.#closed = true;
    this.#pyramid?.close();
    this.#release();
  }

  async #open(): Promise<TileSource | undefined> {
    const { original, frame } = this;
    const { picture, load, vector } = original;
    const pixels = pixelsOf(original);
    const image = 'src' in picture ? picture : load?.engines?.resource?.source.native?.element;
    if (image && frame) return this.#framed(image, pixels, frame);
    // The browser draws a small picture cheaply at any size, and it may be an SVG after all.
    if (vector || area(pixels) <= LARGE_PIXELS) return image && drawnTiles(image, pixels, true);
    await load?.engines?.readPixels();
    const resource = await this.#read(load ? load.engines?.resource : reopen(original));
    if (!resource || (resource.source.motion ?? resource.source.decoder)) return undefined;
    // The URL may now return a different picture from the one that the element shows.
    if (!sameSize(resource.source.size!, pixels)) return undefined;
    return tilesOf(resource, { element: picture, credentialless: false });
  }

  /**
   * Returns tiles of an SVG as an `<img>` of the frame's size would show it. That depends on its
   * `viewBox`, which must be read from the file.
   */
  async #framed(image: HTMLImageElement, natural: Size, frame: Size): Promise<TileSource> {
    const { original } = this;
    const file =
      original.load?.engines?.resource?.source.byteSource.file ??
      (await this.#read(reopen(original)))?.source.byteSource.file;
    const viewBox = file && (await readViewBox(file));
    const { whole } = placePicture(boxOf({ x: 0, y: 0, ...frame }), { natural, viewBox }, {});
    return drawnTiles(image, frame, true, rectOf(whole));
  }

  /** Starts using a resource, and returns it once its kind is known, or `undefined` if it fails. */
  async #read(resource: ImageResource | undefined): Promise<ImageResource | undefined> {
    if (!resource || this.#closed) return undefined;
    const { source } = resource;
    const known = (): unknown =>
      resource.error ??
      source.motion ??
      source.decoder ??
      (source.needsNative ? source.native : (source.header ?? (isByRegion(source) || undefined)));
    await new Promise<void>((resolve) => {
      const changed = (): void => void (known() && resolve());
      const wantsFile = (): boolean => this.state === 'opening';
      const client = { takesTiles: true, distance: () => 0, wantsFile, changed };
      this.#use = new ImageUse(resource, { takes: 'nothing', ...client });
      changed();
    });
    return resource.error ? undefined : resource;
  }

  #release(): void {
    this.#use?.release();
    this.#use = undefined;
  }
}
