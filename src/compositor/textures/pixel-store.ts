/** The pixels of a compositor's image, surface and blob layers. */
import { taintedBitmaps } from '../../render/backends/canvas2d/canvas-surface.js';
import type { Texture } from '../../render/plan.js';
import type { PixelsUpdate } from '../protocol.js';
import { yuvToBitmap } from './yuv.js';

type Shown = Pick<PixelsUpdate, 'placed' | 'pixelated'>;

interface Kept {
  readonly bitmap: ImageBitmap;
  /** Made when it is first drawn. */
  texture?: Texture | undefined;
}

const NOTHING: Shown = { placed: [], pixelated: false };

export class PixelStore {
  readonly #layers = new Map<number, { shown: Shown; readonly kept: Map<number, Kept> }>();
  readonly #textureOf: (bitmap: ImageBitmap) => Texture;

  constructor(textureOf: (bitmap: ImageBitmap) => Texture) {
    this.#textureOf = textureOf;
  }

  update(id: number, { added, removed, placed, pixelated, tainted }: PixelsUpdate): void {
    const kept = this.#layers.get(id)?.kept ?? new Map<number, Kept>();
    this.#layers.set(id, { shown: { placed, pixelated }, kept });
    for (const [key, pixels] of added) {
      const bitmap = 'planes' in pixels ? yuvToBitmap(pixels) : pixels;
      if (tainted) taintedBitmaps.add(bitmap);
      kept.set(key, { bitmap });
    }
    for (const key of removed) {
      close(kept.get(key));
      kept.delete(key);
    }
  }

  shownBy(id: number): Shown {
    return this.#layers.get(id)?.shown ?? NOTHING;
  }

  texture(id: number, key: number): Texture {
    const kept = this.#layers.get(id)!.kept.get(key)!;
    return (kept.texture ??= this.#textureOf(kept.bitmap));
  }

  /** For a change of renderer. The bitmaps stay. */
  dropTextures(): void {
    for (const { kept } of this.#layers.values()) {
      for (const each of kept.values()) each.texture = void each.texture?.close();
    }
  }

  drop(id: number): void {
    for (const each of this.#layers.get(id)?.kept.values() ?? []) close(each);
    this.#layers.delete(id);
  }
}

function close(kept: Kept | undefined): void {
  kept?.texture?.close();
  kept?.bitmap.close();
}
