/**
 * Resolves CSS colours against a view's styles, and notices when they change. The DOM has no event
 * for that, since a class, a media query or a style sheet anywhere may be the cause. So each colour
 * is given to an empty probe element in the view's shadow tree, whose CSS transition starts
 * whenever the colour's value changes.
 */
import type { SceneCommitter } from '../scene/model/scene-state.js';

/** After about this many new colours, the probes are rebuilt, which drops the unused ones. */
const MAX_NEW_COLORS = 1000;

/** `step-start` jumps straight to the end, so the computed colour is always the new one. */
const PROBE_STYLE =
  'position: absolute; forced-color-adjust: none; transition: color 1ms step-start';

export class ThemeWatcher {
  readonly #element: Element;
  readonly #scene: SceneCommitter;
  readonly #probes = new Map<string, { readonly probe: HTMLElement; readonly value: string }>();
  #limit = MAX_NEW_COLORS;

  constructor(element: Element, scene: SceneCommitter) {
    this.#element = element;
    this.#scene = scene;
    scene.setColors(this.#resolve);
  }

  /** Commits the themed items again if any of their colours has changed. It never runs layout. */
  readonly check = (): void => {
    const probes = [...this.#probes.values()];
    const same = probes.every(({ probe, value }) => probe.isConnected && valueOf(probe) === value);
    if ((same && probes.length <= this.#limit) || !this.#element.isConnected) return;
    for (const { probe } of probes) probe.remove();
    this.#probes.clear();
    this.#scene.setColors(this.#resolve);
    this.#limit = this.#probes.size * 2 + MAX_NEW_COLORS;
  };

  readonly #resolve = (color: string): string => {
    let known = this.#probes.get(color);
    if (!known) {
      const probe = this.#element.ownerDocument.createElement('i');
      probe.style.cssText = PROBE_STYLE;
      probe.style.color = color;
      probe.addEventListener('transitionrun', this.check);
      this.#element.shadowRoot?.append(probe);
      this.#probes.set(color, (known = { probe, value: valueOf(probe) }));
    }
    // A view that is in no document has no styles.
    return known.value || '#000';
  };
}

const valueOf = (probe: HTMLElement): string => getComputedStyle(probe).color;
