/**
 * Chooses the nodes of the element's shadow tree: its picture, placeholder or alt text, and during
 * a change of source the outgoing picture or a preview of the next one.
 */
import { ImageState } from '../../src/image/request/image-state.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import { createElement } from '../nodes.js';

export const SHOWS_ALT = ImageState.BROKEN | ImageState.USERDISABLED;

export interface ShadowInput {
  readonly state: number;
  readonly load: ElementLoad | undefined;
  readonly alt: string;
  readonly original: HTMLImageElement | undefined;
  /** A CSS image to show while there is no picture. */
  readonly placeholder: string | undefined;
}

export class ShadowContent {
  readonly #host: Element;
  readonly #changed: () => void;
  #errorSlot: HTMLElement | undefined;
  #waitingSlot: HTMLElement | undefined;
  #waitingImage = '';
  #leaving: Element | undefined;
  #endFade: (() => void) | undefined;
  #preview: { load: ElementLoad; url: string; image?: HTMLImageElement } | undefined;
  /**
   * Whether a preview, the server's `<img>` or a partly loaded animation is showing. The finished
   * picture then replaces it without a fade.
   */
  #showsPreview = false;

  constructor(host: Element, changed: () => void) {
    this.#host = host;
    this.#changed = changed;
  }

  /** Fades from `old` to `next` over `duration`, and then calls `release`. */
  fade(
    old: Element | undefined,
    next: Element | undefined,
    duration: number,
    release: () => void,
  ): void {
    this.#endFade?.();
    if (!next || !duration || this.#showsPreview) return release();
    if (matchMedia('(prefers-reduced-motion: reduce)').matches) return release();
    const fades = [
      next.animate({ opacity: [0, 1] }, duration),
      // The old picture stays opaque for most of the fade, so that the page does not show through.
      old?.animate({ opacity: [1, 1, 0], offset: [0, 0.8, 1] }, { duration, fill: 'forwards' }),
    ];
    this.#leaving = old;
    this.#endFade = fades[0]!.onfinish = (): void => {
      this.#endFade = this.#leaving = undefined;
      for (const fade of fades) fade?.cancel();
      release();
      this.#changed();
    };
  }

  render({ state, load, alt, original, placeholder }: ShadowInput): (Node | undefined)[] {
    const picture = state === 0 ? load?.picture : undefined;
    if (!picture) this.#endFade?.();
    const partial =
      picture || load?.done || state & ~ImageState.LOADING ? undefined : load?.engines?.partial;
    const preview = this.#previewOf(state === 0 && !picture ? load : undefined) ?? partial;
    const fallback = !picture && load?.address?.preferNative;
    // An animation shows before it has loaded.
    this.#showsPreview = Boolean(preview ?? fallback) || Boolean(picture && !load?.done);
    if (state & SHOWS_ALT) return [this.#error(alt)];
    if (state & ImageState.SUPPRESSED) return [];
    const fadesIn = placeholder && this.#endFade && !this.#leaving;
    const waiting =
      picture && !fadesIn
        ? undefined
        : this.#waiting(fallback ? '' : 'placeholder', fallback ? undefined : placeholder);
    return [waiting, preview, this.#leaving, picture, original];
  }

  #error(alt: string): HTMLElement {
    const host = this.#host;
    const slot = (this.#errorSlot ??= createElement(host, 'slot', { name: 'error' }));
    if (slot.textContent === alt) return slot;
    const text = createElement(host, 'span', { part: 'alt', 'aria-hidden': 'true' });
    text.textContent = alt;
    slot.replaceChildren(alt && text);
    return slot;
  }

  #waiting(name: string, image = ''): HTMLElement {
    this.#waitingSlot ??= createElement(this.#host, 'slot', {
      class: 'waiting',
      'aria-hidden': 'true',
    });
    if (image !== this.#waitingImage) {
      this.#waitingSlot.style.content = this.#waitingImage = image;
      this.#waitingSlot.classList.toggle('pictured', image !== '');
    }
    return Object.assign(this.#waitingSlot, { name });
  }

  /** Returns the preview to show. A new preview replaces the last only once it has been decoded. */
  #previewOf(load: ElementLoad | undefined): HTMLImageElement | undefined {
    if (this.#preview?.load !== load || load?.done) this.#preview = undefined;
    const url = load?.use?.resource.preview.url;
    if (url && url !== this.#preview?.url) {
      const preview = (this.#preview = { ...this.#preview, load, url });
      const image = Object.assign(this.#host.ownerDocument.createElement('img'), {
        alt: '',
        src: url,
      });
      image.decode().then(
        () => {
          preview.image = image;
          this.#changed();
        },
        () => undefined,
      );
    }
    return this.#preview?.image;
  }
}
