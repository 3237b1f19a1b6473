/** The pixels of a compositor's image, surface and blob layers, and the tiles of its items' pictures. */
import { taintedBitmaps } from '../../render/backends/canvas2d/canvas-surface.js';
import type { Texture } from '../../render/plan.js';
import type { PictureId, PixelsUpdate } from '../protocol.js';
import { yuvToBitmap, type YuvPlanes } from './yuv.js';

type Shown = Omit<PixelsUpdate, 'added' | 'removed'>;

interface Kept {
  readonly bitmap: ImageBitmap;
  /** The texture is created when the bitmap is first drawn. */
  texture?: Texture | undefined;
}

const NOTHING: Shown = { placed: [], queue: [], pixelated: false, tainted: false };

export async function withBitmaps(
  update: PixelsUpdate<ImageBitmap | YuvPlanes>,
): Promise<PixelsUpdate> {
  const added = new Map<number, ImageBitmap>();
  for (const [key, pixels] of update.added)
    added.set(key, 'planes' in pixels ? await yuvToBitmap(pixels) : pixels);
  return { ...update, added };
}

export class PixelStore {
  readonly #layers = new Map<PictureId, { shown: Shown; readonly kept: Map<number, Kept> }>();
  readonly #textureOf: (bitmap: ImageBitmap) => Texture;

  constructor(textureOf: (bitmap: ImageBitmap) => Texture) {
    this.#textureOf = textureOf;
  }

  /** Whether any layer has queued frames that are not yet due. */
  get waiting(): boolean {
    return [...this.#layers.values()].some(({ shown }) => shown.queue.length > 0);
  }

  /** Returns the updates that advance each layer to its latest queued frame that is due. */
  due(now: number): [id: PictureId, update: PixelsUpdate][] {
    return [...this.#layers].flatMap(([id, { shown }]): [PictureId, PixelsUpdate][] => {
      const last = shown.queue.findLastIndex(({ time }) => time <= now);
      if (last < 0) return [];
      const [{ placed }, queue] = [shown.queue[last]!, shown.queue.slice(last + 1)];
      return [[id, { ...shown, placed, queue, added: new Map(), removed: [] }]];
    });
  }

  update(id: PictureId, { added, removed, ...shown }: PixelsUpdate): void {
    const kept = this.#layers.get(id)?.kept ?? new Map<number, Kept>();
    for (const [key, bitmap] of added) {
      if (shown.tainted) taintedBitmaps.add(bitmap);
      kept.set(key, { bitmap });
    }
    for (const key of removed) {
      close(kept.get(key));
      kept.delete(key);
    }
    const mosaic = shown.mosaic && {
      ...shown.mosaic,
      tiles: shown.mosaic.tiles.map((tile) => ({ ...tile, bitmap: kept.get(tile.key)?.bitmap })),
    };
    this.#layers.set(id, { shown: { ...shown, mosaic }, kept });
  }

  shownBy(id: PictureId): Shown {
    return this.#layers.get(id)?.shown ?? NOTHING;
  }

  bitmap(id: PictureId, key: number): ImageBitmap {
    return this.#layers.get(id)!.kept.get(key)!.bitmap;
  }

  texture(id: PictureId, key: number): Texture {
    const kept = this.#layers.get(id)!.kept.get(key)!;
    return (kept.texture ??= this.#textureOf(kept.bitmap));
  }

  /** Drops every texture, as is needed when the renderer changes. The bitmaps are kept. */
  dropTextures(): void {
    for (const { kept } of this.#layers.values()) {
      for (const each of kept.values()) each.texture = void each.texture?.close();
    }
  }

  drop(id: PictureId): void {
    for (const each of this.#layers.get(id)?.kept.values() ?? []) close(each);
    this.#layers.delete(id);
  }
}

function close(kept: Kept | undefined): void {
  kept?.texture?.close();
  kept?.bitmap.close();
}
