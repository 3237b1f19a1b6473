/** Connects a view's pointer and keyboard input to item events, scrolling, the camera and focus. */
import type { SceneState } from '../scene/model/scene-state.js';
import type { Found } from '../scene/query/hit-test.js';
import { FocusProxies } from './focus-proxies.js';
import type { ViewNavigator } from './navigator.js';
import { PointerInput, type PointerHost, type TextInput } from './pointer-input.js';
import type { ViewFrame } from './view-frame.js';

export class ViewInput implements PointerHost {
  navigator: ViewNavigator | undefined;
  text: TextInput | undefined;
  readonly element: HTMLElement;
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  readonly #pointer: PointerInput;
  readonly #proxies: FocusProxies;

  constructor(element: HTMLElement, sceneState: SceneState, frame: ViewFrame) {
    this.element = element;
    this.sceneState = sceneState;
    this.frame = frame;
    this.#proxies = new FocusProxies(this);
    this.#pointer = new PointerInput(this);
    element.addEventListener('keydown', (event) => {
      // Leave a key to the slotted element that it was pressed in, such as a video.
      if (event.defaultPrevented || event.target !== element) return;
      if (this.navigator?.key(event, this.#proxies.focus?.layer)) event.preventDefault();
    });
  }

  focusHit(found: readonly Found[]): void {
    if (!this.text?.editing) this.#proxies.focusAround(found);
  }

  /** Called after each frame. */
  drawn(): void {
    this.#pointer.refresh();
    this.#proxies.refresh();
    this.navigator?.camera.drawn();
  }

  /**
   * Focuses the frame. In a view that does not pan, it stays focusable only until it is blurred.
   */
  focus(options?: FocusOptions): void {
    const { element } = this.frame;
    if (!element.hasAttribute('tabindex')) {
      element.tabIndex = -1;
      element.addEventListener('blur', () => this.attributesChanged(), { once: true });
    }
    element.focus(options);
  }

  /** Makes the frame a tab stop if the view pans, unless the view has a `tabindex` of its own. */
  attributesChanged(): void {
    const { element } = this.frame;
    const takesFocus = this.navigator?.camera.enabled && !this.element.hasAttribute('tabindex');
    if (takesFocus) element.tabIndex = 0;
    else element.removeAttribute('tabindex');
    Object.assign(element, {
      role: takesFocus ? 'group' : null,
      ariaLabel: takesFocus ? this.element.ariaLabel : null,
    });
    this.#pointer.refresh();
  }

  stop(): void {
    this.#pointer.reset();
    this.#proxies.stop();
  }
}
