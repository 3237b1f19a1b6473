import type { Series, Timing } from '../../../display-list/tree/track.js';
import { manualTime } from '../../../platform/manual-time.js';
import * as css from '../../validate/css-values.js';
import * as is from '../../validate/field-checks.js';
import type { Transform } from '../../display-item.js';
import type { LayerNode } from '../layer-node.js';
import { sampleKeyframes } from './sample-keyframes.js';

/** Values at even steps through an iteration. Between two of them, each number is mixed by itself. */
export interface SampledSeries {
  readonly samples: readonly { readonly transform?: Transform; readonly opacity?: number }[];
}

export type LayerKeyframes = Keyframe[] | PropertyIndexedKeyframes | SampledSeries;

/** What `animate()` returns. Its members mean what those of a Web Animation do. */
export interface LayerAnimation {
  readonly playState: AnimationPlayState;
  /** In milliseconds. Null once cancelled. */
  get currentTime(): number | null;
  set currentTime(time: number);
  /** Rejects with an AbortError if the animation is cancelled first. */
  readonly finished: Promise<void>;
  play(): void;
  pause(): void;
  finish(): void;
  cancel(): void;
}

const NAME = 'The animation';

const samples = is.listOf(is.record({}, { transform: css.transform, opacity: is.opacity }), 2);

function readSeries(given: SampledSeries, easing: string | undefined): Series {
  if (easing !== 'linear') throw is.problem('easing', 'cannot be given with samples');
  const all = is.at('samples', () => samples(given.samples)) as SampledSeries['samples'];
  const column = <Field extends 'transform' | 'opacity'>(
    field: Field,
  ): NonNullable<(typeof all)[0][Field]>[] | undefined => {
    const values = all.flatMap((sample) => sample[field] ?? []) as NonNullable<
      (typeof all)[0][Field]
    >[];
    if (values.length % all.length > 0)
      throw is.problem('samples', `must all have ${field}, or none of them`);
    return values.length > 0 ? values : undefined;
  };
  return {
    offsets: all.map((_, index) => index / (all.length - 1)),
    matrices: column('transform')?.map(css.matrix3dOf),
    opacities: column('opacity'),
  };
}

/** The browser drops a value that it cannot parse without a word, so they are checked as given. */
function checkKeyframes(given: Keyframe[] | PropertyIndexedKeyframes): {
  transform: boolean;
  opacity: boolean;
} {
  const animated = { transform: false, opacity: false };
  const keyframes = Array.isArray(given) ? given : [given];
  for (const [field, values] of keyframes.flatMap((keyframe) =>
    Object.entries(Object(keyframe) as object),
  )) {
    if (/^(offset|easing|composite)$/.test(field)) continue;
    if (field !== 'transform' && field !== 'opacity')
      throw is.problem(field, 'cannot be animated: only transform and opacity can');
    animated[field] = true;
    for (const value of [values as unknown].flat()) {
      is.at(field, () => (field === 'opacity' ? is.opacity(Number(value)) : css.transform(value)));
    }
  }
  return animated;
}

export function animate(
  node: LayerNode,
  keyframes: LayerKeyframes,
  options: number | EffectTiming = {},
): LayerAnimation {
  if (typeof keyframes !== 'object' || !keyframes)
    is.argument(NAME, () =>
      is.at('keyframes', () => is.expected('an array or an object', keyframes)),
    );
  const series = 'samples' in keyframes ? (keyframes as SampledSeries) : undefined;
  const frames = series ? null : (keyframes as Keyframe[]);
  const animated = frames && is.argument(NAME, () => checkKeyframes(frames));
  const effect = new KeyframeEffect(null, frames, options);
  const {
    delay = 0,
    duration,
    iterations = 1,
    iterationStart = 0,
    direction,
    fill,
    easing,
    endTime,
  } = effect.getComputedTiming();
  if (duration === Infinity) throw new TypeError(`${NAME}: duration must be finite`);
  const timing: Timing = {
    delay,
    iterationStart,
    duration: Number(duration),
    iterations: iterations === Infinity ? null : iterations,
    direction: direction!,
    fill: fill!,
  };
  const { transform = 'none', opacity = 1 } = node.properties;
  const values = animated
    ? sampleKeyframes(
        effect,
        animated,
        { transform: transform.toString(), opacity },
        timing.duration,
      )
    : is.argument(NAME, () => readSeries(series!, easing));
  const playback = new Playback(node, effect, { ...values, ...timing });
  return manualTime(document)?.adopt(playback, Number(endTime)) ?? playback;
}

/** The document holds a running animation, and ticks it, though nobody has its layer any more. */
const abandoned = new FinalizationRegistry(
  (clock: Animation): void => void (clock.timeline = null),
);

/** An animation with no target keeps the time. Whenever that is told to change, so is the compositor. */
class Playback implements LayerAnimation {
  readonly #node: LayerNode;
  readonly #clock: Animation;
  readonly #track: Series & Timing;

  constructor(node: LayerNode, effect: KeyframeEffect, track: Series & Timing) {
    this.#node = node;
    this.#track = track;
    this.#clock = new Animation(effect);
    // A listener on one that never ends would keep the layer for as long as the page lives.
    if (effect.getComputedTiming().endTime === Infinity) abandoned.register(this, this.#clock);
    else this.#clock.onfinish = (): void => this.#finished();
    this.play();
  }

  get playState(): AnimationPlayState {
    return this.#clock.playState;
  }

  get currentTime(): number | null {
    return this.#clock.currentTime as number | null;
  }

  set currentTime(time: number) {
    this.#clock.currentTime = is.argument('currentTime', () => is.coordinate(time));
    this.#publish();
  }

  get finished(): Promise<void> {
    return this.#clock.finished.then(() => undefined);
  }

  play(): void {
    if (this.playState === 'running') return;
    this.#clock.play();
    // It starts now, not at the next frame, which a busy page might be long in reaching.
    this.#clock.startTime = performance.now() - this.currentTime!;
    this.#publish();
  }

  pause(): void {
    const { playState, startTime } = this.#clock;
    const time =
      playState === 'running' ? performance.now() - Number(startTime) : (this.currentTime ?? 0);
    this.#clock.pause();
    this.currentTime = time;
  }

  finish(): void {
    this.#clock.finish();
    this.#publish();
  }

  cancel(): void {
    this.#clock.cancel();
    this.#publish();
  }

  /** One that fills for ever hides the older ones that have ended, so those are let go. */
  #finished(): void {
    this.#publish();
    const { tracks } = this.#node;
    if (this.playState !== 'finished' || !tracks.has(this)) return;
    for (const [other, { matrices, opacities }] of tracks) {
      if (other === this) return;
      const hidden = (!matrices || this.#track.matrices) && (!opacities || this.#track.opacities);
      if (hidden && (other as Playback).playState === 'finished') tracks.delete(other);
    }
  }

  #publish(): void {
    const { playState, startTime } = this.#clock;
    const { fill } = this.#track;
    const over =
      playState === 'idle' || (playState === 'finished' && fill !== 'forwards' && fill !== 'both');
    const holdTime = playState === 'running' ? null : this.currentTime;
    if (over) this.#node.tracks.delete(this);
    else this.#node.tracks.set(this, { ...this.#track, startTime: Number(startTime), holdTime });
    this.#node.changed();
  }
}
