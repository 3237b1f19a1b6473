/** Puts a sequential JPEG together from blocks that the kernel writes. */
import { END_OF_IMAGE, START_OF_SCAN } from '../../../formats/jpeg-segments.js';
import { ByteList } from '../../regions/byte-list.js';
import { HUFFMAN_TABLES, QUANTIZATION_TABLES, type Frame } from '../file.js';
import type { RegionKernel } from './region-kernel.js';

export const END_MARKER = [0xff, END_OF_IMAGE];

/**
 * The marker of an extended sequential frame. Unlike a baseline frame, it may have a Huffman table
 * for each component, and 16-bit quantization.
 */
const EXTENDED_SEQUENTIAL = 0xc1;

/** The kernel's buffer has room for this many of the longest units. */
const MOST_UNITS = 64;

const upTo = (length: number): number[] => Array.from({ length }, (_, n) => n);

/**
 * The example luminance tables from Annex K of ITU-T T.81, in the file's format: 16 counts, then
 * the symbols. They have a code for every symbol, which a file's own tables may not.
 */
const DC_TABLE = Uint8Array.of(0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, ...upTo(12));
export const AC_TABLE = Uint8Array.of(
  ...[0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
  ...new Set([
    ...[0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13],
    ...[0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xa1, 0x08, 0x23, 0x42],
    ...[0xb1, 0xc1, 0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72, 0x82],
    // All the remaining symbols, for a run of up to 15 zeros and a value of up to 10 bits.
    ...upTo(256).filter((symbol) => symbol & 15 && (symbol & 15) <= 10),
  ]),
);

/** Writes each symbol's code for the kernel. */
function setCodes(kernel: RegionKernel, address: number, table: Uint8Array): void {
  const codes = new Uint32Array(kernel.loops.memory.buffer, address, 256);
  for (let length = 1, code = 0, at = 16; length <= 16; length++, code <<= 1)
    for (let count = table[length - 1]!; count > 0; count--)
      codes[table[at++]!] = (code++ << 8) | length;
}

const u16 = (value: number): number[] => [value >> 8, value & 255];

export class JpegWriter {
  readonly #kernel: RegionKernel;
  readonly #file: ByteList;

  /**
   * `acTables` has each component's AC Huffman table, and `capacity` estimates the file's length.
   */
  constructor(kernel: RegionKernel, frame: Frame, acTables: Uint8Array[], capacity: number) {
    const { width, height, components, profile } = frame;
    this.#kernel = kernel;
    this.#file = new ByteList(capacity);
    this.#file.append([0xff, 0xd8]);
    for (const segment of profile) this.#file.append(segment);
    components.forEach(({ quantization: steps }, n) => {
      const wide = steps.some((step) => step > 255);
      this.#segment(QUANTIZATION_TABLES, wide ? [16 + n, ...steps.flatMap(u16)] : [n, ...steps]);
    });
    const layout = components.flatMap(({ across, down }, n) => [n + 1, across * 16 + down, n]);
    const size = [...u16(height), ...u16(width)];
    this.#segment(EXTENDED_SEQUENTIAL, [8, ...size, components.length, ...layout]);
    this.#segment(HUFFMAN_TABLES, [0, ...DC_TABLE]);
    acTables.forEach((table, n) => this.#segment(HUFFMAN_TABLES, [16 + n, ...table]));
    const tables = components.flatMap((_, n) => [n + 1, n]);
    this.#segment(START_OF_SCAN, [components.length, ...tables, 0, 63, 0]);

    setCodes(kernel, kernel.loops.DC_CODES.value, DC_TABLE);
    setCodes(kernel, kernel.loops.AC_CODES.value, AC_TABLE);
    kernel.loops.startWriting();
  }

  /**
   * Appends `count` units in batches. `write` must make the kernel write units `first` up to `end`.
   */
  addUnits(count: number, write: (first: number, end: number) => void): void {
    for (let first = 0; first < count; first += MOST_UNITS) {
      write(first, Math.min(count, first + MOST_UNITS));
      this.#take();
    }
  }

  end(): ByteList {
    this.#kernel.loops.endWriting();
    this.#take();
    this.#file.append(END_MARKER);
    return this.#file;
  }

  #segment(marker: number, body: number[]): void {
    this.#file.append([0xff, marker, ...u16(body.length + 2), ...body]);
  }

  #take(): void {
    const { memory, ROW } = this.#kernel.loops;
    this.#file.append(new Uint8Array(memory.buffer, ROW.value, this.#kernel.loops.takeWritten()));
  }
}
