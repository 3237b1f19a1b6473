import { exportsFor } from '../first-copy.js';
import * as own from './api.js';
import { MozImg as OwnMozImg } from './moz-img.js';

export * from './api.js';

if (!customElements.get('moz-img')) customElements.define('moz-img', OwnMozImg);

export const { createImageContainer, ImageError, imageTracker, MozImg } = exportsFor(
  'moz-img',
  own,
);

export type ImageError = own.ImageError;
export type MozImg = own.MozImg;

declare global {
  interface HTMLElementTagNameMap {
    'moz-img': MozImg;
  }
}
