import { css, type CSSResult } from '@lit/reactive-element';

export const styles: CSSResult = css`
  :host {
    display: block;
  }

  /* A moz-img with no box is visible just when the compositor says so. */
  :host([hidden]),
  ::slotted(moz-img) {
    display: none !important;
  }

  /* All in one place, inside the view, where a lazy image loads and a video plays. */
  ::slotted(*) {
    position: absolute !important;
    inset: 0 auto auto 0 !important;
  }
`;
