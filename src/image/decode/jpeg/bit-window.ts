import { demand } from './demand.js';
import { MOST_BLOCKS_IN_UNIT } from './scan.js';

/** Small enough to stay in the processor's cache, beside the tables. */
const WINDOW_BYTES = 16 * 1024;
/** A coefficient is under four bytes. */
const MOST_UNIT_BYTES = MOST_BLOCKS_IN_UNIT * 64 * 4;
const FIRST_RESTART = 0xd0;

/** The 25 or more bits from `bit` on, at the top of the result. */
export const peek = (view: DataView, bit: number): number => view.getInt32(bit >> 3) << (bit & 7);

/**
 * A stretch of a scan without the zero that follows each 0xFF, so that a place in it is one number.
 * The reader keeps that number, in bits, and passes it through the methods here between units.
 */
export class BitWindow {
  readonly #bytes = new Uint8Array(WINDOW_BYTES + MOST_UNIT_BYTES + 8);
  readonly view = new DataView(this.#bytes.buffer);
  readonly #coded: DataView;
  #taken = 0;
  #filled = 0;
  /** What stopped the last fill, or 0. */
  #marker = 0;
  #restarts = 0;

  constructor(coded: Uint8Array) {
    this.#coded = new DataView(coded.buffer, coded.byteOffset, coded.length);
  }

  /** Sees that a whole unit can be read. */
  ready(bit: number): number {
    demand(bit <= this.#filled * 8);
    if (this.#marker || this.#filled - (bit >> 3) >= MOST_UNIT_BYTES) return bit;
    this.#bytes.copyWithin(0, bit >> 3, this.#filled);
    this.#fill(this.#filled - (bit >> 3));
    return bit & 7;
  }

  /** Gives the marker that has to come next. */
  end(bit: number): number {
    demand((this.ready(bit) + 7) >> 3 === this.#filled);
    return this.#marker;
  }

  restart(bit: number): number {
    demand(this.end(bit) === FIRST_RESTART + (this.#restarts++ & 7));
    return (this.#marker = this.#filled = 0);
  }

  /** A file that ends with no marker makes a view throw. */
  #fill(to: number): void {
    const [coded, { view }] = [this.#coded, this];
    const lastWord = coded.byteLength - 4;
    let from = this.#taken;
    let marker = 0;
    while (to < WINDOW_BYTES && !marker) {
      for (; to < WINDOW_BYTES && from <= lastWord; from += 4, to += 4) {
        const word = coded.getInt32(from, true);
        // Only a byte of 0xFF has its top bit, and carries into it from the other seven.
        if (((word & 0x7f7f7f7f) + 0x01010101) & word & 0x80808080) break;
        view.setInt32(to, word, true);
      }
      const byte = coded.getUint8(from++);
      // Any number of 0xFF may come before a marker.
      if (byte === 0xff) while ((marker = coded.getUint8(from++)) === 0xff);
      if (!marker) view.setUint8(to++, byte);
    }
    this.#taken = from;
    this.#filled = to;
    this.#marker = marker;
  }
}
