/**
 * Box-filters rows of pixels down by a whole factor as they arrive, so that the larger picture is
 * never held in memory.
 */
import type { Rect } from '../../../../geometry/box.js';
import { rgbaBytes, type Size } from '../../../../geometry/size.js';

/** Some rows of an opaque source picture, as RGBA. */
export interface Strip extends Rect {
  readonly data: Uint8ClampedArray;
}

/**
 * Returns the start and the exclusive end of the source pixels for each of `count` output pixels.
 * No span is empty.
 */
function spansOf(start: number, count: number, factor: number, limit: number): Int32Array {
  const spans = new Int32Array(count * 2);
  for (let n = 0; n < count; n++) {
    const first = Math.max(0, Math.min(limit - 1, start + n * factor));
    spans[n * 2] = first;
    spans[n * 2 + 1] = Math.max(first + 1, Math.min(limit, start + (n + 1) * factor));
  }
  return spans;
}

export class Means implements Size {
  readonly width: number;
  readonly height: number;
  /** The output pixels. The rows from `rowsDone` onwards are still transparent. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  rowsDone = 0;
  /** The area of the source that is read. */
  readonly needs: Rect;
  readonly #columns: Int32Array;
  readonly #rows: Int32Array;
  readonly #sums: Uint32Array;
  /** Whether source rows can be copied directly, with no averaging. */
  readonly #copies: boolean;

  /**
   * Prepares `width` by `height` pixels, each the mean of a square of `factor` source pixels on a
   * side. The squares start at `x` and `y` in a picture of size `source`.
   */
  constructor({ x, y, width, height }: Rect, factor: number, source: Size) {
    this.width = width;
    this.height = height;
    this.data = new Uint8ClampedArray(rgbaBytes(this));
    this.#columns = spansOf(x, width, factor, source.width);
    this.#rows = spansOf(y, height, factor, source.height);
    this.#sums = new Uint32Array(width * 4);
    const [left, top] = [this.#columns[0]!, this.#rows[0]!];
    this.needs = {
      x: left,
      y: top,
      width: this.#columns.at(-1)! - left,
      height: this.#rows.at(-1)! - top,
    };
    this.#copies = factor === 1 && this.needs.width === width;
  }

  /** Adds source rows. Strips must arrive from the top down, and cover the width of `needs`. */
  add(strip: Strip): void {
    for (let y = strip.y; y < strip.y + strip.height; y++) {
      while (this.rowsDone < this.height && y >= this.#rows[this.rowsDone * 2]!) {
        const row = ((y - strip.y) * strip.width - strip.x) * 4;
        if (this.#copies) {
          const [start, bytes] = [row + this.needs.x * 4, this.width * 4];
          this.data.set(strip.data.subarray(start, start + bytes), this.rowsDone++ * bytes);
          continue;
        }
        this.#sum(strip.data, row);
        if (y + 1 < this.#rows[this.rowsDone * 2 + 1]!) break;
        this.#endRow();
      }
    }
  }

  #sum(data: Uint8ClampedArray, row: number): void {
    const [columns, sums] = [this.#columns, this.#sums];
    for (let x = 0; x < this.width; x++) {
      const end = row + columns[x * 2 + 1]! * 4;
      for (let at = row + columns[x * 2]! * 4; at < end; at += 4) {
        sums[x * 4]! += data[at]!;
        sums[x * 4 + 1]! += data[at + 1]!;
        sums[x * 4 + 2]! += data[at + 2]!;
      }
    }
  }

  #endRow(): void {
    const [columns, sums, data] = [this.#columns, this.#sums, this.data];
    const y = this.rowsDone++;
    const rows = this.#rows[y * 2 + 1]! - this.#rows[y * 2]!;
    for (let x = 0, to = y * this.width * 4; x < this.width; x++, to += 4) {
      const share = 1 / (rows * (columns[x * 2 + 1]! - columns[x * 2]!));
      data[to] = sums[x * 4]! * share;
      data[to + 1] = sums[x * 4 + 1]! * share;
      data[to + 2] = sums[x * 4 + 2]! * share;
      data[to + 3] = 255;
    }
    sums.fill(0);
  }
}
