import { css, type CSSResult } from 'lit';

export const styles: CSSResult = css`
  :host {
    display: block;
    /* The canvas follows the box, never the other way round. With no size set, it is a canvas's. */
    contain: size;
    contain-intrinsic-size: 300px 150px;
    overflow: clip;
  }

  :host([hidden]) {
    display: none;
  }

  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }
`;
