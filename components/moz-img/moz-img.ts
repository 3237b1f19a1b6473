import { html, LitElement, nothing } from 'lit';
import type { Size } from '../../src/geometry/size.js';
import { errorEvent, ImageError } from '../../src/image/image-error.js';
import { ImageState } from '../../src/image/image-state.js';
import type { CorsMode } from '../../src/image/load/address.js';
import type { ImageRequest } from '../../src/image/load/image-request.js';
import { LoadingContent } from '../../src/image/load/loading-content.js';
import { ElementWatcher } from '../../src/platform/element-watcher.js';
import { contentBox, viewportDistance } from '../../src/platform/measure.js';
import { restoreEarlyProperties } from '../early-properties.js';
import { displayScale } from './display-scale.js';
import { HostSizing, pixelAttribute } from './sizing.js';
import { styles } from './styles.js';

const CSS_STATES = [
  ['broken', ImageState.BROKEN],
  ['user-disabled', ImageState.USERDISABLED],
  ['suppressed', ImageState.SUPPRESSED],
  ['loading', ImageState.LOADING],
] as const;
const ALL_STATES = CSS_STATES.reduce((mask, [, bit]) => mask | bit, 0);
const SHOWS_ALT = ImageState.BROKEN | ImageState.USERDISABLED;

/**
 * An image that swaps atomically, decodes at the size it is shown, and stays within the document's
 * memory budget.
 *
 * @tagname moz-img
 * @attr {string} src - The URL of the image.
 * @attr {string} alt - The text for screen readers, shown when the image is broken.
 * @attr {number} width - The width in CSS pixels, or a percentage.
 * @attr {number} height - The height in CSS pixels, or a percentage.
 * @attr {'eager' | 'lazy'} loading - `lazy` waits until the element is near the viewport.
 * @attr {'anonymous' | 'use-credentials'} crossorigin - Loads with CORS, which puts an image from another origin on the fast path.
 * @fires {Event} load - The latest `src` has loaded and replaced the old picture.
 * @fires {ErrorEvent} error - The latest `src` failed. `event.error` is an `ImageError`.
 * @cssState broken - There is no image, or it failed.
 * @cssState user-disabled - The user turned images off.
 * @cssState suppressed - The image's server is blocked.
 * @cssState loading - The image's size is not known yet.
 * @cssState pending - A new image is loading behind the one that shows.
 * @csspart alt - The alt text of a broken image.
 */
export class MozImg extends LitElement {
  static readonly UNKNOWN_REQUEST = -1;
  static readonly CURRENT_REQUEST = 0;
  static readonly PENDING_REQUEST = 1;
  readonly UNKNOWN_REQUEST = MozImg.UNKNOWN_REQUEST;
  readonly CURRENT_REQUEST = MozImg.CURRENT_REQUEST;
  readonly PENDING_REQUEST = MozImg.PENDING_REQUEST;

