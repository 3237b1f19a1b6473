/** Reads the EXIF fields that affect how an image shows: orientation, resolution and maker note. */
import { ascii, type Orientation } from './header.js';

export const ORIENTATION = 0x0112;
const X_RESOLUTION = 0x011a;
const EXIF_DIRECTORY = 0x8769;
const MAKER_NOTE = 0x927c;
export const PIXEL_X_DIMENSION = 0xa002;
const SHORT = 3;
export const ENTRY_BYTES = 12;

export interface Field {
  /** The field's value, or the offset of a value that takes more than four bytes. */
  readonly value: number;
  readonly count: number;
  /** The offset of `value` in the TIFF block. */
  readonly offset: number;
  readonly short: boolean;
}

/** Reads the TIFF block from `start` to `end`. A damaged block has no fields. */
export class Tiff {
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

  /** Returns the fields with this tag in `directory`, which is the first directory by default. */
  fields(tag: number, directory = this.number(4, 4)): Field[] {
    const stated = directory + 2 + this.number(directory, 2) * ENTRY_BYTES;
    const last = Math.min(stated, this.#end - this.#start);
    const found: Field[] = [];
    for (let at = directory + 2; at < last; at += ENTRY_BYTES) {
      if (this.number(at, 2) !== tag) continue;
      const [short, count] = [this.number(at + 2, 2) === SHORT, this.number(at + 4, 4)];
      found.push({ value: this.number(at + 8, short ? 2 : 4), offset: at + 8, short, count });
    }
    return found;
  }

  /** Returns the fields with this tag in the Exif directory. */
  exifFields(tag: number): Field[] {
    return this.fields(tag, this.fields(EXIF_DIRECTORY)[0]?.value ?? NaN);
  }
}

export interface OrientationField extends Orientation {
  /**
   * Whether this is the first orientation field in the first directory, which is its proper place.
   */
  readonly inPlace: boolean;
}

/**
 * Returns the orientation fields of the first directory, and then those of the Exif directory. A
 * malformed field counts as upright.
 */
export function readOrientations(data: DataView, start: number, end: number): OrientationField[] {
  const tiff = new Tiff(data, start, end);
  const first = tiff.fields(ORIENTATION);
  return [...first, ...tiff.exifFields(ORIENTATION)].map((field) => ({
    value:
      field.short && field.count === 1 && field.value >= 1 && field.value <= 8 ? field.value : 1,
    offset: start + field.offset + (tiff.little ? 0 : 1),
    inPlace: field === first[0],
  }));
}

/** Whether the block has an Apple maker note, where Apple's cameras keep a gain map's strength. */
export function hasAppleNote(data: DataView, start: number, end: number): boolean {
  const tiff = new Tiff(data, start, end);
  const note = start + (tiff.exifFields(MAKER_NOTE)[0]?.value ?? NaN);
  return note + 9 <= end && ascii(data, note, 9) === 'Apple iOS';
}

/**
 * Returns EXIF's width times its resolution, or undefined if the resolution is the usual 72 dpi.
 */
export function readStatedWidth(data: DataView, start: number, end: number): number | undefined {
  const tiff = new Tiff(data, start, end);
  const fraction = tiff.fields(X_RESOLUTION)[0]?.value ?? NaN;
  const resolution = tiff.number(fraction, 4) / tiff.number(fraction + 4, 4);
  const width = tiff.exifFields(PIXEL_X_DIMENSION)[0]?.value;
  return width && resolution && resolution !== 72 ? width * resolution : undefined;
}
