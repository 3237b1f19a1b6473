/** Turns the element's requests into what is seen of it: its states, its size and its shadow tree. */
import type { Size } from '../../src/geometry/size.js';
import type { LoadingContent } from '../../src/image/request/loading-content.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import type { ImageAttributes } from './attributes.js';
import { displayScale } from './display-scale.js';
import { Original } from './original.js';
import { Placeholder } from './placeholder.js';
import type { Playback } from './playback.js';
import { PAUSED, PENDING, QUEUED, Semantics, STALLED } from './semantics.js';
import { HostSizing } from './sizing.js';
import type { SourceSelector } from './source-selector.js';
import { SHOWS_ALT, ShadowContent } from './shadow-content.js';

export class Appearance {
  readonly original: Original;
  readonly sizing: HostSizing;
  /** Whether the page has given the host `display: inline`. */
  inline = false;
  readonly #host: ImageAttributes;
  readonly #content: LoadingContent;
  readonly #selector: SourceSelector;
  readonly #playback: Playback;
  readonly #semantics: Semantics;
  readonly #shadow: ShadowContent;
  #placeholder: Placeholder | undefined;

  constructor(
    host: ImageAttributes,
    content: LoadingContent,
    selector: SourceSelector,
    playback: Playback,
  ) {
    const changed = (): void => host.requestUpdate();
    this.original = new Original(host, changed);
    this.sizing = new HostSizing(host);
    this.#host = host;
    this.#content = content;
    this.#selector = selector;
    this.#playback = playback;
    this.#semantics = new Semantics(host);
    this.#shadow = new ShadowContent(host, changed);
  }

  /**
   * Applies the CSS states, the ARIA role and label, and the size at once, since a script may read
   * them before the next update.
   */
  reflect(): void {
    const { imageState, pending, current } = this.#content;
    const motion = current?.resource?.source.motion;
    this.#semantics.states =
      imageState |
      (pending ? PENDING : 0) |
      (this.#playback.paused ? PAUSED : 0) |
      (motion?.stalled ? STALLED : 0) |
      (motion?.queued ? QUEUED : 0);
    this.#semantics.describe(
      this.#label,
      this.#playback.offersControls ||
        Boolean(imageState & SHOWS_ALT && this.#host.querySelector(':scope > [slot=error]')),
    );
    if (!IS_SIMULATED_DOM) this.#applySize(this.#shownSize);
  }

  render(): (Node | undefined)[] {
    const { current: load, imageState: state } = this.#content;
    const original = this.original.imageFor(load);
    const [alt, placeholder] = [this.#label ?? '', this.#placeholderImage];
    const nodes = this.#shadow.render({ state, load, alt, original, placeholder });
    return [...nodes, ...this.#playback.render(), this.sizing.sizer];
  }

  /** Fades from `old` to the current picture over `duration`, and then calls `release`. */
  fade(old: Element | undefined, duration: number, release: () => void): void {
    this.#shadow.fade(old, this.#content.current?.picture, duration, release);
  }

  /**
   * Returns the display scale for an image of size `natural`. A pending image may change the
   * element's box, so its size is applied for the measurement and the shown size is then restored.
   */
  scaleFor(natural: Size, observed: ResizeObserverSize | undefined): number {
    this.#applySize(natural);
    const scale = displayScale(this.#host, natural, observed, this.inline);
    this.#applySize(this.#shownSize);
    return scale;
  }

  /**
   * The placeholder as a CSS image. It is created only when the element has no picture, and is
   * either visible or loading eagerly.
   */
  get #placeholderImage(): string | undefined {
    const host = this.#host;
    if (!host.hasAttribute('placeholder') || !host.placeholder) return undefined;
    const { current, presence } = this.#content;
    const seen = presence.visibleCount > 0 || (host.loading === 'eager' && !current?.done);
    if (seen && !current?.picture) this.#placeholder ??= new Placeholder(host);
    return this.#placeholder?.image;
  }

  get #label(): string | null {
    return this.#host.getAttribute('alt') ?? this.#selector.fallback?.getAttribute('alt') ?? null;
  }

  get #shownSize(): Size | undefined {
    const { current } = this.#content;
    if (current?.size || !current?.address?.preferNative || current.error)
      return current?.naturalSize;
    const { naturalWidth: width = 0, naturalHeight: height = 0 } = this.#selector.fallback ?? {};
    return width ? { width, height } : undefined;
  }

  #applySize(natural: Size | undefined): void {
    const { selection, fallback } = this.#selector;
    const sized = this.#host.hasAttribute('width') || this.#host.hasAttribute('height');
    this.sizing.apply({
      natural,
      showsText: (this.#content.imageState & SHOWS_ALT) !== 0,
      inline: this.inline,
      source: selection?.source ?? (sized ? null : fallback),
    });
  }
}
