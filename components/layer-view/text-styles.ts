import { css, type CSSResult } from '@lit/reactive-element';

/** Styles for the invisible copy of the selectable text. It inherits nothing that moves a glyph. */
export const textStyles: CSSResult = css`
  .mirror {
    all: initial;
    display: block;
    direction: ltr;
    visibility: inherit;
    cursor: inherit;
    color: transparent;
    forced-color-adjust: none;
    pointer-events: none;
    -webkit-text-size-adjust: none;
    --highlight: var(--selection-color, rgb(0 110 255 / 0.3));
  }

  .mirror,
  .mirror div {
    position: absolute;
    left: 0;
    top: 0;
    transform-origin: 0 0;
  }

  .scroller {
    overflow: auto;
    overflow-anchor: none;
    scrollbar-width: none;
    contain: strict;
    outline: none;
  }

  .mirror:focus-visible {
    outline: auto;
    outline-offset: -2px;
  }

  :host([pan-zoom]) .scroller {
    touch-action: none;
  }

  :host([pan-zoom][wheel='cooperative' i]) .scroller {
    touch-action: pan-x pan-y;
  }

  /* What the camera leaves to the page must not scroll this instead. The find bar still can. */
  :host([wheel='cooperative' i]) .mirror,
  :host([bounds]) .mirror {
    overflow: hidden;
  }

  .room {
    contain: strict;
  }

  .bundle {
    isolation: isolate;
  }

  .text {
    pointer-events: auto;
    -webkit-user-select: text;
    user-select: text;
  }

  .mirror ::selection {
    color: transparent;
    background: var(--highlight);
  }

  .edited {
    visibility: hidden;
  }

  .edited > div {
    visibility: visible;
  }

  .cells ::selection {
    background: transparent;
  }

  .cell {
    background: var(--highlight);
  }

  :host(:focus-within) .caret::after {
    content: '';
    position: absolute;
    left: var(--caret-x);
    top: var(--caret-y);
    width: 1px;
    height: var(--caret-height);
    background: var(--caret-color, #000);
  }
`;
