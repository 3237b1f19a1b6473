/** The tracker's record of the images that the browser holds. It counts them, and none of their bytes. */
import type { Size } from '../../geometry/size.js';

export interface BrowserImage {
  readonly url: string;
  readonly size: Size | undefined;
  readonly loaded: boolean;
  readonly locked: boolean;
  /** Takes the picture out of the page. Returns false if there was none. */
  discard(): boolean;
  /** The document's settings have changed. */
  refresh(): void;
}

export class BrowserImages {
  readonly #byUrl = new Map<string, Set<BrowserImage>>();

  /** Returns whether it is the first of its URL. */
  add(image: BrowserImage): boolean {
    const sharing = this.#byUrl.get(image.url);
    if (sharing) sharing.add(image);
    else this.#byUrl.set(image.url, new Set([image]));
    return !sharing;
  }

  delete(image: BrowserImage): void {
    const sharing = this.#byUrl.get(image.url);
    if (sharing?.delete(image) && sharing.size === 0) this.#byUrl.delete(image.url);
  }

  /** The size of the image at `url`, if an element has it loaded. */
  sizeOf(url: string): Size | undefined {
    const [first] = this.#byUrl.get(url) ?? [];
    return first?.loaded ? first.size : undefined;
  }

  /** The holds on the image at `url`. */
  at(url: string): BrowserImage[] {
    return [...(this.#byUrl.get(url) ?? [])];
  }

  /** One list for each distinct image. */
  get groups(): BrowserImage[][] {
    return Array.from(this.#byUrl.values(), (sharing) => [...sharing]);
  }
}
