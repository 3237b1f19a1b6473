/**
 * One timer for all of a document's animations and streams. It runs only while a callback is
 * scheduled.
 */

/** Where the time comes from. */
export interface TimeSource {
  now(): number;
  /** Returns a function that cancels the timer. */
  after(milliseconds: number, run: () => void): () => void;
  /** Reports a frame that is due but still decoding. A test's clock waits until the frame shows. */
  late?(frame: Promise<void>): void;
}

/** Callbacks that are due within half a screen refresh run together, and share one repaint. */
export const SLACK_MS = 8;

/**
 * Frames longer than this are not aligned by `delayToAlign`. They cause too few repaints to matter,
 * and the delay would be visible.
 */
const MOST_DELAY_MS = 200;

/** A timer with a longer delay fires at once. */
export const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export class Clock {
  #time: TimeSource;
  readonly #alarms = new Map<() => void, number>();
  #timer: { readonly due: number; readonly cancel: () => void } | undefined;
  /** For each frame duration, the time at which the first animation with it changed frames. */
  readonly #beats = new Map<number, number>();
  #ringing = false;

  constructor(document: Document) {
    // Use the timers of the document's own window, so that they stop when the document goes away.
    const view = document.defaultView ?? window;
    this.#time = {
      now: () => performance.now(),
      after(milliseconds, run): () => void {
        if (view.closed) return () => undefined; // Firefox throws for a frame that was removed.
        const timer = view.setTimeout(run, Math.min(milliseconds, MAX_TIMEOUT_MS));
        return () => view.clearTimeout(timer);
      },
    };
  }

  get time(): TimeSource {
    return this.#time;
  }

  /** Replaces the time source. The new one must continue from the old one's `now()`. */
  set time(time: TimeSource) {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#time = time;
    this.#schedule();
  }

  /** Schedules `wake` to be called once after `milliseconds`, replacing its earlier schedule. */
  set(wake: () => void, milliseconds: number): void {
    this.#alarms.set(wake, this.time.now() + milliseconds);
    this.#schedule();
  }

  clear(wake: () => void): void {
    if (this.#alarms.delete(wake)) this.#schedule();
  }

  /**
   * Returns the delay to add to `due` so that an animation changes frames at the same moment as the
   * others whose frames last `period`. One repaint costs far more than the frames drawn in it.
   */
  delayToAlign(period: number, due: number): number {
    if (this.#alarms.size === 0 && !this.#ringing) this.#beats.clear();
    if (period > MOST_DELAY_MS) return 0;
    const at = this.time.now() + due;
    const beat = this.#beats.get(period) ?? at;
    this.#beats.set(period, beat);
    return (((beat - at) % period) + period) % period;
  }

  #schedule(): void {
    if (this.#ringing) return;
    let due = Infinity;
    for (const time of this.#alarms.values()) due = Math.min(due, time);
    if (due === this.#timer?.due) return;
    this.#timer?.cancel();
    this.#timer =
      due < Infinity
        ? { due, cancel: this.time.after(Math.ceil(due - this.time.now()), () => this.#fire()) }
        : undefined;
  }

  #fire(): void {
    this.#timer = undefined;
    this.#ringing = true;
    const limit = this.time.now() + SLACK_MS;
    try {
      for (const [wake, due] of [...this.#alarms]) {
        if (due > limit || this.#alarms.get(wake) !== due) continue;
        this.#alarms.delete(wake);
        wake();
      }
    } finally {
      this.#ringing = false;
      this.#schedule();
    }
  }
}

/**
 * The symbol is in the global registry, so that `moz-elements/testing` finds the clock from any
 * copy of the library.
 */
const KEY = Symbol.for('moz-elements.clock');

export function clockOf(document: Document): Clock {
  return ((document as { [KEY]?: Clock })[KEY] ??= new Clock(document));
}
