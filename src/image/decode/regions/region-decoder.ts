/**
 * The main thread's handle on a picture that a worker decodes by region. The file goes to the
 * worker as it arrives, and only bitmaps come back. Requests are queued here and sent a few at a
 * time, so one that is aborted early costs the worker nothing.
 */
import { area } from '../../../geometry/size.js';
import { abortable } from '../../../platform/abortable.js';
import { JobWorker } from '../../../platform/job-worker.js';
import type { Header } from '../../formats/header.js';
import { loadError, transient, type ImageError, type ImageErrorCode } from '../../image-error.js';
import { turned } from '../upright.js';
import type { Status } from './arriving-picture.js';
import {
  bytesFrom,
  lastLevelOf,
  levelSize,
  mayBeIndexed,
  overviewLevelOf,
  storedRect,
} from './levels.js';
import type { RegionJob, RegionResult, RegionTask } from './region-jobs.js';
import type { Region, RegionOptions, RegionRequest, RegionSource } from './types.js';

/**
 * The most requests in flight, which is about a screen of tiles. The worker cuts some tiles while
 * the browser decodes others, and they return within a few frames.
 */
const MOST_RUNNING = 6;

/**
 * How many seconds the worker may be unresponsive before it counts as dead. A pass over the largest
 * JPEG blocks it for about a minute.
 */
const PATIENCE = 300;

/** A region may need the start of the next row of blocks. */
const BLOCK_PIXELS = 8;

/**
 * The job module, for running without a worker. It is imported once, because jobs must keep their
 * order and two `import()` calls may resolve in either order.
 */
let onPage: Promise<{ runRegionJob(job: RegionJob): Promise<RegionResult> }> | undefined;

const worker = new JobWorker<RegionJob, RegionResult>(
  () => new Worker(new URL('./region.worker.ts', import.meta.url), { type: 'module' }),
  async (job) => (await (onPage ??= import('./region-jobs.js'))).runRegionJob(job),
  PATIENCE,
);

let nextId = 0;

/** A request that has not been sent. */
interface Waiting {
  isReady(): boolean;
  start(): Promise<unknown>;
}

export class RegionDecoder implements RegionSource {
  readonly overviewLevel: number;
  readonly #id = nextId++;
  readonly #header: Header;
  readonly #options: RegionOptions;
  /**
   * Aborted when the picture is closed or fails. Its reason says why nothing more can be decoded.
   */
  readonly #life = new AbortController();
  readonly #waiting = new Set<Waiting>();
  #status: Status;
  #running = 0;
  #finished = false;
  /** The latest of the jobs that send the file to the worker. They run one at a time. */
  #feeding: Promise<unknown> = Promise.resolve();

