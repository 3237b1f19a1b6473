/**
 * The browser's own image of the whole file, laid over the picture only while it is needed: for the
 * browser to save, copy or drag when the pointer is on it, and to print.
 */
import type { ByteSource } from '../../src/image/core/byte-source.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import { applyRequestOptions, emptyImage } from '../../src/image/core/img-element.js';

/** One at a time, so that passing the pointer over a gallery holds one file. */
let underPointer: WeakRef<Original> | undefined;

export class Original {
  printing = false;
  readonly #host: HTMLElement;
  readonly #changed: () => void;
  #pointed = false;
  #image: HTMLImageElement | undefined;
  #opening: { byteSource: ByteSource; done: boolean } | undefined;

  constructor(host: HTMLElement, changed: () => void) {
    this.#host = host;
    this.#changed = changed;
    // It stays when the pointer leaves, which is also how a drag and a long press begin.
    host.addEventListener('pointerenter', () => {
      const last = underPointer?.deref();
      if (last === this) return;
      last?.drop();
      underPointer = new WeakRef(this);
      this.#pointed = true;
      changed();
    });
  }

  drop(): void {
    if (!this.#pointed) return;
    underPointer = undefined;
    this.#pointed = false;
    this.#changed();
  }

  imageFor(load: ElementLoad | undefined): HTMLImageElement | undefined {
    const source = load?.resource?.source;
    const browser = load?.engines?.browser;
    // The browser's own image is the original. One that was discarded comes back for the printer.
    if (browser) return this.printing && !load.picture && !load.error ? browser.image : undefined;
    const covered = load?.error ?? load?.picture?.localName === 'img';
    // A picture that moves prints the frame that shows.
    const needed = (this.printing && !source?.motion) || (this.#pointed && load?.done && load.use);
    const byteSource = needed && !covered ? source?.byteSource : undefined;
    const unstarted = this.printing && !source && !covered ? load?.address?.url : undefined;
    const url =
      this.#ready(byteSource) || this.printing ? (byteSource?.originalUrl ?? unstarted) : undefined;
    if (this.#image?.src !== url) {
      emptyImage(this.#image);
      this.#image = url ? this.#create(url, load!) : undefined;
    }
    // The host's attribute alone would make the host draggable, with no image to drag.
    if (this.#image) this.#image.draggable = this.#host.getAttribute('draggable') !== 'false';
    return this.#image;
  }

  /** A persisted file is read from the store first, or the pointer would cost a download. */
  #ready(byteSource: ByteSource | undefined): boolean {
    if (byteSource !== this.#opening?.byteSource) {
      this.#opening?.byteSource.closeOriginal();
      const opening = (this.#opening = byteSource && { byteSource, done: !byteSource.stored });
      if (opening?.done === false) {
        void opening.byteSource.openStoredOriginal().then(() => {
          opening.done = true;
          if (opening === this.#opening) this.#changed();
          else opening.byteSource.closeOriginal();
        });
      }
    }
    return this.#opening?.done ?? false;
  }

  #create(url: string, load: ElementLoad): HTMLImageElement {
    const image = this.#host.ownerDocument.createElement('img');
    applyRequestOptions(image, load.address ?? {});
    // Firefox holds printing back for a lazy image, and not for an eager one.
    Object.assign(image, { alt: '', loading: 'lazy', className: 'original', src: url });
    image.onload = (): void => image.classList.add('loaded');
    return image;
  }
}
