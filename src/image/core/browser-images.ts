/** The tracker's record of images on the browser engine. It counts them, but not their bytes. */
import type { Size } from '../../geometry/size.js';

export interface BrowserImage {
  readonly url: string;
  readonly size: Size | undefined;
  readonly loaded: boolean;
  readonly locked: boolean;
  /** Takes the picture out of the page. Returns false if there was none. */
  discard(): boolean;
  /** Called when the tracker's settings have changed. */
  refresh(): void;
}

export class BrowserImages {
  readonly #byUrl = new Map<string, Set<BrowserImage>>();

  /** Adds an image, and returns whether it is the first with its URL. */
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

  /** Returns every holder's record of the image at `url`. */
  at(url: string): BrowserImage[] {
    return [...(this.#byUrl.get(url) ?? [])];
  }

  /** The records, grouped by URL. */
  get groups(): BrowserImage[][] {
    return Array.from(this.#byUrl.values(), (sharing) => [...sharing]);
  }
}
