/** A layer's animation as plain data, and the timing model of Web Animations that plays it. */
import { lift, lower, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';
import type { Effects } from '../effects.js';
import { ease, locate, mix, type Easing } from './easing.js';

/** An opacity as one number, or a matrix as sixteen. */
export type Value = readonly number[];

/** The interpolation from one keyframe to the next. */
export interface Interval {
  readonly easing: Easing;
  /**
   * The eased progress at each sample, ascending. Between samples, each number is interpolated
   * separately.
   */
  readonly offsets: readonly number[];
  readonly samples: readonly Value[];
  /** Whether the samples are matrices to append to the underlying transform. */
  readonly appends?: boolean;
  /**
   * The samples were taken with the `assumed` underlying value, whose weight at the interval's two
   * ends is `shares`. If the real underlying value differs, they are corrected by that weight.
   */
  readonly underlying?: { readonly assumed: Value; readonly shares: readonly [number, number] };
}

/** The keyframes of one property. There is one more offset than there are intervals. */
export interface Channel {
  readonly offsets: readonly number[];
  readonly intervals: readonly Interval[];
}

export interface Channels {
  readonly transform?: Channel | undefined;
  readonly opacity?: Channel | undefined;
}

export interface Timing {
  readonly delay: number;
  readonly endDelay: number;
  readonly duration: number;
  /** The number of iterations, or null for endless, since JSON has no infinity. */
  readonly iterations: number | null;
  readonly iterationStart: number;
  readonly direction: PlaybackDirection;
  readonly fill: FillMode;
  readonly easing: Easing;
}

export interface Track extends Channels, Timing {
  /** When the animation started, on the page's clock. */
  readonly startTime: number;
  readonly playbackRate: number;
  /** The fixed current time of an animation that is not running, or else null. */
  readonly holdTime: number | null;
}

function activeDuration({ duration, iterations }: Timing): number {
  return duration === 0 ? 0 : duration * (iterations ?? Infinity);
}

function endOf(timing: Timing): number {
  return Math.max(0, timing.delay + activeDuration(timing) + timing.endDelay);
}

/** Returns the track's current time. A running track stops at the end that it is heading for. */
export function timeOf(track: Track, now: number): number {
  const { holdTime, startTime, playbackRate } = track;
  const time = (now - startTime) * playbackRate;
  return holdTime ?? (playbackRate < 0 ? Math.max(0, time) : Math.min(endOf(track), time));
}

export function isRunning(track: Track, now: number): boolean {
  const time = timeOf(track, now);
  return track.holdTime === null && (track.playbackRate < 0 ? time > 0 : time < endOf(track));
}

interface Progress {
  /** The progress through the keyframes. An easing can take it outside 0 to 1. */
  readonly offset: number;
  /** Whether the track is waiting before the start of its direction of play. */
  readonly before: boolean;
}

/** Returns the track's progress, or `undefined` while it has no effect. */
function progressOf(track: Track, now: number): Progress | undefined {
  const { delay, duration, fill, direction, iterationStart, iterations, playbackRate } = track;
  const [time, active, end] = [timeOf(track, now), activeDuration(track), endOf(track)];
  const within = (edge: number): number => Math.max(0, Math.min(edge, end));
  const early = playbackRate < 0 ? time <= within(delay) : time < within(delay);
  const late =
    !early && (playbackRate < 0 ? time > within(delay + active) : time >= within(delay + active));
  if (early && fill !== 'backwards' && fill !== 'both') return undefined;
  if (late && fill !== 'forwards' && fill !== 'both') return undefined;
  const elapsed = Math.max(0, early ? time - delay : Math.min(active, time - delay));
  const whole = !early && elapsed === active;
  const overall = iterationStart + (whole ? (iterations ?? 0) : duration && elapsed / duration);
  const iteration = Math.floor(overall) - Number(whole && overall % 1 === 0 && iterations !== 0);
  const forwards =
    (direction.startsWith('alternate') && iteration % 2 === 1) === direction.endsWith('reverse');
  const before = forwards ? early : late;
  const directed = forwards ? overall - iteration : 1 - (overall - iteration);
  return { offset: ease(track.easing, directed, before), before };
}

function valueOf(channel: Channel, { offset, before }: Progress, below: Value): Value {
  const [place, distance] = locate(channel.offsets, offset);
  const { easing, offsets, samples, appends, underlying } = channel.intervals[place]!;
  const eased = ease(easing, distance, before);
  const [index, along] = locate(offsets, eased);
  const value = samples[index]!.map((from, at) => mix(from, samples[index + 1]![at]!, along));
  if (appends) return multiply3d(below, value);
  if (!underlying) return value;
  const share = mix(...underlying.shares, eased);
  return value.map((each, at) => each + share * (below[at]! - underlying.assumed[at]!));
}

/** Returns a layer's effects at `now`, with the tracks applied oldest first. */
export function animated(base: Effects, tracks: readonly Track[], now: number): Effects {
  let matrix3d: Matrix3d | undefined;
  let opacity: Value | undefined;
  for (const track of tracks) {
    const progress = progressOf(track, now);
    if (progress && track.transform)
      matrix3d = valueOf(track.transform, progress, matrix3d ?? base.matrix3d ?? lift(base.matrix));
    if (progress && track.opacity)
      opacity = valueOf(track.opacity, progress, opacity ?? [base.opacity]);
  }
  const matrix = matrix3d && lower(matrix3d);
  return {
    ...base,
    ...(matrix3d && { matrix: matrix ?? base.matrix, matrix3d: matrix ? undefined : matrix3d }),
    ...(opacity && { opacity: Math.max(0, Math.min(1, opacity[0]!)), preserve3d: false }),
  };
}

/** Whether the track ever gives its layer a 3D transform. */
export function leavesPlane({ transform }: Track): boolean {
  return !!transform?.intervals.some(({ samples }) => samples.some((matrix) => !lower(matrix)));
}

/**
 * Returns the track with its matrices adjusted. `about` applies the layer's transform origin, and
 * `outside` then applies any outer transform, such as a sticky offset.
 */
export function placeTrack(
  track: Track,
  about: (matrix: Matrix3d) => Matrix3d,
  outside: (matrix: Matrix3d) => Matrix3d,
): Track {
  if (!track.transform) return track;
  const place = (matrix: Matrix3d): Matrix3d => outside(about(matrix));
  const intervals = track.transform.intervals.map(({ underlying, ...interval }) => ({
    ...interval,
    samples: interval.samples.map(interval.appends ? about : place),
    underlying: underlying && { ...underlying, assumed: place(underlying.assumed) },
  }));
  return { ...track, transform: { ...track.transform, intervals } };
}
