/** What an image, surface or blob layer shows, and how that reaches each compositor that draws it. */
import type {
  PixelsUpdate,
  PlacedPixels,
  QueuedPixels,
  TileRange,
  VisibleRegion,
} from '../../compositor/protocol.js';
import type { YuvPlanes } from '../../compositor/textures/yuv.js';
import type { Mosaic } from '../../render/mosaic.js';
import type { Size } from '../../geometry/size.js';

export type Pixels = ImageBitmap | YuvPlanes;

export interface PixelSource {
  /** The size, in CSS pixels. */
  readonly size: Size;
  /** Whether the pixels are cross-origin, and so can be drawn only on the page, by Canvas 2D. */
  readonly tainted: boolean;
  uploader(outbox: Outbox): TextureUploader;
}

/** Sends one source's pixels to one compositor. */
export interface TextureUploader {
  /** Whether everything in view has been put in the outbox, or has failed. */
  readonly settled: boolean;
  /**
   * Called after each frame with the part of the layer that is in view, or `undefined` if none is.
   */
  setVisibleRegion(region: VisibleRegion | undefined, tiles: readonly TileRange[]): void;
  dispose(): void;
}

export interface OutboxHost {
  /** The view's element. */
  readonly element: Element;
  changed(): void;
  failed(error: unknown): void;
  /** Reports that on-demand code which the picture needs could not be loaded. */
  codeLoadFailed(error: DOMException): void;
}

export function closePixels(pixels: Pixels | undefined): void {
  if (pixels && 'close' in pixels) pixels.close();
}

type Shown = Omit<PixelsUpdate, 'added' | 'removed' | 'mosaic'>;

/** Gathers what goes to a compositor with its next transaction. */
export class Outbox {
  readonly host: OutboxHost;
  /**
   * Whether `rendered()` must wait for the pending update. It does not wait for a video's frames,
   * which never end.
   */
  awaited = false;
  #added = new Map<number, Pixels>();
  #removed: number[] = [];
  #shown = { placed: [], queue: [], pixelated: false, tainted: false } as Shown;
  #mosaic: Mosaic | undefined;
  #due = false;
  #nextKey = 0;

  constructor(host: OutboxHost) {
    this.host = host;
  }

  /** Queues pixels and returns their new key. Without pixels, it only allocates a key. */
  add(pixels: Pixels | undefined): number {
    if (pixels) this.#added.set(this.#nextKey, pixels);
    return this.#nextKey++;
  }

  remove(key: number): void {
    closePixels(this.#added.get(key));
    if (!this.#added.delete(key)) this.#removed.push(key);
  }

  /** Sets the pixels to show. Additions and removals are sent only after this or `showMosaic()`. */
  show(
    placed: readonly PlacedPixels[],
    {
      pixelated = false,
      tainted = false,
      awaited = true,
      queue = [] as readonly QueuedPixels[],
    } = {},
  ): void {
    this.#shown = { placed, queue, pixelated, tainted };
    this.#post(awaited);
  }

  showMosaic(mosaic: Mosaic | undefined): void {
    this.#mosaic = mosaic;
    this.#post(true);
  }

  take(): PixelsUpdate<Pixels> | undefined {
    if (!this.#due) return undefined;
    const [mosaic, added, removed] = [this.#mosaic, this.#added, this.#removed];
    this.#added = new Map();
    this.#removed = [];
    this.#due = this.awaited = false;
    return { ...this.#shown, mosaic, added, removed };
  }

  dispose(): void {
    for (const pixels of this.#added.values()) closePixels(pixels);
    this.#added.clear();
  }

  #post(awaited: boolean): void {
    this.#due = true;
    this.awaited ||= awaited;
    this.host.changed();
  }
}
