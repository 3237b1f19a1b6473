import type { Mosaic, ScalablePicture } from '../../render/mosaic.js';

/** The bitmaps that the page has sent, and how many items use each `src`. */
export class ImageStore {
  readonly pictures = new Map<string, ScalablePicture>();
  readonly #counts = new Map<string, number>();
  readonly #unused = new Set<string>();
  readonly #removed: (src: string) => void;

  constructor(removed: (src: string) => void) {
    this.#removed = removed;
  }

  /** Whether any item has an image. */
  get used(): boolean {
    return this.#counts.size > 0;
  }

  count(src: string, change: 1 | -1): void {
    const count = (this.#counts.get(src) ?? 0) + change;
    if (count > 0) {
      this.#counts.set(src, count);
      this.#unused.delete(src);
    } else {
      this.#counts.delete(src);
      this.#unused.add(src);
    }
  }

  set(src: string, picture: ScalablePicture | null): void {
    this.pictures.get(src)?.bitmap.close();
    if (picture) return void this.pictures.set(src, picture);
    this.pictures.delete(src);
    this.#removed(src);
  }

  /** Attaches a mosaic to a picture. The pixel store owns the mosaic's bitmaps. */
  attach(src: string, mosaic: Mosaic | undefined): void {
    const picture = this.pictures.get(src);
    if (picture) this.pictures.set(src, { ...picture, mosaic });
  }

  /**
   * Closes the bitmaps that have lost their last item since the last call, and returns each `src`.
   */
  sweep(): string[] {
    const unused = [...this.#unused];
    this.#unused.clear();
    for (const src of unused) this.set(src, null);
    return unused;
  }
}
