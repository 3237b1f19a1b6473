import { css, type CSSResult } from 'lit';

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

  canvas,
  img {
    display: block;
    width: 100%;
    height: 100%;
    object-fit: inherit;
    object-position: inherit;
  }
`;
