/**
 * Decodes regions of a sequential JPEG, keeping only the file, an index and an overview. How a
 * region is made depends on its level:
 *
 * - At levels 0 and 1, a small JPEG is cut out of the scan. The browser decodes that, so the pixels
 *   and colours match those of an `<img>`.
 * - At coarser levels, the kernel averages the blocks, as in the reducer.
 * - At the overview's level and coarser, the overview is scaled down.
 */
import { boxOf, grow, intersect, rectOf, type Rect } from '../../../../geometry/box.js';
import { area, type Size } from '../../../../geometry/size.js';
import { freeBuffer } from '../../../../platform/free-buffer.js';
import { halve, levelSize, overviewLevelOf, storedRect } from '../../regions/levels.js';
import type { Region } from '../../regions/types.js';
import { turned, uprightContext } from '../../upright.js';
import type { Frame } from '../file.js';
import { decodePiece } from './decode-piece.js';
import { Means } from './means.js';
import { profiledBitmap } from './profiled.js';
import type { ScanIndex } from './scan-index.js';

/** The levels that the kernel can output, with two samples across a block or with one. */
const QUARTER = 2;
const EIGHTH = 3;

/** A browser interpolates chroma from neighbouring samples, at most this many pixels away. */
const BLENDED_PIXELS = 4;

export class IndexedPicture {
  readonly #index: ScanIndex;
  readonly #frame: Frame;
  readonly #orientation: number;
  readonly #colorSpace: PredefinedColorSpace;
  /** The region that covers all of the overview's level. */
  readonly #overviewRegion: Region;
  readonly #overview: Means;

  constructor(index: ScanIndex, orientation: number, colorSpace: PredefinedColorSpace) {
    const { frame } = index;
    this.#index = index;
    this.#frame = frame;
    this.#orientation = orientation;
    this.#colorSpace = colorSpace;
    const level = overviewLevelOf(frame);
    this.#overviewRegion = { level, x: 0, y: 0, ...levelSize(turned(frame, orientation), level) };
    this.#overview = this.#meansFor(this.#overviewRegion, EIGHTH);
  }

  get bytes(): number {
    return this.#index.bytes + area(this.#overview) * 4;
  }

  /** Reads what has been added to the file. */
  extend(): void {
    this.#index.extend((strip) => this.#overview.add(strip));
  }

  async decode(region: Region): Promise<ImageBitmap> {
    if (region.level >= QUARTER) return this.#decodeMeans(region);
    if (region.level === 0) return this.#decodeCut(region);
    const { x, y, width, height } = region;
    const doubled = boxOf({ x: x * 2, y: y * 2, width: width * 2, height: height * 2 });
    const all = boxOf({ x: 0, y: 0, ...turned(this.#frame, this.#orientation) });
    const full = await this.#decodeCut({ level: 0, ...rectOf(intersect(doubled, all)) });
    const half = halve(full, this.#colorSpace);
    full.close();
    return half;
  }

  close(): void {
    this.#index.close();
    freeBuffer(this.#overview.data.buffer);
  }

  #stored(region: Region): Rect {
    return storedRect(region, this.#frame, this.#orientation);
  }

  /**
   * Creates the `Means` that makes `region`, in the file's stored orientation, from pixels of the
   * finer `level` that start at `origin`. If the picture is mirrored, its blocks may not line up
   * with the upright pixels, and the nearest ones are used.
   */
  #meansFor(
    region: Region,
    level: number,
    origin = { x: 0, y: 0 },
    source: Size = levelSize(this.#frame, level),
  ): Means {
    const stored = this.#stored(region);
    const x = Math.round((stored.x - origin.x) / 2 ** level);
    const y = Math.round((stored.y - origin.y) / 2 ** level);
    const size = turned(region, this.#orientation);
    return new Means({ x, y, ...size }, 2 ** (region.level - level), source);
  }

  #readMeans(region: Region): Means {
    const [all, overview] = [this.#overviewRegion, this.#overview];
    if (region.level >= all.level) {
      const means = this.#meansFor(region, all.level, this.#stored(all), overview);
      means.add({
        x: 0,
        y: 0,
        width: overview.width,
        height: overview.rowsDone,
        data: overview.data,
      });
      return means;
    }
    const level = Math.min(EIGHTH, region.level);
    const means = this.#meansFor(region, level);
    const { x, y, width, height } = means.needs;
    const scale = 2 ** level;
    const pixels = { x: x * scale, y: y * scale, width: width * scale, height: height * scale };
    this.#index.reduce(pixels, 8 / scale, (strip) => means.add(strip));
    return means;
  }

  async #decodeMeans(region: Region): Promise<ImageBitmap> {
    const means = this.#readMeans(region);
    const bitmap = await profiledBitmap(means, this.#frame, this.#colorSpace);
    freeBuffer(means.data.buffer);
    return this.#setUpright(means, bitmap, 0, 0);
  }

  async #decodeCut(region: Region): Promise<ImageBitmap> {
    const stored = this.#stored(region);
    if (stored.y >= this.#index.height) return this.#setUpright(stored, undefined, 0, 0);
    const { components } = this.#frame;
    const { across, down } = components[0]!;
    const blends = components.some((each) => each.across < across || each.down < down);
    const { file, x, y } = this.#index.cut(
      rectOf(grow(boxOf(stored), blends ? BLENDED_PIXELS : 0)),
    );
    const bitmap = await decodePiece(file, 'image/jpeg');
    return this.#setUpright(stored, bitmap, x - stored.x, y - stored.y);
  }

  /**
   * Draws `bitmap` at `x` and `y` in an area of `size`, all in the file's stored orientation, and
   * returns that area upright. Closes `bitmap`.
   */
  #setUpright(size: Size, bitmap: ImageBitmap | undefined, x: number, y: number): ImageBitmap {
    const context = uprightContext(size, this.#colorSpace, this.#orientation);
    if (bitmap) context.drawImage(bitmap, x, y);
    bitmap?.close();
    return context.canvas.transferToImageBitmap();
  }
}
