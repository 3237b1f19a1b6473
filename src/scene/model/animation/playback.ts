/** The handle of a layer's animation. A Web Animation with no target keeps its time and its state. */
import {
  animated,
  timeOf,
  type Channels,
  type Timing,
  type Track,
} from '../../../display-list/tree/track.js';
import * as is from '../../validate/field-checks.js';
import { assign } from '../layer-properties.js';
import type { LayerNode } from '../layer-node.js';
import { effectsOf } from '../resolve.js';

/** What `animate()` returns. Its members mean what those of a Web Animation do. */
export interface LayerAnimation {
  /** Whether the animation is `idle`, `running`, `paused` or `finished`. */
  readonly playState: AnimationPlayState;
  /** The time in milliseconds, or null once it is cancelled. */
  get currentTime(): number | null;
  set currentTime(time: number);
  /** The speed, which is 1 by default. A negative rate plays backwards. */
  playbackRate: number;
  /** Resolves when the animation finishes. Rejects with an AbortError if it is cancelled first. */
  readonly finished: Promise<void>;
  /** Starts or resumes the animation. A finished animation starts again. */
  play(): void;
  /** Pauses the animation at its current time. */
  pause(): void;
  /** Plays in the other direction, from where it is. */
  reverse(): void;
  /** Jumps to the end of the animation, in its direction of play. */
  finish(): void;
  /** Stops the animation and removes its effect. */
  cancel(): void;
  /** Writes the animation's current or final values to the layer's `transform` and `opacity`. */
  commitStyles(): void;
}

/**
 * Detaches an endless animation from its timeline once its handle is garbage collected. The
 * document would otherwise keep it alive and ticking, though its layer is gone.
 */
const abandoned = new FinalizationRegistry(
  (clock: Animation): void => void (clock.timeline = null),
);

const PROPERTIES = ['transform', 'opacity'] as const;

let created = 0;

export class Playback implements LayerAnimation {
  /** The clocks of the animations that move a layer, oldest first. */
  static moving(node: LayerNode): Animation[] {
    return [...node.tracks].flatMap(([handle, { transform }]) =>
      transform ? (handle as Playback).#clock : [],
    );
  }

  /**
   * The order of creation. A later animation overrides an earlier one, whichever was played last.
   */
  readonly #order = created++;
  readonly #node: LayerNode;
  readonly #clock: Animation;
  readonly #effect: Channels & Timing;
  /**
   * When the animation was last started, and its current time then. `currentTime` reports that time
   * until the page's next frame.
   */
  #started = { at: 0, from: 0 };

