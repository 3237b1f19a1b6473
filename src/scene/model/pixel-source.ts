/** What an image, surface or blob layer shows, and how that reaches each compositor that draws it. */
import type {
  PixelsUpdate,
  PlacedPixels,
  QueuedPixels,
  VisibleRegion,
} from '../../compositor/protocol.js';
import type { YuvPlanes } from '../../compositor/textures/yuv.js';
import type { Size } from '../../geometry/size.js';

export type Pixels = ImageBitmap | YuvPlanes;

export interface PixelSource {
  /** In CSS pixels. */
  readonly size: Size;
  /** It is of another origin, and so can be drawn only on the page, by Canvas 2D. */
  readonly tainted: boolean;
  uploader(outbox: Outbox): TextureUploader;
}

/** A source's dealings with one compositor. */
export interface TextureUploader {
  /** All that is in view has been put in the outbox, or has failed. */
  readonly settled: boolean;
  /** Called after each frame, with nothing if the layer was not in it. */
  sight(region: VisibleRegion | undefined): void;
  dispose(): void;
}

export interface OutboxHost {
  changed(): void;
  failed(error: unknown): void;
}

export function closePixels(pixels: Pixels | undefined): void {
  if (pixels && 'close' in pixels) pixels.close();
}

/** Gathers what goes to a compositor with its next transaction. */
export class Outbox {
  readonly host: OutboxHost;
  /** Whether `rendered()` must wait for what is here. The frames of a video never end. */
  awaited = false;
  #added = new Map<number, Pixels>();
  #removed: number[] = [];
  #shown: Omit<PixelsUpdate, 'added' | 'removed'> | undefined;
  #nextKey = 0;

  constructor(host: OutboxHost) {
    this.host = host;
  }

  add(pixels: Pixels): number {
    this.#added.set(this.#nextKey, pixels);
    return this.#nextKey++;
  }

  remove(key: number): void {
    closePixels(this.#added.get(key));
    if (!this.#added.delete(key)) this.#removed.push(key);
  }

  /** Says what shows now. Additions and removals leave only with this. */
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
    this.awaited ||= awaited;
    this.host.changed();
  }

  take(): PixelsUpdate<Pixels> | undefined {
    if (!this.#shown) return undefined;
    const update = { ...this.#shown, added: this.#added, removed: this.#removed };
    [this.#shown, this.#added, this.#removed, this.awaited] = [
      undefined,
      new Map<number, Pixels>(),
      [],
      false,
    ];
    return update;
  }

  dispose(): void {
    for (const pixels of this.#added.values()) closePixels(pixels);
    this.#added.clear();
  }
}
