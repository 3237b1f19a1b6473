/**
 * An index into a sequential JPEG's scan, with a mark (a saved decoder position) every 256 pixels
 * along each row of units. It is built in one pass as the file arrives. After that, any rectangle
 * can be decoded without the rest.
 */
import type { Rect } from '../../../../geometry/box.js';
import type { Size } from '../../../../geometry/size.js';
import type { ByteList } from '../../regions/byte-list.js';
import { useChannels } from '../channel.js';
import { unitsOf, type Frame } from '../file.js';
import { endOfScan, type Scan } from '../scan.js';
import { END_MARKER, JpegWriter } from './jpeg-writer.js';
import type { Strip } from './means.js';
import { MARK_LENGTH, markAt, resume, type Mark, type RegionKernel } from './region-kernel.js';

const MARK_PIXELS = 256;

/** Receives reduced rows from the top down. A strip is valid only during the call. */
type Sink = (strip: Strip) => void;

export class ScanIndex {
  readonly frame: Frame;
  /** A unit's size in pixels. */
  readonly #unit: Size;
  readonly #kernel: RegionKernel;
  readonly #acTables: Uint8Array[];
  readonly #file: ByteList;
  readonly #units: Size;
  /** The units from one mark to the next. */
  readonly #spacing: number;
  /** For each row of units that has been read, its marks one after another. */
  readonly #rows: Mark[] = [];
  /** The mark at the start of the first unread row. */
  readonly #next: Mark;

  /** The coded blocks start at `offset` in `file`. Nothing else may use `kernel` afterwards. */
  constructor(
    kernel: RegionKernel,
    frame: Frame,
    scan: Omit<Scan, 'coded'>,
    file: ByteList,
    offset: number,
  ) {
    const { across, down } = frame.components[0]!;
    this.#unit = { width: across * 8, height: down * 8 };
    this.#kernel = kernel;
    this.frame = frame;
    this.#acTables = scan.components.map(({ ac }) => ac!);
    this.#file = file;
    this.#units = unitsOf(frame);
    this.#spacing = Math.ceil(MARK_PIXELS / this.#unit.width);
    this.#next = markAt(offset);
    kernel.startScan(scan, this.#acTables);
  }

  /** The memory used by the file and its marks, in bytes. */
  get bytes(): number {
    return this.#file.length + this.#rows.length * (this.#rows[0]?.byteLength ?? 0);
  }

  /** The rows of pixels that have been read. */
  get height(): number {
    return Math.min(this.frame.height, this.#rows.length * this.#unit.height);
  }

  get complete(): boolean {
    return this.#rows.length === this.#units.height;
  }

  /** The number of bytes in the file after the last indexed row. */
  get unreadBytes(): number {
    return this.#file.length - this.#next[0]!;
  }

  /** Whether a marker ends the scan. It is false for a truncated file. */
  get scanEnded(): boolean {
    return endOfScan(this.#file.followedBy(END_MARKER), this.#next[0]!) < this.#file.length;
  }

  /**
   * Indexes more rows, stopping at one that is incomplete or damaged. `sink` receives them at an
   * eighth of their size.
   */
  extend(sink: Sink): void {
    const { width: columns, height: rows } = this.#units;
    const file = this.#file.followedBy(END_MARKER);
    const takeRow = this.#reduceTo(0, columns, 1, sink);
    for (let row = this.#rows.length; row < rows; row++) {
      const marks = new Uint32Array(Math.ceil(columns / this.#spacing) * MARK_LENGTH);
      try {
        const mark = resume(this.#kernel, file, this.#next, row * columns);
        for (let column = 0; column < columns; column += this.#spacing) {
          mark(marks.subarray((column / this.#spacing) * MARK_LENGTH));
          this.#kernel.loops.readUnits(column, Math.min(columns, column + this.#spacing));
        }
        mark(this.#next);
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) return;
        throw error;
      }
      this.#rows.push(marks);
      takeRow(row);
    }
  }

  /**
   * Decodes the units that cover `pixels`, which is in the file's stored orientation, and passes
   * them to `sink` at one or two `eighths` of their size.
   */
  reduce(pixels: Rect, eighths: number, sink: Sink): void {
    const units = this.#unitsOver(pixels);
    const takeRow = this.#reduceTo(units.x, units.width, eighths, sink);
    this.#eachRow(units, (row) => {
      this.#kernel.loops.readUnits(0, units.width);
      takeRow(row);
    });
  }

  /**
   * Copies the units that cover `pixels` into a JPEG of their own. Returns that file, and the
   * position of its top left corner in the picture as stored.
   */
  cut(pixels: Rect): { file: ByteList; x: number; y: number } {
    const units = this.#unitsOver(pixels);
    const [x, y] = [units.x * this.#unit.width, units.y * this.#unit.height];
    const width = Math.min(units.width * this.#unit.width, this.frame.width - x);
    const height = Math.min(units.height * this.#unit.height, this.frame.height - y);
    const frame = { ...this.frame, width, height };
    const writer = new JpegWriter(this.#kernel, frame, this.#acTables, width * height + 4096);
    this.#eachRow(units, () =>
      writer.addUnits(units.width, (first, end) => this.#kernel.loops.walkUnits(end - first, true)),
    );
    return { file: writer.end(), x, y };
  }

  close(): void {
    this.#file.free();
  }

  /** Returns the units that a rectangle overlaps, among those that have been indexed. */
  #unitsOver({ x, y, width, height }: Rect): Rect {
    const left = Math.max(0, Math.floor(x / this.#unit.width));
    const top = Math.max(0, Math.floor(y / this.#unit.height));
    const right = Math.min(this.#units.width, Math.ceil((x + width) / this.#unit.width));
    const bottom = Math.min(this.#rows.length, Math.ceil((y + height) / this.#unit.height));
    return { x: left, y: top, width: right - left, height: bottom - top };
  }

  /** Calls `read` with the kernel at the left edge of each row of `units`. */
  #eachRow({ x, y, height }: Rect, read: (row: number) => void): void {
    const file = this.#file.followedBy(END_MARKER);
    const nth = Math.floor(x / this.#spacing);
    const column = nth * this.#spacing;
    for (let row = y; row < y + height; row++) {
      const mark = this.#rows[row]!.subarray(nth * MARK_LENGTH);
      resume(this.#kernel, file, mark, row * this.#units.width + column);
      this.#kernel.loops.walkUnits(x - column, false);
      read(row);
    }
  }

  /**
   * Sets the kernel up to reduce some columns of units. Returns a function that passes a finished
   * row to `sink`.
   */
  #reduceTo(column: number, columns: number, eighths: number, sink: Sink): (row: number) => void {
    const { loops } = this.#kernel;
    const unit = {
      width: (this.#unit.width / 8) * eighths,
      height: (this.#unit.height / 8) * eighths,
    };
    useChannels(this.#kernel, this.frame.components, columns, unit);
    const data = new Uint8ClampedArray(loops.memory.buffer, loops.ROW.value);
    const [x, width, height] = [column * unit.width, columns * unit.width, unit.height];
    return (row) => {
      loops.finishRow();
      sink({ data, x, y: row * height, width, height });
    };
  }
}
