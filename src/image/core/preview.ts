import { IS_WEBKIT } from '../../platform/engine.js';
import type { Header } from '../formats/header.js';

/** A download that ends sooner than this is never previewed, since each preview is a full decode. */
const INTERVAL_MS = 500;

/** WebKit draws nothing of a JPEG that does not end with this marker. */
const END_OF_JPEG = new Uint8Array([0xff, 0xd9]);

/**
 * Offers the bytes received so far of a slow download as a truncated file, which browsers draw as
 * far as it goes.
 */
export class Preview {
  /** The preview's blob: URL. It is valid until the next preview or the end of the download. */
  url: string | undefined;
  readonly #wanted: () => boolean;
  readonly #changed: () => void;
  #latest: { bytes: Uint8Array<ArrayBuffer>; type: string } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(wanted: () => boolean, changed: () => void) {
    this.#wanted = wanted;
    this.#changed = changed;
  }

  grew(bytes: Uint8Array<ArrayBuffer>, { type }: Header): void {
    this.#latest = { bytes, type };
    this.#timer ??= setTimeout(() => this.#publish(), INTERVAL_MS);
  }

  end(): void {
    clearTimeout(this.#timer);
    if (this.url) URL.revokeObjectURL(this.url);
    this.url = this.#timer = this.#latest = undefined;
  }

  #publish(): void {
    const { bytes, type } = this.#latest!;
    if (!this.#wanted()) {
      this.#timer = setTimeout(() => this.#publish(), INTERVAL_MS);
      return;
    }
    this.end();
    const parts = IS_WEBKIT && type === 'image/jpeg' ? [bytes, END_OF_JPEG] : [bytes];
    this.url = URL.createObjectURL(new Blob(parts, { type }));
    this.#changed();
  }
}