  constructor(node: LayerNode, effect: KeyframeEffect, channels: Channels & Timing) {
    this.#node = node;
    this.#effect = channels;
    this.#clock = new Animation(effect);
    // A listener on an endless animation would keep the layer alive for as long as the page.
    if (effect.getComputedTiming().endTime === Infinity) abandoned.register(this, this.#clock);
    else this.#clock.onfinish = (): void => this.#finished();
    this.play();
  }

  get playState(): AnimationPlayState {
    return this.#clock.playState;
  }

  get currentTime(): number | null {
    return this.#pending ? this.#started.from : (this.#clock.currentTime as number | null);
  }

  set currentTime(time: number) {
    is.argument('currentTime', () => is.coordinate(time));
    this.#change((clock) => (clock.currentTime = time));
  }

  get playbackRate(): number {
    return this.#clock.playbackRate;
  }

  set playbackRate(rate: number) {
    is.argument('playbackRate', () => is.coordinate(rate));
    this.#change((clock) => (clock.playbackRate = rate));
  }

  get finished(): Promise<void> {
    return this.#clock.finished.then(() => undefined);
  }

  play(): void {
    if (this.playState === 'running') return;
    this.#change((clock) => {
      clock.play();
      this.#rewind();
    });
  }

  pause(): void {
    this.#change((clock, time) => {
      clock.pause();
      // Seeking completes a pause, which would otherwise wait for a frame.
      clock.currentTime = time ?? clock.currentTime;
    });
  }

  reverse(): void {
    const rate = 0 - this.playbackRate;
    this.#change((clock) => {
      clock.reverse();
      // The new rate would otherwise wait for a frame.
      clock.playbackRate = rate;
      this.#rewind();
    });
  }

  finish(): void {
    this.#change((clock) => clock.finish());
  }

  cancel(): void {
    this.#change((clock) => clock.cancel());
  }

  commitStyles(): void {
    const node = this.#node;
    const { transform, opacity } = node.properties;
    const tracks = [...node.tracks].flatMap(([other, track]) =>
      (other as Playback).#order < this.#order ? track : [],
    );
    const fill = this.playState === 'finished' ? 'both' : this.#effect.fill;
    if (this.playState !== 'idle') tracks.push({ ...this.#track, fill, holdTime: this.#shownTime });
    const shown = animated(effectsOf({ transform, opacity }), tracks, performance.now());
    const matrix = new DOMMatrixReadOnly([...(shown.matrix3d ?? shown.matrix)]);
    assign(node, {
      ...(this.#effect.transform && { transform: matrix.toString() }),
      ...(this.#effect.opacity && { opacity: shown.opacity }),
    });
  }

  get #pending(): boolean {
    return this.playState === 'running' && Number(document.timeline.currentTime) < this.#started.at;
  }

  get #track(): Track {
    const { playState, startTime, playbackRate } = this.#clock;
    const holdTime = playState === 'running' && playbackRate !== 0 ? null : this.currentTime;
    return { ...this.#effect, startTime: Number(startTime), playbackRate, holdTime };
  }

  /**
   * The time that the compositor is showing. It is ahead of the page's timeline, and far ahead if
   * the page is busy.
   */
  get #shownTime(): number {
    return this.#pending ? this.#started.from : timeOf(this.#track, performance.now());
  }

  /** Moves the clock to the compositor's time, applies `change`, and publishes the result. */
  #change(change: (clock: Animation, time: number | null) => void): void {
    const clock = this.#clock;
    const time = this.playState === 'idle' ? null : this.#shownTime;
    if (this.playState === 'running') clock.currentTime = time;
    try {
      change(clock, time);
    } finally {
      if (this.playState === 'running') {
        // Start now instead of at the next frame, which a busy page might take long to reach.
        const { at, from } = (this.#started = {
          at: Math.max(performance.now(), Number(document.timeline.currentTime) + 0.01),
          from: Number(clock.currentTime),
        });
        clock.startTime = at - from / (clock.playbackRate || Infinity);
      }
      this.#publish();
    }
  }

  /** Chromium's clock can be a rounding error short of its end, and then `play()` does not rewind it. */
  #rewind(): void {
    const { playState, playbackRate } = this.#clock;
    if (playState === 'finished' && playbackRate > 0) this.#clock.currentTime = 0;
  }

  /**
   * As in Web Animations, a finished animation is removed once later finished ones override all its
   * properties.
   */
  #finished(): void {
    this.#publish();
    const { tracks } = this.#node;
    const hidden = new Set<keyof Channels>();
    for (const [other, track] of [...tracks].reverse()) {
      if ((other as Playback).playState !== 'finished') continue;
      const properties = PROPERTIES.filter((name) => track[name]);
      if (properties.every((name) => hidden.has(name))) tracks.delete(other);
      for (const name of properties) hidden.add(name);
    }
  }

  #publish(): void {
    const { tracks } = this.#node;
    const { playState, playbackRate } = this.#clock;
    const fills = ['both', playbackRate < 0 ? 'backwards' : 'forwards'].includes(this.#effect.fill);
    const over = playState === 'idle' || (playState === 'finished' && !fills);
    const later = [...tracks].filter(([other]) => (other as Playback).#order > this.#order);
    tracks.delete(this);
    if (!over) tracks.set(this, this.#track);
    for (const [other, track] of later) if (tracks.delete(other)) tracks.set(other, track);
    this.#node.changed();
  }
}
