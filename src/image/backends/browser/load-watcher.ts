/**
 * Finds out what `<img>` has no event or property for: the moment when its size is known, the
 * status and type of its response, and whether the response is a stream. Each document has one
 * watcher, which polls and observes resource timing only while an image is loading.
 */
const FIRST_LOOK_MS = 16;
const SLOWEST_LOOK_MS = 500;
const SLOWDOWN = 1.25;

export interface Reply {
  /**
   * The media type. It is absent in WebKit, for another origin without CORS, and for an image from
   * the memory cache.
   */
  readonly type?: string | undefined;
  /** The HTTP status. It is absent or 0 in the same cases as `type`. */
  readonly status?: number;
  /**
   * Whether the response is a stream. In Chromium a stream's timing entry appears at its first
   * frame, and has no end time.
   */
  readonly endless?: boolean;
}

export interface Arriving {
  /** Called on each poll, to check whether the image's size is known yet. */
  look(): void;
}

class LoadWatcher {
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

  /**
   * Returns what is known of the response from `url`, for an image that has just loaded or failed.
   */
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

const watches = new WeakMap<Document, LoadWatcher>();

export function loadWatcherOf(document: Document): LoadWatcher {
  if (!watches.has(document)) watches.set(document, new LoadWatcher(document));
  return watches.get(document)!;
}
