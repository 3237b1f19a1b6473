/**
 * Decides which images download and decode now: the nearest first, and only a few at a time, which
 * is what keeps compressed bytes from piling up. A photo fills a slot or two, and an icon a fraction
 * of one. Each host has download slots of its own, so a slow one holds up no other.
 */
import { area } from '../../geometry/size.js';
import type { ImageResource, Step } from './image-resource.js';
import { NearestFirst } from './nearest-first.js';
import { decodeSlots } from '../decode/slots.js';

const DOWNLOAD_SLOTS = 4;
const BYTES_PER_SLOT = 1024 * 1024;
const PIXELS_PER_SLOT = 1024 * 1024;
const SMALLEST_SHARE = 1 / 8;

/** A download that has been silent this long gives up its slot, so that it holds no other back. */
const STALL_MS = 1000;

/**
 * Returns how many slots `amount` takes, rounded up to eighths so that sums of shares are exact.
 */
function share(amount: number, perSlot: number, most = 1): number {
  return Math.min(most, Math.max(1, Math.ceil(amount / perSlot / SMALLEST_SHARE)) * SMALLEST_SHARE);
}

/**
 * A download takes at most half of the slots, since two large files fill a connection as well as
 * four do.
 */
const downloadShare = (bytes: number): number => share(bytes, BYTES_PER_SLOT, DOWNLOAD_SLOTS / 2);

type Queue = NearestFirst<ImageResource>;

/** A blob: or data: URL counts as a host by its scheme. */
const hostOf = ({ source }: ImageResource): string =>
  /^\w*:?(\/\/[^/]*)?/.exec(source.address.url)![0];

/** A step that is running. */
interface Job {
  /** The queue whose slots the step takes. */
  readonly queue: Queue;
  /** The fraction of a slot that the step takes. */
  share: number;
}

export class Scheduler {
  readonly #decodeSlots = decodeSlots();
  readonly #waiting = {
    lookUp: new NearestFirst<ImageResource>(),
    decode: new NearestFirst<ImageResource>(),
    native: new NearestFirst<ImageResource>(),
  };
  /** The downloads, by host. */
  readonly #downloads = new Map<string, Queue>();
  readonly #jobs = new Set<Job>();
  /**
   * A moving average of recent files' sizes, which stands in for a file whose size is not known
   * yet.
   */
  #typicalBytes = BYTES_PER_SLOT;

  /** The number of steps that are running or waiting. */
  get pending(): number {
    return [...Object.values(this.#waiting), ...this.#downloads.values()].reduce(
      (count, { size }) => count + size,
      this.#jobs.size,
    );
  }

  /** Moves the resource to the queue of the step that it needs now. */
  enqueue(resource: ImageResource): void {
    const next = resource.nextStep;
    for (const [step, queue] of Object.entries(this.#waiting)) {
      if (step === next) queue.add(resource);
      else queue.delete(resource);
    }
    const host = hostOf(resource);
    if (next !== 'download') return this.#downloads.get(host)?.delete(resource);
    if (!this.#downloads.has(host)) this.#downloads.set(host, new NearestFirst());
    this.#downloads.get(host)!.add(resource);
  }

  startWhatFits(): void {
    const { native, decode, lookUp } = this.#waiting;
    // The browser queues native loads itself, so they all start unsorted, which forces no layout.
    for (const resource of native) this.#start(resource, 'native', native);
    this.#startWhile('decode', decode, this.#decodeSlots);
    // Bytes that wait for a decoder still fill their slot.
    let free = DOWNLOAD_SLOTS;
    for (const { source } of decode) free -= downloadShare(source.length);
    this.#startWhile('lookUp', lookUp, free);
    for (const [host, queue] of this.#downloads) {
      this.#startWhile('download', queue, free);
      if (queue.size === 0 && this.#slotsTaken(queue) === 0) this.#downloads.delete(host);
    }
    if (this.pending === 0) this.#typicalBytes = BYTES_PER_SLOT;
  }

  #slotsTaken(queue: Queue): number {
    return [...this.#jobs].reduce((taken, job) => taken + (job.queue === queue ? job.share : 0), 0);
  }

  #startWhile(step: Step, queue: Queue, slots: number): void {
    // Check for a free slot before reading any distance, which saves a layout when there is none.
    while (queue.size > 0 && this.#slotsTaken(queue) < slots)
      this.#start(queue.nearest!.member, step, queue);
  }

  #start(resource: ImageResource, step: Step, queue: Queue): void {
    queue.delete(resource);
    if (resource.nextStep === step) void this.#run(resource, step, queue);
    else resource.invalidate();
  }

  #shareOf(resource: ImageResource, step: Step): number {
    const { source } = resource;
    if (step === 'native') return 0;
    if (step === 'lookUp') return SMALLEST_SHARE;
    if (step === 'download') {
      if (!source.loaded && source.byteSource.stored?.hasRenditions) return SMALLEST_SHARE;
      return downloadShare(source.length || this.#typicalBytes);
    }
    const { rendition } = resource;
    if (rendition) return share(area(rendition), PIXELS_PER_SLOT);
    return Math.max(
      share(area(source.size!), PIXELS_PER_SLOT),
      share(source.length, BYTES_PER_SLOT),
    );
  }

  async #run(resource: ImageResource, step: Step, queue: Queue): Promise<void> {
    const job: Job = { queue, share: this.#shareOf(resource, step) };
    this.#jobs.add(job);
    let stall: ReturnType<typeof setTimeout> | undefined;
    const progressed = (): void => {
      clearTimeout(stall);
      stall = setTimeout((): void => {
        job.share = 0;
        resource.invalidate();
      }, STALL_MS);
    };
    if (step === 'download') progressed();
    await resource.run(step, progressed);
    clearTimeout(stall);
    this.#jobs.delete(job);
    const { length } = resource.source;
    if (step === 'download' && length > 0) this.#typicalBytes = (this.#typicalBytes + length) / 2;
    resource.invalidate();
  }
}
