/** What the element's user has asked of a picture that moves, and how they hear of it. */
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
  indifferent = true;
  readonly #host: ImageAttributes;
  readonly #content: LoadingContent;
  #reducedMotion: MediaQueryList | undefined;
  /** `play()` was called for this image, which outranks the preference for reduced motion. */
  #insisted: ElementLoad | undefined;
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
    // Of another origin's image nothing is known, so it may move.
    const mayMove = source.animated ?? source.needsNative;
    return mayMove || (source.motion !== undefined && !source.motion.animation);
  }

  /** From now on an animation is played here, even where the browser's own image would be cheaper. */
  takeControl(): void {
    if (!this.indifferent) return;
    this.indifferent = false;
    this.#content.remeasure();
  }

  setPlaying(playing: boolean): void {
    const { current, latest } = this.#content;
    if (playing && current?.playhead.ended) current.playhead.rewind();
    this.#insisted = playing ? latest : undefined;
    this.#host.toggleAttribute('paused', !playing);
    this.update();
  }

  /** Follows the preference for reduced motion while the element is in a document. */
  set listening(listening: boolean) {
    this.#reducedMotion?.removeEventListener('change', this.update);
    this.#reducedMotion = listening && this.#host.pauseOnReducedMotion ? this.#query() : undefined;
    this.#reducedMotion?.addEventListener('change', this.update);
  }

  /** Whether or how fast it plays may have changed. */
  readonly update = (): void => {
    this.takeControl();
    this.#content.remeasure();
    this.#content.host.changed();
  };

  /** Fires `play` or `pause` if `paused` is not what it was. The state at the start is no change. */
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

  /** What goes over the picture. */
  render(): (Node | undefined)[] {
    if (this.#content.current?.use?.player) this.#sensor ??= this.#makeSensor();
    else [this.#sensor, this.#concealed] = [undefined, false];
    return [this.#sensor, this.offersControls ? this.#button : undefined];
  }

  /** Looks whether `visibility` hides the element, which no observer reports. */
  readonly checkConcealed = (): void => {
    if (!this.#sensor) return;
    const concealed = /hidden|collapse/.test(getComputedStyle(this.#sensor).visibility);
    if (concealed === this.#concealed) return;
    this.#concealed = concealed;
    this.#content.remeasure();
  };

  get #insists(): boolean {
    const { current, latest } = this.#content;
    return this.#insisted !== undefined && [current, latest].includes(this.#insisted);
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

  /** It has a transition on `visibility`, which it inherits, and so has an event for each change. */
  #makeSensor(): HTMLElement {
    const sensor = this.#host.ownerDocument.createElement('i');
    sensor.addEventListener('transitionend', this.checkConcealed);
    queueMicrotask(this.checkConcealed);
    return sensor;
  }
}
