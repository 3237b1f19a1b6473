/**
 * The playback state of one `<moz-img>` that shows an animation or a stream: whether and how fast
 * it plays, its play button, and its playback events.
 */
import type { MotionNotice } from '../../src/image/core/motion.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import type { LoadingContent, PlaybackHost } from '../../src/image/request/loading-content.js';
import { OnDemand } from '../../src/platform/on-demand.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import type { ImageAttributes } from './attributes.js';
import type { Controls } from './controls.js';
import { FrameEvent, StopEvent } from './events.js';

const controls = new OnDemand('the controls', () => import('./controls.js'));

export class Playback implements PlaybackHost {
  rate = 1;
  /** True until someone controls playback or listens for frames. */
  indifferent = true;
  readonly #host: ImageAttributes;
  readonly #content: LoadingContent;
  #reducedMotion: MediaQueryList | undefined;
  /**
   * The load for which `play()` was called. That call overrides the preference for reduced motion.
   */
  #playRequestedFor: ElementLoad | undefined;
  #announcedPaused = false;
  #concealed = false;
  #sensor: HTMLElement | undefined;
  #controls: Controls | undefined;

  constructor(host: ImageAttributes, content: LoadingContent) {
    this.#host = host;
    this.#content = content;
  }

  get paused(): boolean {
    if (this.#host.hasAttribute('paused')) return true;
    if (!this.#host.pauseOnReducedMotion || this.#insists || IS_SIMULATED_DOM) return false;
    return (this.#reducedMotion ?? this.#query()).matches;
  }

  get ended(): boolean {
    return this.#content.current?.playhead.ended ?? false;
  }

  get speed(): number {
    return this.paused || this.#concealed ? 0 : this.rate;
  }

  /** Whether the button shows. */
  get offersControls(): boolean {
    const { current, imageState } = this.#content;
    if (this.indifferent || !this.#host.controls || imageState !== 0) return false;
    const source = current?.resource?.source;
    if (!source) return current?.facts?.loaded === true && current.facts.animated === undefined;
    // Nothing is known about a cross-origin image, so assume that it may be animated.
    const mayMove = source.animated ?? source.needsNative;
    return mayMove || (source.motion !== undefined && !source.motion.animation);
  }

  /**
   * Makes the library play animations from now on, even where a native `<img>` would be cheaper.
   */
  takeControl(): void {
    if (!this.indifferent) return;
    this.indifferent = false;
    this.#content.remeasure();
  }

  setPlaying(playing: boolean): void {
    const { current, latest } = this.#content;
    if (playing && current?.playhead.ended) current.playhead.rewind();
    this.#playRequestedFor = playing ? latest : undefined;
    this.#host.toggleAttribute('paused', !playing);
    this.update();
  }

  /** Follows the preference for reduced motion while the element is in a document. */
  set listening(listening: boolean) {
    this.#reducedMotion?.removeEventListener('change', this.update);
    this.#reducedMotion = listening && this.#host.pauseOnReducedMotion ? this.#query() : undefined;
    this.#reducedMotion?.addEventListener('change', this.update);
  }

  /** Call this when the paused state or the playback rate may have changed. */
  readonly update = (): void => {
    this.takeControl();
    this.#content.remeasure();
    this.#content.host.changed();
  };

  /** Fires `play` or `pause` if `paused` has changed. The initial state fires no event. */
  announce(): void {
    const { paused } = this;
    if (paused === this.#announcedPaused) return;
    this.#announcedPaused = paused;
    if (!this.#host.hasUpdated) return;
    queueMicrotask(() => this.#host.dispatchEvent(new Event(paused ? 'pause' : 'play')));
  }

  notice(notice: MotionNotice): void {
    if (notice.type === 'frame') return void this.#host.dispatchEvent(new FrameEvent(notice.index));
    this.#content.host.changed();
    this.#host.dispatchEvent(
      notice.type === 'resume' ? new Event('resume') : new StopEvent(notice.type, notice.error),
    );
  }

  /** Returns the nodes that go over the picture: the visibility sensor and the button. */
  render(): (Node | undefined)[] {
    if (this.#content.current?.use?.player) this.#sensor ??= this.#makeSensor();
    else [this.#sensor, this.#concealed] = [undefined, false];
    return [this.#sensor, this.offersControls ? this.#button : undefined];
  }

  /** Checks whether CSS `visibility` hides the element, which no observer reports. */
  readonly checkConcealed = (): void => {
    if (!this.#sensor) return;
    const concealed = /hidden|collapse/.test(getComputedStyle(this.#sensor).visibility);
    if (concealed === this.#concealed) return;
    this.#concealed = concealed;
    this.#content.remeasure();
  };

  get #insists(): boolean {
    const { current, latest } = this.#content;
    return (
      this.#playRequestedFor !== undefined && [current, latest].includes(this.#playRequestedFor)
    );
  }

  get #button(): Node | undefined {
    if (!controls.code)
      return void controls.loadOrReport().then((code) => code && this.#content.host.changed());
    this.#controls ??= new controls.code.Controls(this.#host, (playing) =>
      this.setPlaying(playing),
    );
    return this.#controls.render(!this.paused && !this.ended);
  }

  #query(): MediaQueryList {
    const view = this.#host.ownerDocument.defaultView ?? window;
    return view.matchMedia('(prefers-reduced-motion: reduce)');
  }

  /**
   * Makes an element that inherits `visibility` and has a transition on it, so that every change of
   * the host's visibility fires `transitionend`.
   */
  #makeSensor(): HTMLElement {
    const sensor = this.#host.ownerDocument.createElement('i');
    sensor.addEventListener('transitionend', this.checkConcealed);
    queueMicrotask(this.checkConcealed);
    return sensor;
  }
}
