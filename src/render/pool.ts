import { rgbaBytes, type Size } from '../geometry/size.js';

/**
 * Sizes are rounded up to a multiple of this, so that a surface can be reused for similar sizes.
 */
const GRAIN = 64;

/** The most memory that idle items may take. */
const MAX_IDLE_BYTES = 32 * 1024 * 1024;

/**
 * A stock of items that are better borrowed than allocated, even if they are larger than needed.
 */
export interface Reserve<Item> {
  take(wanted: Size): Item | undefined;
  /** Takes an item back if it belongs to the reserve, and returns whether it does. */
  takeBack(item: Item): boolean;
}

/** Keeps intermediate surfaces for their next use, since making one costs more than clearing it. */
export class Pool<Item extends object> {
  readonly #make: (size: Size) => Item;
  readonly #destroy: (item: Item) => void;
  readonly #reserve: Reserve<Item> | undefined;
  readonly #sizes = new WeakMap<Item, Size>();
  /** The idle items, oldest first. */
  readonly #idle: Item[] = [];
  #idleBytes = 0;

  constructor(make: (size: Size) => Item, destroy: (item: Item) => void, reserve?: Reserve<Item>) {
    this.#reserve = reserve;
    this.#make = make;
    this.#destroy = destroy;
  }

  /** Returns an item at least as large as `wanted`. It is not cleared. */
  take(wanted: Size): Item {
    const width = Math.ceil(Math.max(1, wanted.width) / GRAIN) * GRAIN;
    const height = Math.ceil(Math.max(1, wanted.height) / GRAIN) * GRAIN;
    const index = this.#idle.findLastIndex((item) => {
      const size = this.#sizes.get(item)!;
      return size.width === width && size.height === height;
    });
    if (index >= 0) return this.#remove(index);
    const lent = this.#reserve?.take(wanted);
    if (lent) return lent;
    const item = this.#make({ width, height });
    this.#sizes.set(item, { width, height });
    return item;
  }

  give(item: Item): void {
    if (this.#reserve?.takeBack(item)) return;
    this.#idle.push(item);
    this.#idleBytes += rgbaBytes(this.#sizes.get(item)!);
    while (this.#idleBytes > MAX_IDLE_BYTES) this.#destroy(this.#remove(0));
  }

  clear(): void {
    while (this.#idle.length > 0) this.#destroy(this.#remove(0));
  }

  #remove(index: number): Item {
    const item = this.#idle.splice(index, 1)[0]!;
    this.#idleBytes -= rgbaBytes(this.#sizes.get(item)!);
    return item;
  }
}
