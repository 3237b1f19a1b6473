/** All that a user can do to a view: point, scroll, pan, zoom, and move the focus. */
import type { SceneState } from '../scene/model/scene-state.js';
import type { Camera } from './camera.js';
import { FocusProxies } from './focus-proxies.js';
import { Navigator } from './navigator.js';
import { PointerInput, type TextInput } from './pointer-input.js';
import type { ViewFrame } from './view-frame.js';

export class ViewInput {
  readonly navigator: Navigator;
  readonly #element: HTMLElement;
  readonly #frame: ViewFrame;
  readonly #pointer: PointerInput;
  readonly #proxies: FocusProxies;

  constructor(
    element: HTMLElement,
    changes: SceneState,
    frame: ViewFrame,
    camera: Camera,
    text: () => TextInput,
  ) {
    const navigator = (this.navigator = new Navigator(changes, frame, camera));
    const host = { element, changes, frame, navigator };
    this.#element = element;
    this.#frame = frame;
    this.#proxies = new FocusProxies(host);
    this.#pointer = new PointerInput({
      ...host,
      text: {
        claims: (event, found): boolean => {
          const claimed = text().claims(event, found);
          // Moving the focus after the click would end the selection in Firefox.
          if (claimed) this.#proxies.focusAround(found);
          return claimed;
        },
        release: () => text().release(),
        isText: (found) => text().isText(found),
      },
      clicked: (found) => this.#proxies.focusAround(found),
    });
    element.addEventListener('keydown', (event) => {
      // A key in a slotted element, such as a video, is that element's.
      if (event.defaultPrevented || event.target !== element) return;
      if (navigator.key(event, this.#proxies.focus?.layer)) event.preventDefault();
    });
  }

  /** Called after each frame. */
  drawn(): void {
    this.#pointer.refresh();
    this.#proxies.refresh();
    this.navigator.camera.drawn();
  }

  /** A view that does not pan has the focus only until it leaves. */
  focus(options?: FocusOptions): void {
    const { element } = this.#frame;
    if (!element.hasAttribute('tabindex')) {
      element.tabIndex = -1;
      element.addEventListener('blur', () => this.attributesChanged(), { once: true });
    }
    element.focus(options);
  }

  /** A view that pans needs somewhere for the focus to be, unless its author has made it focusable. */
  attributesChanged(): void {
    const { element } = this.#frame;
    const takesFocus = this.navigator.camera.enabled && !this.#element.hasAttribute('tabindex');
    if (takesFocus) element.tabIndex = 0;
    else element.removeAttribute('tabindex');
    Object.assign(element, {
      role: takesFocus ? 'group' : null,
      ariaLabel: takesFocus ? this.#element.ariaLabel : null,
    });
    this.#pointer.refresh();
  }

  stop(): void {
    this.#pointer.reset();
    this.#proxies.stop();
  }
}