  constructor(header: Header, options: RegionOptions) {
    this.#header = header;
    this.#options = options;
    this.overviewLevel = overviewLevelOf(header);
    this.#status = { bytes: 0, rows: 0, wholeFrom: mayBeIndexed(header) ? undefined : Infinity };
    const { colorSpace, expectedBytes, maxPixels } = options;
    const opening = { header, colorSpace, expectedBytes, mayBeWhole: area(header) <= maxPixels };
    worker
      .run({ id: this.#id, type: 'open', opening }, [])
      .catch((cause: unknown) => this.#end(transient(this.#failure(cause))));
  }

  get bytes(): number {
    return this.#life.signal.aborted ? 0 : this.#status.bytes;
  }

  get progress(): number {
    const { rows, previewed, wholeFrom } = this.#status;
    if (wholeFrom !== undefined) return +this.#finished;
    return previewed ? 1 : rows / turned(this.#header, this.#orientation).height;
  }

  bytesFor(level: number): number {
    const { bytes, wholeFrom } = this.#status;
    if (wholeFrom === undefined || level >= wholeFrom) return bytes;
    const held = wholeFrom < Infinity ? bytesFrom(this.#header, wholeFrom) : 0;
    return bytes - held + bytesFrom(this.#header, level);
  }

  append(bytes: Uint8Array): Promise<void> {
    const copy = bytes.slice();
    return this.#feed({ type: 'append', bytes: copy }, [copy.buffer]);
  }

  finish(): Promise<void> {
    return this.#feed({ type: 'finish' }, []);
  }

  async decode(asked: Region, { signal, partial }: RegionRequest = {}): Promise<ImageBitmap> {
    const region = this.#check(asked);
    const wanted = AbortSignal.any(signal ? [signal, this.#life.signal] : [this.#life.signal]);
    wanted.throwIfAborted();
    let waiting!: Waiting;
    const decoded = new Promise<ImageBitmap>((resolve, reject) => {
      waiting = {
        isReady: () => !wanted.aborted && (partial || this.#hasArrived(region)),
        start: () => this.#decodeNow(region, wanted).then(resolve, reject),
      };
    });
    this.#waiting.add(waiting);
    this.#startNext();
    return abortable(decoded, wanted).finally(() => this.#waiting.delete(waiting));
  }

  close(): void {
    this.#end(new DOMException('The picture was closed', 'AbortError'));
  }

  get #orientation(): number {
    return this.#header.orientation?.value ?? 1;
  }

  /** Validates a region, and returns a plain copy that can be posted to the worker. */
  #check({ level, x, y, width, height }: Region): Region {
    const all = levelSize(this.#header, level);
    const whole = [level, x, y, width - 1, height - 1].every((n) => Number.isInteger(n) && n >= 0);
    if (whole && x + width <= all.width && y + height <= all.height)
      return {
        level: Math.min(level, Math.max(lastLevelOf(this.#header), this.overviewLevel)),
        x,
        y,
        width,
        height,
      };
    const reason = `${width}×${height} at ${x}, ${y} is not whole pixels inside level ${level}`;
    throw this.#error('NS_ERROR_INVALID_ARG', reason);
  }

  #hasArrived(region: Region): boolean {
    const stored = turned(this.#header, this.#orientation);
    const { y, height } = storedRect(region, stored, this.#orientation);
    return (
      this.#finished || this.#status.rows >= Math.min(stored.height, y + height + BLOCK_PIXELS)
    );
  }

  #startNext(): void {
    for (const waiting of this.#waiting) {
      if (this.#running === MOST_RUNNING) return;
      if (!waiting.isReady()) continue;
      this.#waiting.delete(waiting);
      this.#running++;
      void waiting.start().finally(() => {
        this.#running--;
        this.#startNext();
      });
    }
  }

  async #decodeNow(region: Region, wanted: AbortSignal): Promise<ImageBitmap> {
    const bytes = this.bytesFor(region.level);
    if (this.#finished && bytes > this.bytes && !this.#options.mayHold(bytes)) {
      const { width, height } = levelSize(this.#header, region.level);
      const reason = `it can only be decoded whole, and at ${width}×${height} that takes ${bytes} bytes, which the memory budget has no room for`;
      throw this.#error('NS_ERROR_FILE_TOO_BIG', reason);
    }
    const { bitmap } = await this.#run({ type: 'decode', region });
    if (wanted.aborted) bitmap!.close();
    return bitmap!;
  }

  /**
   * Queues an `append` or a `finish`. A failure closes the picture, since the worker would be
   * missing part of the file.
   */
  #feed(task: RegionTask, transfer: Transferable[]): Promise<void> {
    const { signal } = this.#life;
    const fed = this.#feeding.then(async () => {
      signal.throwIfAborted();
      await this.#run(task, transfer);
      const { width, height } = this.#header;
      const { maxPixels } = this.#options;
      if (this.#status.wholeFrom !== undefined && width * height > maxPixels) {
        const reason = `it can only be decoded whole, and ${width}×${height} is more than the limit of ${maxPixels} pixels (maxPixels)`;
        throw this.#error('NS_ERROR_FILE_TOO_BIG', reason);
      }
      this.#finished ||= task.type === 'finish';
      this.#startNext();
    });
    this.#feeding = fed.catch((error: unknown) => this.#end(error));
    return abortable(fed, signal);
  }

  async #run(task: RegionTask, transfer: Transferable[] = []): Promise<RegionResult> {
    const result = await worker.run({ ...task, id: this.#id }, transfer).catch((cause: unknown) => {
      throw this.#failure(cause);
    });
    this.#status = result.status;
    return result;
  }

  #end(reason: unknown): void {
    if (this.#life.signal.aborted) return;
    this.#life.abort(reason);
    // Wait for the running `append` or `finish`, which might otherwise allocate memory that is
    // never freed.
    this.#feeding.then(() => this.#run({ type: 'close' })).catch(() => undefined);
  }

  #error(code: ImageErrorCode, reason: string, cause?: unknown): ImageError {
    return loadError(code, this.#options.url, reason, cause);
  }

  #failure(cause: unknown): ImageError {
    const reason = `the ${this.#header.type} data cannot be decoded (${String(cause)})`;
    return this.#error('NS_IMAGELIB_ERROR_FAILURE', reason, cause);
  }
}
