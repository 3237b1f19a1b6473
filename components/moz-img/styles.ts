import { css, type CSSResult } from '@lit/reactive-element';
import { IS_WEBKIT } from '../../src/platform/engine.js';

/**
 * WebKitGTK 2.50 includes the host's padding when it resolves a percentage against a height that
 * comes from an aspect ratio.
 */
const WEBKIT_HEIGHT = css`
  canvas,
  img,
  .pictured,
  .waiting::slotted(*) {
    max-height: -webkit-fill-available;
  }
`;

export const styles: CSSResult = css`
  :host {
    display: inline-block;
    /* Until there is a picture's size or an alt text to take a size from. */
    contain: size;
    /* As a block it does not stretch, and it keeps clear of floats. */
    width: fit-content;
    align-content: start;
    overflow: clip;
    overflow-clip-margin: content-box;
  }

  :host([hidden]) {
    display: none;
  }

  slot {
    object-fit: inherit;
    object-position: inherit;
  }

  /*
   * The sizer is a replaced element of the natural size with the host's own sizing, so a table, a flex
   * container or a float asks the host for the widths that it would ask of an <img>. It adds no height.
   */
  .sizer {
    float: left;
    contain: size;
    contain-intrinsic-size: inherit;
    aspect-ratio: inherit;
    width: inherit;
    height: inherit;
    max-width: inherit;
    max-height: inherit;
    margin: 0 -100% -1e7px 0;
    visibility: hidden;
  }

  /*
   * Each fills the box, on top of the one before, and has no say in its size. Floats, because a grid would
   * give the host a baseline, and positioning would lift the picture above the page's own positioned elements.
   */
  canvas,
  img,
  .pictured,
  .waiting::slotted(*) {
    float: left;
    box-sizing: border-box;
    width: 0;
    min-width: 100%;
    height: 100%;
    margin: 0 -100% -1e7px 0;
    object-fit: inherit;
    object-position: inherit;
  }

  /* With an image as its content, the slot is a replaced element that follows object-fit. */
  .pictured {
    display: block;
  }

  /* Tells of a change of visibility, by the end of its transition. */
  i {
    float: left;
    transition: visibility 1ms;
  }

  /* Its pixels are out of sight, and its box is there for the pointer. */
  @media not print {
    .original {
      object-position: -1e6px 0;
    }
  }

  @media print {
    canvas:has(+ .loaded) {
      visibility: hidden;
    }
  }

  ${IS_WEBKIT ? WEBKIT_HEIGHT : css``}
`;
