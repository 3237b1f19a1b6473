/**
 * The entry point that defines `<moz-img>`. If another copy of the library has defined it already,
 * this module exports that copy's classes and functions.
 */
import { fromFirstCopy, noteDefinition } from '../first-copy.js';
import * as own from './api.js';

export * from './api.js';

if (!customElements.get('moz-img')) customElements.define('moz-img', own.MozImg);
noteDefinition('moz-img', own.MozImg);

export const createImageContainer = /* @__PURE__ */ fromFirstCopy(
  'moz-img',
  'createImageContainer',
  own.createImageContainer,
);
export const ImageError = /* @__PURE__ */ fromFirstCopy('moz-img', 'ImageError', own.ImageError);
export const imageTracker = /* @__PURE__ */ fromFirstCopy(
  'moz-img',
  'imageTracker',
  own.imageTracker,
);
export const MozImg = /* @__PURE__ */ fromFirstCopy('moz-img', 'MozImg', own.MozImg);

export type ImageError = own.ImageError;
export type MozImg = own.MozImg;

declare global {
  interface HTMLElementTagNameMap {
    'moz-img': MozImg;
  }
}
