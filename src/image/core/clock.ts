/** A document's one timer for all that moves. It runs only while something has asked to be woken. */

/** Where the time comes from. */
export interface TimeSource {
  now(): number;
  /** Returns a function that cancels the timer. */
  after(milliseconds: number, run: () => void): () => void;
  /** A frame is due and still being decoded. A test's clock waits until it shows. */
  late?(frame: Promise<void>): void;
}

/** What is due within half a screen refresh is woken with the rest, and shares their repaint. */
export const SLACK_MS = 8;

/** Longer frames are too few to matter, and a wait for them would show. */
const MOST_DELAY_MS = 200;

const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export class Clock {
  #time: TimeSource;
  readonly #alarms = new Map<() => void, number>();
  #timer: { readonly due: number; readonly cancel: () => void } | undefined;
  /** For each length of frame, when the first animation with it changed frames. */
  readonly #beats = new Map<number, number>();
  #ringing = false;

  constructor(document: Document) {
    // The document's own timers, which end with it.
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

  /** The new source must go on from the old one's `now()`. */
  set time(time: TimeSource) {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#time = time;
    this.#wind();
  }

  /** Calls `wake` once, after this long, in place of any call that it was waiting for. */
  set(wake: () => void, milliseconds: number): void {
    this.#alarms.set(wake, this.time.now() + milliseconds);
    this.#wind();
  }

  clear(wake: () => void): void {
    if (this.#alarms.delete(wake)) this.#wind();
  }

  /**
   * How much longer than `due` to wait, so as to change frames together with the others whose frames are as
   * long. A repaint costs far more than the frames in it.
   */
  delayToBeat(period: number, due: number): number {
    if (this.#alarms.size === 0 && !this.#ringing) this.#beats.clear();
    if (period > MOST_DELAY_MS) return 0;
    const at = this.time.now() + due;
    const beat = this.#beats.get(period) ?? at;
    this.#beats.set(period, beat);
    return (((beat - at) % period) + period) % period;
  }

  #wind(): void {
    if (this.#ringing) return;
    let due = Infinity;
    for (const time of this.#alarms.values()) due = Math.min(due, time);
    if (due === this.#timer?.due) return;
    this.#timer?.cancel();
    this.#timer =
      due < Infinity
        ? { due, cancel: this.time.after(Math.ceil(due - this.time.now()), () => this.#ring()) }
        : undefined;
  }

  #ring(): void {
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
      this.#wind();
    }
  }
}

/** In the global registry, so that `moz-elements/testing` finds it from any copy of the library. */
const KEY = Symbol.for('moz-elements.clock');

export function clockOf(document: Document): Clock {
  return ((document as { [KEY]?: Clock })[KEY] ??= new Clock(document));
}
