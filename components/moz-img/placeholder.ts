/** The picture of the `placeholder` attribute, as a CSS image. */
import { imageCache } from '../../src/image/core/image-cache.js';
import { askPolicies } from '../../src/image/net/content-policy.js';
import { OnDemand } from '../../src/platform/on-demand.js';
import { pixelAttribute } from '../dimensions.js';
import { absoluteUrl, type ImageAttributes } from './attributes.js';

const hashes = new OnDemand('placeholders', () => import('./hash-picture.js'));

export class Placeholder {
  readonly #host: ImageAttributes;
  /** The text that `#url` was made from. */
  #text: string | undefined;
  #url: string | undefined;

  constructor(host: ImageAttributes) {
    this.#host = host;
  }

  /**
   * The CSS image. It is undefined while the hash decoder is loading, and for an invalid hash or a
   * URL that a content policy refuses.
   */
  get image(): string | undefined {
    const text = this.#host.placeholder;
    if (text !== this.#text) {
      this.#text = text;
      this.#url = this.#urlFor(text);
    }
    return this.#url && `url("${this.#url.replace(/["\\]/g, '\\$&')}")`;
  }

  #urlFor(text: string): string | undefined {
    const host = this.#host;
    const [, kind, hash] = /^(thumbhash|blurhash):\s*(.*)/s.exec(text.trim()) ?? [];
    if (!kind) {
      const url = absoluteUrl(text, host);
      const { policies } = imageCache(host.ownerDocument).settings;
      return askPolicies(policies, url, host) ? undefined : url;
    }
    if (!hashes.code) {
      const retry = (): void => {
        this.#text = undefined;
        host.requestUpdate();
      };
      hashes.load().then(retry, () => undefined);
      return undefined;
    }
    const [width, height] = [pixelAttribute(host, 'width'), pixelAttribute(host, 'height')];
    try {
      const shape = width && height ? { width, height } : { width: 1, height: 1 };
      return hashes.code.pictureOfHash(kind, hash!, shape);
    } catch (error) {
      console.warn(`<moz-img> cannot show the placeholder "${text}": ${(error as Error).message}`);
      return undefined;
    }
  }
}
