import { boxOf, WORLD, type Rect } from '../../geometry/box.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import type { Size } from '../../geometry/size.js';
import type { Pyramid } from '../../image/backends/tiled/pyramid.js';
import type { Outbox, TextureUploader } from '../model/pixel-source.js';
import { tileCode } from './tile-code.js';

/** A part of the picture, in the layer's own units. It should be drawn `scale` times that large. */
export interface BlobTile extends Rect {
  /** The tile's pixels per unit of the layer. It is always a power of two. */
  readonly scale: number;
  /** Aborts when the tile is no longer wanted. */
  readonly signal: AbortSignal;
}

export interface BlobSettings extends Size {
  /**
   * Returns a tile's pixels, or null if it has none. A returned ImageBitmap is closed after use.
   */
  readonly drawTile: (
    tile: BlobTile,
  ) => ImageBitmapSource | null | Promise<ImageBitmapSource | null>;
  /** The side of a tile, in its own pixels. The default is 256. */
  readonly tileSize: number;
  /** The largest scale that `drawTile` is asked for. By default there is no limit. */
  readonly maxScale: number;
  /** The bytes of tiles to keep besides those in view. The default is 32 MB. */
  readonly cacheBytes: number;
}

export type BlobLayerOptions = LayerOptions &
  Pick<BlobSettings, 'width' | 'height' | 'drawTile'> &
  Partial<BlobSettings>;

const MAX_SIDE = 2 ** 32;

const between =
  (least: number, most: number): is.Check =>
  (value) =>
    typeof value === 'number' && value >= least && value <= most
      ? value
      : is.expected(`a number from ${least} to ${most}`, value);

const settings = is.record({
  width: between(1, MAX_SIDE),
  height: between(1, MAX_SIDE),
  drawTile: (value) => (typeof value === 'function' ? value : is.expected('a function', value)),
  tileSize: between(16, 4096),
  maxScale: between(2 ** -32, Infinity),
  cacheBytes: between(0, Infinity),
});

/**
 * A picture too large to hold. Your function supplies its tiles, for the area and the scale in view.
 *
 * @example
 * const map = new BlobLayer({
 *   width: 1e6,
 *   height: 1e6,
 *   drawTile: async ({ x, y, scale, signal }) =>
 *     (await fetch(`/tiles/${scale}/${x},${y}.jpg`, { signal })).blob(),
 * });
 */
export class BlobLayer extends Layer {
  readonly #settings: BlobSettings;
  readonly #pyramids = new Set<Pyramid>();

  constructor({
    width,
    height,
    drawTile,
    tileSize = 256,
    maxScale = Infinity,
    cacheBytes = 32 * 1024 * 1024,
    ...options
  }: BlobLayerOptions) {
    super(options);
    this.#settings = { width, height, drawTile, tileSize, maxScale, cacheBytes };
    is.argument('The layer', () => settings(this.#settings));
    nodeOf(this).pixels = {
      size: { width, height },
      tainted: false,
      uploader: (outbox) => this.#uploader(outbox),
    };
  }

  /** The picture's width, in the layer's own units. */
  get width(): number {
    return this.#settings.width;
  }

  /** The picture's height, in the layer's own units. */
  get height(): number {
    return this.#settings.height;
  }

  /** Says that a part of the picture, or all of it, has changed. The tiles there are asked for again. */
  invalidate(rect?: Rect): void {
    const area =
      rect === undefined
        ? WORLD
        : boxOf(is.argument('The rectangle', () => is.rect(rect)) as unknown as Rect);
    for (const pyramid of this.#pyramids) pyramid.invalidate(area);
  }

  /** @internal */
  protected override blankCopy(): Layer {
    return new BlobLayer(this.#settings);
  }

  #uploader(outbox: Outbox): TextureUploader {
    let pyramid: Pyramid | undefined;
    let seen = false;
    return {
      get settled(): boolean {
        return pyramid?.settled ?? !seen;
      },
      setVisibleRegion: (region, tiles): void => {
        seen = region !== undefined;
        if (seen) pyramid ??= tileCode(outbox.host)?.blobPyramid(this.#settings, outbox);
        if (pyramid) this.#pyramids.add(pyramid);
        pyramid?.see(tiles);
      },
      dispose: (): void => {
        pyramid?.close();
        this.#pyramids.delete(pyramid!);
      },
    };
  }
}
