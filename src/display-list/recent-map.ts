/** What an entry costs besides its key, counted as characters. */
const OVERHEAD = 100;

/** Values by long strings. When those come to too many characters, the least recently used go. */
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

  /** The key must be new. It is kept even if it is over the budget by itself. */
  set(key: string, value: Value): void {
    this.#characters += key.length + OVERHEAD;
    // Many go at once, since a Map is slow to find its first entry past those that were deleted.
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
