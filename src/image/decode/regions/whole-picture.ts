/**
 * Serves regions of a picture that only the browser can decode, and only whole. After a decode, it
 * keeps the finest level that was requested and the coarser ones, so a picture that is never zoomed
 * into stays small.
 */
import { rgbaBytes, sameSize } from '../../../geometry/size.js';
import type { Header } from '../../formats/header.js';
import { uprightContext } from '../upright.js';
import { halve, lastLevelOf } from './levels.js';
import type { Region } from './types.js';

/** Queues the full-size decodes, so that only one runs at a time however many pictures are open. */
let turn: Promise<unknown> = Promise.resolve();

export class WholePicture {
  readonly #file: Blob;
  readonly #header: Header;
  readonly #colorSpace: PredefinedColorSpace;
  readonly #levels = new Map<number, ImageBitmap>();
  /**
   * Why the file cannot be decoded. It is remembered, so that the file is not retried for each
   * tile.
   */
  #failure: Error | undefined;

  constructor(file: Blob, header: Header, colorSpace: PredefinedColorSpace) {
    this.#file = file;
    this.#header = header;
    this.#colorSpace = colorSpace;
  }

  get bytes(): number {
    return [...this.#levels.values()].reduce((sum, each) => sum + rgbaBytes(each), this.#file.size);
  }

  /** The finest level that it holds, or Infinity. */
  get finest(): number {
    return Math.min(...this.#levels.keys());
  }

  async decode(region: Region): Promise<ImageBitmap> {
    const level = Math.min(region.level, lastLevelOf(this.#header));
    while (!this.#levels.has(level)) {
      const decoded = turn.then(() => this.#decodeLevels(level));
      turn = decoded.catch(() => undefined);
      await decoded;
    }
    const context = uprightContext(region, this.#colorSpace);
    context.drawImage(this.#levels.get(level)!, -region.x, -region.y);
    return context.canvas.transferToImageBitmap();
  }

  close(): void {
    this.#failure = new Error('it was closed');
    this.#dropLevels();
  }

  #dropLevels(): void {
    for (const bitmap of this.#levels.values()) bitmap.close();
    this.#levels.clear();
  }

  async #decodeFile(): Promise<ImageBitmap> {
    if (this.#failure) throw this.#failure;
    const bitmap = await createImageBitmap(this.#file).catch((error: Error) => {
      throw (this.#failure = error);
    });
    if (!sameSize(bitmap, this.#header))
      this.#failure = new Error('the decoder and the header disagree on the size');
    if (!this.#failure) return bitmap;
    bitmap.close();
    throw this.#failure;
  }

  async #decodeLevels(finest: number): Promise<void> {
    if (this.#levels.has(finest)) return;
    let bitmap = await this.#decodeFile();
    this.#dropLevels();
    for (let level = 0; level < lastLevelOf(this.#header); level++) {
      const half = halve(bitmap, this.#colorSpace);
      if (level < finest) bitmap.close();
      else this.#levels.set(level, bitmap);
      bitmap = half;
    }
    this.#levels.set(lastLevelOf(this.#header), bitmap);
  }
}
