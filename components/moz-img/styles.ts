import { css, type CSSResult } from '@lit/reactive-element';

export const styles: CSSResult = css`
  :host {
    display: inline-block;
    /* The size comes from the natural size, as for a replaced element, never from the canvas. */
    contain: size;
    /* As a block it does not stretch, and a given height may make it narrower than it is by nature. */
    width: fit-content;
    min-width: 0;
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
   * Each fills the box, on top of the one before. Floats, because a grid would give the host a
   * baseline, and positioning would lift the picture above the page's own positioned elements.
   */
  canvas,
  img,
  .pictured,
  .waiting::slotted(*) {
    float: left;
    box-sizing: border-box;
    width: 100%;
    /* Not a plain height, which WebKit gets wrong where the host's own comes from its ratio. */
    min-height: 100%;
    max-height: 100%;
    margin-right: -100%;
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
      height: 100%;
      object-position: -1e6px 0;
    }
  }

  @media print {
    canvas:has(+ .loaded) {
      visibility: hidden;
    }
  }
`;
