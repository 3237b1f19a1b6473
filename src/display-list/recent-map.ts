/** The cost of an entry besides its key, counted in characters. */
const OVERHEAD = 100;

/** An LRU cache with long strings for keys. Its budget limits the total length of the keys. */
export class RecentMap<Value> {
  readonly #entries = new Map<string, Value>();
  readonly #budget: number;
  #characters = 0;

  constructor(budget: number) {
    this.#budget = budget;
  }

  get(key: string): Value | undefined {
    const value = this.#entries.get(key);
    if (value !== undefined && this.#entries.delete(key)) this.#entries.set(key, value);
    return value;
  }

  /** Adds an entry, whose key must be new. It is kept even if it alone exceeds the budget. */
  set(key: string, value: Value): void {
    this.#characters += key.length + OVERHEAD;
    // Evict many entries at once, since a Map is slow to find its first entry after deleted ones.
    if (this.#characters > this.#budget) {
      for (const old of this.#entries.keys()) {
        if (this.#characters <= this.#budget * 0.75) break;
        this.#entries.delete(old);
        this.#characters -= old.length + OVERHEAD;
      }
    }
    this.#entries.set(key, value);
  }

  clear(): void {
    this.#entries.clear();
    this.#characters = 0;
  }
}
