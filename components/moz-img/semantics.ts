/** What CSS and screen readers are told of the element. Only changes reach the browser. */
import { ImageState } from '../../src/image/request/image-state.js';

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
  readonly #internals: ElementInternals;
  #states = 0;
  #role: string | undefined;
  #label: string | null = null;

  constructor(host: HTMLElement) {
    this.#internals = host.attachInternals();
  }

  set states(states: number) {
    const changed = states ^ this.#states;
    if (changed === 0) return;
    this.#states = states;
    for (const [name, bit] of CSS_STATES)
      if (changed & bit) this.#internals.states[states & bit ? 'add' : 'delete'](name);
  }

  /** What an image contains is hidden from screen readers, so one that `hasButtons` is a group. */
  describe(label: string | null, hasButtons: boolean): void {
    const role = label === '' ? 'none' : hasButtons ? 'group' : 'img';
    if (role !== this.#role) this.#internals.role = this.#role = role;
    if (label !== this.#label) this.#internals.ariaLabel = (this.#label = label) || null;
  }
}
