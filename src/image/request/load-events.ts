import type { ElementLoad } from './element-load.js';

interface Waiter {
  resolve(): void;
  reject(error: DOMException): void;
}

/** Reports the end of an element's load: first its event, and then the promises of `decode()`. */
export class LoadEvents {
  readonly #element: Element;
  readonly #changed: () => void;
  readonly #waiters: Waiter[] = [];
  #event: ReturnType<typeof setTimeout> | undefined;

  constructor(element: Element, changed: () => void) {
    this.#element = element;
    this.#changed = changed;
  }

  get awaited(): boolean {
    return this.#waiters.length > 0;
  }

  wait(): Promise<void> {
    return new Promise((resolve, reject) => this.#waiters.push({ resolve, reject }));
  }

  /**
   * Fires the event in a later task, as `<img>` does, so that a listener added after an `await`
   * still receives it.
   */
  announce(event: Event | undefined): void {
    clearTimeout(this.#event);
    this.#event = setTimeout((): void => {
      this.#event = undefined;
      if (event) this.#element.dispatchEvent(event);
      if (this.awaited) this.#changed();
    });
  }

  /**
   * Cancels the queued event when a new request takes over. If that request is for the same image,
   * `decode()` goes on waiting.
   */
  cancel(otherImage: boolean): void {
    clearTimeout(this.#event);
    this.#event = undefined;
    if (otherImage) this.reject('The image source changed.');
  }

  reject(message: string): void {
    for (const waiter of this.#waiters.splice(0))
      waiter.reject(new DOMException(message, 'EncodingError'));
  }

  settle(load: ElementLoad | undefined): void {
    if (!this.awaited || this.#event !== undefined) return;
    if (!load) return this.reject('The image has no source.');
    if (load.error) return this.reject(load.error.message);
    const backend = load.engines?.backend;
    if (!load.done || !backend || load.engines.changing) return;
    if (!backend.error && (backend.stale || !backend.satisfied)) return;
    for (const waiter of this.#waiters.splice(0)) waiter.resolve();
    this.#changed();
  }
}
