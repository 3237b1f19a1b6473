import { MozImg } from './moz-img.js';

export * from './api.js';

if (!customElements.get('moz-img')) customElements.define('moz-img', MozImg);

declare global {
  interface HTMLElementTagNameMap {
    'moz-img': MozImg;
  }
}
