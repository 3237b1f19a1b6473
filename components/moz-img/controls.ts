/** The play and pause button. Its code loads with the first element that shows one. */
import { css, html, render, svg } from 'lit';

const styles = css`
  :host([controls]) {
    position: relative;
  }

  button {
    position: absolute;
    inset: auto auto 0 0;
    display: grid;
    place-items: center;
    width: 36px;
    max-width: 92%;
    aspect-ratio: 1;
    margin: min(8px, 4%);
    padding: 0;
    border: 1px solid rgb(255 255 255 / 70%);
    border-radius: 50%;
    background: rgb(0 0 0 / 65%);
    color: white;
    cursor: pointer;
  }

  /* Two rings, so that one shows on any picture. */
  button:focus-visible {
    outline: 2px solid white;
    box-shadow: 0 0 0 4px black;
  }

  svg {
    width: 60%;
    fill: currentColor;
  }

  @media print {
    button {
      display: none;
    }
  }
`;

const PLAY = svg`<path d="M8 4.5v15l12-7.5z" />`;
const PAUSE = svg`<path d="M6 5h4v14H6zm8 0h4v14h-4z" />`;

export class Controls {
  readonly #host: Element;
  readonly #setPlaying: (playing: boolean) => void;
  /** lit-html renders the button into this fragment, and still updates it after it is moved out. */
  readonly #origin: DocumentFragment;
  #button: Element | undefined;
  #sheet: CSSStyleSheet | undefined;

  constructor(host: Element, setPlaying: (playing: boolean) => void) {
    this.#host = host;
    this.#origin = host.ownerDocument.createDocumentFragment();
    this.#setPlaying = setPlaying;
  }

  render(playing: boolean): Node {
    this.#adoptStyles();
    const host = this.#host;
    const label = playing
      ? host.getAttribute('pause-label') || 'Pause'
      : host.getAttribute('play-label') || 'Play';
    const toggle = (event: Event): void => {
      // The image may be in a link, or open a larger view when it is clicked.
      event.preventDefault();
      event.stopPropagation();
      this.#setPlaying(!playing);
    };
    const button = html`<button type="button" part="button" aria-label=${label} @click=${toggle}>
      <svg viewBox="0 0 24 24" aria-hidden="true">${playing ? PAUSE : PLAY}</svg>
    </button>`;
    render(button, this.#origin);
    return (this.#button ??= this.#origin.firstElementChild!);
  }

  /**
   * Adds the button's style sheet if it is missing. Moving the host to another document empties
   * `adoptedStyleSheets`.
   */
  #adoptStyles(): void {
    const sheets = this.#host.shadowRoot!.adoptedStyleSheets;
    const view = this.#host.ownerDocument.defaultView;
    if (!view || (this.#sheet && sheets.includes(this.#sheet))) return;
    this.#sheet = new view.CSSStyleSheet();
    this.#sheet.replaceSync(styles.cssText);
    sheets.push(this.#sheet);
  }
}
