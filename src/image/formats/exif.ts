import { ascii, type Orientation } from './header.js';

const ORIENTATION = 0x0112;
const X_RESOLUTION = 0x011a;
const EXIF_DIRECTORY = 0x8769;
const PIXEL_X_DIMENSION = 0xa002;
const SHORT = 3;
const ENTRY_BYTES = 12;

/** The TIFF block from `start` to `end`. A damaged block has no fields. */
class Tiff {
  readonly little: boolean;
  readonly #data: DataView;
  readonly #start: number;
  readonly #end: number;

  constructor(data: DataView, start: number, end: number) {
    const order = start + 8 > end ? '' : ascii(data, start);
    this.little = order === 'II*\0';
    this.#data = data;
    this.#start = start;
    this.#end = this.little || order === 'MM\0*' ? end : start;
  }

  /** A 16-bit or 32-bit number at an offset in the block, or NaN outside it. */
  number(offset: number, bytes: 2 | 4): number {
    const at = this.#start + offset;
    if (!(at + bytes <= this.#end)) return NaN;
    return bytes === 2
      ? this.#data.getUint16(at, this.little)
      : this.#data.getUint32(at, this.little);
  }

  /** A field that holds one value, with the offset of that value. */
  field(
    tag: number,
    directory = this.number(4, 4),
  ): { value: number; offset: number; short: boolean } | undefined {
    const stated = directory + 2 + this.number(directory, 2) * ENTRY_BYTES;
    const last = Math.min(stated, this.#end - this.#start);
    for (let at = directory + 2; at < last; at += ENTRY_BYTES) {
      if (this.number(at, 2) !== tag || this.number(at + 4, 4) !== 1) continue;
      const short = this.number(at + 2, 2) === SHORT;
      return { value: this.number(at + 8, short ? 2 : 4), offset: at + 8, short };
    }
    return undefined;
  }
}

/** Finds a turn or a flip. */
export function readOrientation(
  data: DataView,
  start: number,
  end: number,
): Orientation | undefined {
  const tiff = new Tiff(data, start, end);
  const field = tiff.field(ORIENTATION);
  if (!field?.short || !(field.value >= 2 && field.value <= 8)) return undefined;
  return { value: field.value, offset: start + field.offset + (tiff.little ? 0 : 1) };
}

/** The stated width times the stated resolution, where that is not the usual 72 to the inch. */
export function readStatedWidth(data: DataView, start: number, end: number): number | undefined {
  const tiff = new Tiff(data, start, end);
  const fraction = tiff.field(X_RESOLUTION)?.value ?? NaN;
  const resolution = tiff.number(fraction, 4) / tiff.number(fraction + 4, 4);
  const width = tiff.field(PIXEL_X_DIMENSION, tiff.field(EXIF_DIRECTORY)?.value ?? NaN)?.value;
  return width && resolution && resolution !== 72 ? width * resolution : undefined;
}
