/** A cache of stamps, which are the pixels of labels and rounded corners as a canvas draws them. */
import { encloses, intersect, rectOf, roundOut, type Box } from '../../../geometry/box.js';
import { sameMatrix, transformBox, type Matrix } from '../../../geometry/matrix.js';
import { rgbaBytes, type Size } from '../../../geometry/size.js';
import { resize, type Context } from '../../backends/canvas2d/canvas-pool.js';
import { TILE_SIZE } from '../../plan.js';
import type { TextPrimitive } from '../../../display-list/primitives.js';
import { LEFT_TO_RIGHT } from '../../../display-list/ruler.js';
import { AllocationError } from '../../renderer.js';
import {
  canvasFont,
  DEFAULT_FONT,
  inkBounds,
  writeLabel,
} from '../../../display-list/text-layout.js';

/**
 * New stamps are drawn side by side on an atlas of this size, since each canvas readback is slow.
 */
const SHEET = TILE_SIZE;

/** Past this size, the whole cache is cleared. Each stamp counts as its pixels plus an overhead. */
const MAX_BYTES = 4 * 1024 * 1024;
const OVERHEAD_BYTES = 200;

export interface Stamp extends Size {
  /** The pixels, laid out as in an ImageData. */
  readonly pixels: Int32Array;
}

export interface LabelStamp extends Stamp {
  /**
   * The box that the stamp covers. It is only a part of `ink` if the label is larger than the
   * atlas.
   */
  readonly box: Box;
  /** The bounding box of the whole label, in pixels. */
  readonly ink: Box;
  readonly matrix: Matrix;
  readonly font: string;
}

export class StampCache {
  #labels = new WeakMap<TextPrimitive, LabelStamp>();
  /** The stamps of corners, by radius and then by size. */
  readonly #corners = new Map<number, Map<number, Stamp>>();
  #bytes = 0;
  #sheet: Context | undefined;
  /** The stamps that have been drawn on the atlas, in rows, but not yet read back. */
  #pending: { stamp: Stamp; x: number; y: number }[] = [];
  #free = { x: 0, y: 0, bottom: 0 };
  #font = '';
  #color = '';

  /**
   * Returns the stamp of a rounded rectangle, with at most one row and column between its corners.
   */
  corners(radius: number, fullWidth: number, fullHeight: number): Stamp {
    const most = Math.ceil(radius) * 2 + 1;
    const width = Math.min(fullWidth, most);
    const height = Math.min(fullHeight, most);
    const key = width * SHEET + height;
    const known = this.#corners.get(radius)?.get(key);
    if (known) return known;
    const stamp = { width, height, pixels: new Int32Array(width * height) };
    const { context, x, y } = this.#place(stamp, '#000');
    context.resetTransform();
    context.beginPath();
    context.roundRect(x, y, width, height, radius);
    context.fill();
    this.#corners.set(
      radius,
      (this.#corners.get(radius) ?? new Map<number, Stamp>()).set(key, stamp),
    );
    return stamp;
  }

  /** Returns a stamp that has all of the label's pixels in `area`, which must fit in the atlas. */
  label(leaf: TextPrimitive, matrix: Matrix, area: Box): LabelStamp {
    const font = canvasFont(leaf.font ?? DEFAULT_FONT);
    const known = this.#labels.get(leaf);
    if (known?.font === font && (known.matrix === matrix || sameMatrix(known.matrix, matrix))) {
      if (known.box === known.ink || encloses(known.box, intersect(known.ink, area))) return known;
    }
    const ink = roundOut(transformBox(matrix, inkBounds(leaf)), 1);
    const whole = Math.max(ink.maxX - ink.minX, ink.maxY - ink.minY) <= SHEET;
    const box = whole ? ink : intersect(ink, area);
    const size = rectOf(box);
    const [width, height] = [Math.max(0, size.width), Math.max(0, size.height)];
    const stamp = { width, height, pixels: new Int32Array(width * height), box, ink, matrix, font };
    if (width * height === 0) return stamp;
    // A cropped label would overlap its neighbours, so it has the atlas to itself.
    if (!whole) this.readBack();
    const { context, x, y } = this.#place(stamp, leaf.color ?? '#000');
    if (font !== this.#font)
      Object.assign(context, { font: (this.#font = font), ...LEFT_TO_RIGHT });
    context.setTransform(
      matrix[0],
      0,
      0,
      matrix[3],
      matrix[4] - box.minX + x,
      matrix[5] - box.minY + y,
    );
    writeLabel(context, leaf);
    if (!whole) this.readBack();
    this.#labels.set(leaf, stamp);
    return stamp;
  }

  /**
   * Reads the atlas back, to fill in the pixels of the stamps that were made since the last call.
   */
  readBack(): void {
    if (this.#pending.length === 0) return;
    const context = this.#sheet!;
    const sheet = new Int32Array(context.getImageData(0, 0, SHEET, this.#free.bottom).data.buffer);
    for (const { stamp, x, y } of this.#pending) {
      const { width, height, pixels } = stamp;
      for (let row = 0, at = 0; row < height; row++)
        for (let column = 0; column < width; column++)
          pixels[at++] = sheet[(y + row) * SHEET + x + column]!;
    }
    context.resetTransform();
    context.clearRect(0, 0, SHEET, SHEET);
    this.#pending = [];
    this.#free = { x: 0, y: 0, bottom: 0 };
  }

  dispose(): void {
    if (this.#sheet) resize(this.#sheet.canvas, { width: 0, height: 0 });
  }

  #forget(): void {
    this.#labels = new WeakMap();
    this.#corners.clear();
    this.#bytes = 0;
  }

  /** Allocates room on the atlas for a stamp, and sets the fill colour. */
  #place(stamp: Stamp, color: string): { context: Context; x: number; y: number } {
    this.#sheet ??=
      new OffscreenCanvas(SHEET, SHEET).getContext('2d', { willReadFrequently: true }) ?? undefined;
    const context = this.#sheet;
    if (!context) throw new AllocationError('The browser gave no 2D context for a canvas');
    if ((this.#bytes += rgbaBytes(stamp) + OVERHEAD_BYTES) > MAX_BYTES) this.#forget();
    if (this.#free.x + stamp.width > SHEET)
      this.#free = { ...this.#free, x: 0, y: this.#free.bottom };
    if (this.#free.y + stamp.height > SHEET) this.readBack();
    const { x, y, bottom } = this.#free;
    this.#free = { x: x + stamp.width, y, bottom: Math.max(bottom, y + stamp.height) };
    this.#pending.push({ stamp, x, y });
    if (color !== this.#color) context.fillStyle = this.#color = color;
    return { context, x, y };
  }
}
