import { css, type CSSResult } from '@lit/reactive-element';
import { textStyles } from './text-styles.js';

export const styles: CSSResult = css`
  :host {
    display: block;
    /* The canvas follows the box, never the other way round. With no size set, it is a canvas's. */
    contain: size;
    contain-intrinsic-size: 300px 150px;
    overflow: clip;
  }

  :host([hidden]),
  .markup::slotted(:not(moz-layer)) {
    display: none;
  }

  :host([pan-zoom]) {
    touch-action: none;
    cursor: grab;
  }

  :host([pan-zoom][wheel='cooperative' i]) {
    touch-action: pan-x pan-y;
  }

  .frame,
  canvas {
    display: block;
    position: relative;
    width: 100%;
    height: 100%;
  }

  .frame {
    isolation: isolate;
  }

  /* While elements are anchored, the page shows copies of the frames in the canvas's place. */
  canvas:has(+ .copy) {
    position: absolute;
    visibility: hidden;
  }

  /* A printed page has a layout of its own, which the canvas is not drawn again for. */
  @media print {
    canvas {
      object-fit: contain;
      object-position: 0 0;
    }
  }

  .frame:focus-visible {
    outline: none;
  }

  /* The canvas would cover an outline of the frame's own. */
  .frame:focus-visible .proxies,
  .proxies > :focus-visible {
    outline: 2px solid Highlight;
    outline: auto;
    outline-offset: -2px;
  }

  .proxies,
  .proxies > *,
  .anchors,
  .anchors > *,
  .markup {
    position: absolute;
    pointer-events: none;
  }

  .proxies,
  .anchors,
  .markup {
    inset: 0;
    overflow: clip;
  }

  /* Laid out, so that videos play and screen readers find their way, but drawn only by the canvas. */
  .markup {
    display: block;
    opacity: 0;
  }

  .anchors {
    z-index: 1;
    cursor: auto;
  }

  .anchors > ::slotted(*) {
    pointer-events: auto;
  }

  ${textStyles}
`;
