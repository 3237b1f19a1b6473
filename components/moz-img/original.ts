/**
 * A native `<img>` of the whole file, laid over the picture only while it is needed. It lets the
 * browser save, copy or drag the image under the pointer, and print it.
 */
import type { ByteSource } from '../../src/image/core/byte-source.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import { applyRequestOptions, emptyImage } from '../../src/image/core/img-element.js';

/**
 * Only one element at a time has an original for the pointer, so hovering over a gallery holds one
 * file in memory.
 */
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
    // The original stays after the pointer leaves, since a drag and a long press also begin that
    // way.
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
    // On the browser engine the picture is already the original. If it was discarded, it is put
    // back for printing.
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

  /**
   * Returns whether the original's URL is ready. A persisted file is first read from the persistent
   * cache, since hovering would otherwise cost a download.
   */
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
    // Firefox delays printing until a lazy image has loaded, but does not wait for an eager one.
    Object.assign(image, { alt: '', loading: 'lazy', className: 'original', src: url });
    image.onload = (): void => image.classList.add('loaded');
    return image;
  }
}
