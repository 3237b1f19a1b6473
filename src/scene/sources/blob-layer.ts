import { boxOf, WORLD, type Rect } from '../../geometry/box.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from '../model/handles.js';
import type { LayerOptions } from '../model/layer-properties.js';
import { Layer } from '../model/layer.js';
import { BlobUploader, type BlobSettings } from './blob-uploader.js';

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

/** A picture too large to hold. Your function supplies its tiles, for the area and the scale in view. */
export class BlobLayer extends Layer {
  readonly #settings: BlobSettings;
  readonly #uploaders = new Set<BlobUploader>();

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
      uploader: (outbox): BlobUploader => {
        const uploader: BlobUploader = new BlobUploader(this.#settings, outbox, () =>
          this.#uploaders.delete(uploader),
        );
        this.#uploaders.add(uploader);
        return uploader;
      },
    };
  }

  get width(): number {
    return this.#settings.width;
  }

  get height(): number {
    return this.#settings.height;
  }

  /** Says that a part of the picture, or all of it, has changed. The tiles there are asked for again. */
  invalidate(rect?: Rect): void {
    const area =
      rect === undefined
        ? WORLD
        : boxOf(is.argument('The rectangle', () => is.rect(rect)) as unknown as Rect);
    for (const uploader of this.#uploaders) uploader.invalidate(area);
  }

  /** @internal */
  protected override blankCopy(): Layer {
    return new BlobLayer(this.#settings);
  }
}
