/**
 * Lets icons appear in waves while hundreds more are on their way. Each frame of such a page lays out and
 * paints all of them, and a frame for every few arrivals takes a third of the time to the last.
 */

const MANY_STEPS = 200;
const WAVE_MS = 400;

export class Waves {
  readonly #stepsLeft: () => number;
  readonly #held = new Set<() => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(stepsLeft: () => number) {
    this.#stepsLeft = stepsLeft;
  }

  /** Calls `tell` with the next wave, once however often it is added, or now if little work is left. */
  add(tell: () => void): void {
    this.#held.add(tell);
    if (this.#stepsLeft() < MANY_STEPS) this.#break();
    else this.#timer ??= setTimeout(() => this.#break(), WAVE_MS);
  }

  #break(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const tell of this.#held) {
      this.#held.delete(tell);
      tell();
    }
  }
}
