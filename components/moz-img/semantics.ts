/** Sets the element's custom CSS states, ARIA role and label. It writes only what has changed. */
import { ImageState } from '../../src/image/request/image-state.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';

/** With the bits of `ImageState`, these make up the element's CSS states. */
export const PENDING = 0x100;
export const PAUSED = 0x200;
export const STALLED = 0x400;
export const QUEUED = 0x800;

export const CSS_STATES = [
  ['broken', ImageState.BROKEN],
  ['user-disabled', ImageState.USERDISABLED],
  ['suppressed', ImageState.SUPPRESSED],
  ['loading', ImageState.LOADING],
  ['pending', PENDING],
  ['paused', PAUSED],
  ['stalled', STALLED],
  ['queued', QUEUED],
] as const;

export class Semantics {
  readonly #host: HTMLElement;
  /** This is undefined in a simulated DOM. */
  readonly #internals: ElementInternals | undefined;
  #states = 0;
  #role: string | undefined;
  #label: string | null = null;

  constructor(host: HTMLElement) {
    this.#host = host;
    if (!IS_SIMULATED_DOM) this.#internals = host.attachInternals();
  }

  set states(states: number) {
    const changed = states ^ this.#states;
    if (changed === 0) return;
    this.#states = states;
    for (const [name, bit] of CSS_STATES)
      if (changed & bit) this.#internals?.states[states & bit ? 'add' : 'delete'](name);
  }

  /**
   * Sets the role and the label. Screen readers ignore the children of an `img` role, so an element
   * with buttons in it gets the `group` role.
   */
  describe(label: string | null, hasButtons: boolean): void {
    const host = this.#host;
    const role = label === '' ? 'none' : hasButtons ? 'group' : 'img';
    if (!host.isConnected || (role === this.#role && label === this.#label)) return;
    this.#mirror('role', this.#role, role);
    this.#mirror('aria-label', this.#label, label || null);
    this.#role = role;
    this.#label = label;
    if (this.#internals) Object.assign(this.#internals, { role, ariaLabel: label || null });
  }

  /**
   * Mirrors a value in an attribute, since testing tools cannot read `ElementInternals`. An
   * attribute that the page's author has set is left alone.
   */
  #mirror(name: string, ours: string | null | undefined, value: string | null): void {
    const now = this.#host.getAttribute(name);
    if (now === value || (now !== null && now !== ours)) return;
    if (value === null) this.#host.removeAttribute(name);
    else this.#host.setAttribute(name, value);
  }
}
