/**
 * Finds out what `<img>` has no event or property for: the moment when its size is known, the status and
 * type of its reply, and whether that is a stream. One watch serves a document, and only while an image is on its way.
 */
const FIRST_LOOK_MS = 16;
const SLOWEST_LOOK_MS = 500;
const SLOWDOWN = 1.25;

export interface Reply {
  /** Absent in WebKit, for another origin without CORS, and for an image from the memory cache. */
  readonly type?: string | undefined;
  /** Absent or 0 where the type is. */
  readonly status?: number;
  /** In Chromium a stream's timing entry comes at its first frame, and has no end. */
  readonly endless?: boolean;
}

export interface Arriving {
  /** Looks whether the size has come. */
  look(): void;
}

class Arrivals {
  readonly #view: typeof globalThis;
  readonly #arriving = new Set<Arriving>();
  readonly #replies = new Map<string, Reply>();
  readonly #timing: PerformanceObserver;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wait = FIRST_LOOK_MS;

  constructor(document: Document) {
    this.#view = document.defaultView ?? globalThis;
    this.#timing = new this.#view.PerformanceObserver((list) => this.#note(list.getEntries()));
  }

  add(image: Arriving): void {
    if (this.#timer === undefined) this.#timing.observe({ type: 'resource' });
    this.#arriving.add(image);
    if (this.#timer !== undefined && this.#wait < FIRST_LOOK_MS * 4) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.#look, (this.#wait = FIRST_LOOK_MS));
  }

  delete(image: Arriving): void {
    this.#arriving.delete(image);
  }

  /** What is known of the reply from `url`, for an image that has just loaded or failed. */
  replyTo(url: string): Reply {
    this.#note(this.#timing.takeRecords());
    return this.#replies.get(url) ?? {};
  }

  #note(entries: PerformanceEntryList): void {
    for (const entry of entries as (PerformanceResourceTiming & { contentType?: string })[]) {
      if (entry.initiatorType !== 'img' && entry.duration >= 0) continue;
      this.#replies.set(entry.name, {
        type: entry.contentType,
        status: entry.responseStatus,
        endless: entry.duration < 0,
      });
    }
  }

  readonly #look = (): void => {
    if (this.#arriving.size === 0) {
      this.#timer = undefined;
      this.#timing.disconnect();
      return this.#replies.clear();
    }
    this.#wait = Math.min(SLOWEST_LOOK_MS, this.#wait * SLOWDOWN);
    this.#timer = setTimeout(this.#look, this.#wait);
    for (const image of this.#arriving) image.look();
  };
}

const watches = new WeakMap<Document, Arrivals>();

export function arrivalsOf(document: Document): Arrivals {
  if (!watches.has(document)) watches.set(document, new Arrivals(document));
  return watches.get(document)!;
}