  /** @internal */
  static override styles = styles;

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'src', 'alt', 'width', 'height', 'loading', 'crossorigin'];
  }

  readonly #internals = this.attachInternals();
  readonly #sizing = new HostSizing(this);
  readonly #content: LoadingContent = new LoadingContent({
    document: () => this.ownerDocument,
    lazy: () => this.loading === 'lazy',
    distance: () => viewportDistance(this),
    scaleFor: (natural) => this.#scaleFor(natural),
    changed: () => this.#reflect(),
    finished: (error) => this.dispatchEvent(error ? errorEvent(error) : new Event('load')),
  });
  readonly #watcher: ElementWatcher = new ElementWatcher(this, {
    placeChanged: () => this.#content.setPlace(this.#watcher),
    resized: () => this.#content.remeasure(),
  });

  /** The URL of the image, made absolute. The old picture stays until the new one can be painted. */
  get src(): string {
    const src = this.getAttribute('src');
    return src && URL.canParse(src, this.baseURI) ? new URL(src, this.baseURI).href : (src ?? '');
  }
  set src(value: string) {
    this.setAttribute('src', value);
  }

  /** The text for screen readers, shown when the image is broken. */
  get alt(): string {
    return this.getAttribute('alt') ?? '';
  }
  set alt(value: string) {
    this.setAttribute('alt', value);
  }

  /** The rendered width in CSS pixels. Setting it sets the attribute. */
  get width(): number {
    return this.#extent('width');
  }
  set width(value: number) {
    this.setAttribute('width', `${value}`);
  }

  /** The rendered height in CSS pixels. Setting it sets the attribute. */
  get height(): number {
    return this.#extent('height');
  }
  set height(value: number) {
    this.setAttribute('height', `${value}`);
  }

  /** `'lazy'` waits until the element is near the viewport. */
  get loading(): 'eager' | 'lazy' {
    return this.getAttribute('loading')?.toLowerCase() === 'lazy' ? 'lazy' : 'eager';
  }
  set loading(value: 'eager' | 'lazy') {
    this.setAttribute('loading', value);
  }

  /** The CORS mode, or null for none. */
  get crossOrigin(): CorsMode | null {
    const mode = this.getAttribute('crossorigin')?.toLowerCase();
    if (mode === undefined) return null;
    return mode === 'use-credentials' ? mode : 'anonymous';
  }
  set crossOrigin(value: string | null) {
    if (value === null || value === undefined) this.removeAttribute('crossorigin');
    else this.setAttribute('crossorigin', value);
  }

  /** True when there is no `src`, or the latest one has loaded or failed. */
  get complete(): boolean {
    return !this.getAttribute('src') || this.#content.complete;
  }

  /** The upright width of the current image, or 0 while it is not known. */
  get naturalWidth(): number {
    return this.#content.current?.size?.width ?? 0;
  }

  /** The upright height of the current image, or 0 while it is not known. */
  get naturalHeight(): number {
    return this.#content.current?.size?.height ?? 0;
  }

  /** The URL of the current request, else the last one tried, else null. */
  get currentURI(): string | null {
    return this.#content.currentURI;
  }

  /** A mask of `ImageState` bits, mirrored as CSS states. */
  get imageState(): number {
    return this.#content.imageState;
  }

  /** Resolves when the latest `src` can be painted. Rejects with an EncodingError if it fails or changes. */
  decode(): Promise<void> {
    return this.#content.decode();
  }

  /** The request of a type, `CURRENT_REQUEST` or `PENDING_REQUEST`, or null if there is none. */
  getRequest(type: number): ImageRequest | null {
    if (type === MozImg.CURRENT_REQUEST) return this.#content.current?.request ?? null;
    if (type === MozImg.PENDING_REQUEST) return this.#content.pending?.request ?? null;
    throw new ImageError('NS_ERROR_UNEXPECTED', `${String(type)} is not a request type`);
  }

  /** Whether a request is this element's `CURRENT_REQUEST` or its `PENDING_REQUEST`. */
  getRequestType(request: ImageRequest): number {
    if (request && request === this.#content.current?.request) return MozImg.CURRENT_REQUEST;
    if (request && request === this.#content.pending?.request) return MozImg.PENDING_REQUEST;
    throw new ImageError('NS_ERROR_UNEXPECTED', 'The request is neither current nor pending here');
  }

  /** Makes `imageState` report `state`, until it is called again with `force` false. */
  forceImageState(force: boolean, state = 0): void {
    if (force && (state & ALL_STATES) !== state) {
      throw new ImageError(
        'NS_ERROR_UNEXPECTED',
        `${String(state)} is not a mask of ImageState bits`,
      );
    }
    this.#content.forcedState = force ? state : undefined;
    this.#reflect();
  }

  /** Counts the image as visible wherever it is: it loads, decodes and is never discarded. */
  incrementVisibleCount(): void {
    this.#content.changeVisibleCount(1);
  }

  /** Undoes one `incrementVisibleCount()`. */
  decrementVisibleCount(): void {
    this.#content.changeVisibleCount(-1);
  }

  /** The callers' count, plus one while the element is in the viewport. */
  getVisibleCount(): number {
    return this.#content.visibleCount;
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    restoreEarlyProperties(this, ['alt', 'width', 'height', 'loading', 'crossOrigin', 'src']);
    this.#watcher.connect();
    this.#reflect();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#watcher.disconnect();
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (name === 'src' || (name === 'crossorigin' && old !== value)) {
      this.#content.setSource(this.getAttribute('src'), this.crossOrigin);
    } else {
      this.#content.remeasure();
      this.#reflect();
    }
  }

  /** @internal */
  protected override render(): unknown {
    const state = this.imageState;
    if (state & SHOWS_ALT) {
      return this.alt ? html`<span part="alt" aria-hidden="true">${this.alt}</span>` : nothing;
    }
    return (state === 0 && this.#content.current?.use?.picture) || nothing;
  }

  /** Brings the states, the size and the picture in line with the requests. */
  #reflect(): void {
    const internals = this.#internals;
    const mirror = (name: string, on: boolean): void => {
      if (on) internals.states.add(name);
      else internals.states.delete(name);
    };
    for (const [name, bit] of CSS_STATES) mirror(name, (this.imageState & bit) !== 0);
    mirror('pending', this.#content.pending !== undefined);
    const alt = this.getAttribute('alt');
    internals.role = alt === '' ? 'none' : 'img';
    internals.ariaLabel = alt || null;
    this.#applySize(this.#content.current?.size);
    this.requestUpdate();
  }

  #applySize(natural: Size | undefined): void {
    this.#sizing.apply(natural, (this.imageState & SHOWS_ALT) !== 0);
  }

  /** A pending image may give the element another box, so its size is tried on and taken off again. */
  #scaleFor(natural: Size): number {
    this.#applySize(natural);
    const scale = displayScale(this, natural, this.#watcher.devicePixelBox);
    this.#applySize(this.#content.current?.size);
    return scale;
  }

  #extent(name: keyof Size): number {
    const rendered = contentBox(this)?.[name];
    if (rendered !== undefined) return Math.round(rendered);
    return Math.trunc(pixelAttribute(this, name) ?? this.#content.current?.size?.[name] ?? 0);
  }
}
