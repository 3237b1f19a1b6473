/**
 * Streams one file into a region decoder, which the memory budget counts as a single entry. The
 * bytes are forwarded as they arrive, and the worker keeps the only copy.
 */
import { rectOf } from '../../../geometry/box.js';
import { abortable } from '../../../platform/abortable.js';
import { OnDemand } from '../../../platform/on-demand.js';
import { screenColorSpace } from '../../../platform/paint-canvas.js';
import type { ImageResource } from '../../core/image-resource.js';
import { ImageUse } from '../../core/image-use.js';
import type { Decoded } from '../../core/memory-budget.js';
import { MAX_SURFACE_PIXELS } from '../../core/surface-limits.js';
import type { RegionSource } from '../../decode/regions/types.js';
import type { Header } from '../../formats/header.js';
import { ImageError, isTransient, loadError, transient } from '../../image-error.js';
import { LevelRefused, type Cell, type Tile, type TileRequest } from './tile-source.js';

const regions = new OnDemand(
  'large pictures',
  () => import('../../decode/regions/region-decoder.js'),
);

/** The file is sent to the worker in pieces of this size, so that little is in transit at once. */
const PIECE_BYTES = 1024 * 1024;

/** How often the overview is refreshed while the file downloads. */
const PREVIEW_MS = 200;

/**
 * A picture that must be decoded whole may take this many times the memory budget, since visible
 * images are allowed to exceed it.
 */
const WHOLE_BUDGETS = 8;

/** Even under a small budget, such a picture may take as much as two of the largest surfaces. */
const LEAST_WHOLE_BYTES = MAX_SURFACE_PIXELS * 8;

const NO_ROOM = 'it can only be decoded whole, and the memory budget has no room for that';

export class FileReading implements Decoded {
  readonly near = false;
  readonly decoder: Promise<RegionSource>;
  /** How many of the views that share this decoder are showing part of the picture. */
  viewers = 0;
  closed = false;
  /** The error that closed the decoder, if it failed. */
  failure: ImageError | undefined;
  readonly #resource: ImageResource;
  readonly #use: ImageUse;
  #source: RegionSource | undefined;
  /** How many of the file's bytes the decoder has received, and whether that is the whole file. */
  #fed = 0;
  #whole = false;
  /** Resolves when the download or the decoder has made progress. */
  #progress = Promise.withResolvers<void>();

  constructor(resource: ImageResource, header: Header) {
    this.#resource = resource;
    this.#use = new ImageUse(resource, {
      ...{ takes: 'nothing', takesTiles: true, distance: () => 0 },
      wantsFile: () => !this.#whole,
      sink: (chunk, offset) =>
        this.decoder
          .then((decoder) => this.#append(decoder, chunk, offset))
          .catch((error: unknown) => this.#fail(error)),
      changed: () => this.#tell(),
    });
    this.decoder = this.#open(header);
    this.decoder
      .then((decoder) => this.#feed(decoder))
      .catch((error: unknown) => this.#fail(error));
  }

  get bytes(): number {
    return this.#source?.bytes ?? 0;
  }

  get locked(): boolean {
    return this.viewers > 0 || !this.#whole;
  }

  get held(): boolean {
    return this.locked;
  }

  async decode(level: number, { box }: Cell, { signal, preview }: TileRequest): Promise<Tile> {
    const region = { level, ...rectOf(box) };
    try {
      const decoder = await this.decoder;
      for (let shown = 0, due = performance.now() + PREVIEW_MS; !this.#whole && !this.closed;) {
        if (level < decoder.overviewLevel) break;
        const wait = decoder.progress > shown ? Math.max(0, due - performance.now()) : Infinity;
        if (wait > 0) {
          await abortable(this.#newsWithin(wait), signal);
          continue;
        }
        shown = decoder.progress;
        preview({ bitmap: await decoder.decode(region, { signal, partial: true }) });
        due = performance.now() + PREVIEW_MS;
      }
      return { bitmap: await decoder.decode(region, { signal }) };
    } catch (error) {
      // The worker has died, so the next try needs another decoder.
      if (error instanceof ImageError && isTransient(error)) this.#fail(error);
      const refused = this.#whole && (error as ImageError).code === 'NS_ERROR_FILE_TOO_BIG';
      throw this.failure ?? (refused ? new LevelRefused(NO_ROOM) : error);
    } finally {
      this.#count();
    }
  }

  discard(): void {
    if (this.closed) return;
    this.closed = true;
    this.#source?.close();
    this.#use.release();
    this.#resource.untrack(this);
    this.#tell();
  }

  async #open(header: Header): Promise<RegionSource> {
    const { source, settings, memory } = this.#resource;
    const { url } = source.address;
    const { RegionDecoder } = await regions.load(true).catch((cause: Error) => {
      throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, cause.message, cause));
    });
    if (this.closed) throw new DOMException('The picture is no longer shown', 'AbortError');
    return (this.#source = new RegionDecoder(header, {
      ...{ url, colorSpace: screenColorSpace(), maxPixels: settings.maxPixels },
      expectedBytes: source.length || (source.progress?.total ?? 0),
      mayHold: (bytes) => bytes <= Math.max(LEAST_WHOLE_BYTES, memory.limit * WHOLE_BUDGETS),
    }));
  }

  /** Sends the decoder the part of `chunk` that it does not have yet. */
  async #append(decoder: RegionSource, chunk: Uint8Array, offset: number): Promise<void> {
    if (this.closed || offset + chunk.length <= this.#fed) return;
    const piece = chunk.subarray(this.#fed - offset);
    this.#fed += piece.length;
    await decoder.append(piece);
    this.#count();
    this.#tell();
  }

  /**
   * Feeds the decoder until the download ends. Bytes that did not come through the sink are read
   * from the resource's own buffer.
   */
  async #feed(decoder: RegionSource): Promise<void> {
    const resource = this.#resource;
    const { source } = resource;
    while (!this.closed) {
      if (resource.error) throw resource.error;
      // The buffer is detached, and so empty, while a decode for another use has it.
      const bytes = source.arriving?.bytes ?? source.data?.bytes;
      if (bytes && bytes.length > this.#fed) {
        await this.#append(decoder, bytes.subarray(0, this.#fed + PIECE_BYTES), 0);
      } else if (source.loaded && !source.arriving && this.#fed >= source.length) break;
      else if (source.needsNative)
        throw loadError('NS_IMAGELIB_ERROR_FAILURE', source.address.url, 'its data is corrupt');
      else await this.#progress.promise;
    }
    if (this.closed) return;
    this.#whole = true;
    resource.dropBytesIfIdle();
    await decoder.finish();
    this.#count();
    this.#tell();
  }

  #newsWithin(milliseconds: number): Promise<void> {
    const timer =
      milliseconds < Infinity ? setTimeout(() => this.#tell(), milliseconds) : undefined;
    return this.#progress.promise.then(() => clearTimeout(timer));
  }

  #tell(): void {
    this.#progress.resolve();
    this.#progress = Promise.withResolvers();
  }

  #count(): void {
    if (!this.closed) this.#resource.track(this);
  }

  #fail(error: unknown): void {
    if (!this.closed && error instanceof ImageError) this.failure = error;
    this.discard();
  }
}
