/** A layer's animation as plain data: samples of one iteration, and Web Animations' timing. */
import { lower, type Matrix3d } from '../../geometry/matrix3d.js';
import type { Effects } from '../effects.js';

export interface Series {
  /** Rising from 0 to 1. Between two samples, values are mixed in a straight line. */
  readonly offsets: readonly number[];
  readonly matrices?: readonly Matrix3d[];
  readonly opacities?: readonly number[];
}

export interface Timing {
  readonly delay: number;
  readonly duration: number;
  /** Null for no end, since JSON has no infinity. */
  readonly iterations: number | null;
  readonly iterationStart: number;
  readonly direction: PlaybackDirection;
  readonly fill: FillMode;
}

export interface Track extends Series, Timing {
  /** On the page's clock. */
  readonly startTime: number;
  /** Where a paused animation stands. */
  readonly holdTime: number | null;
}

function activeDuration({ duration, iterations }: Timing): number {
  return duration === 0 ? 0 : duration * (iterations ?? Infinity);
}

export function isRunning(track: Track, now: number): boolean {
  return track.holdTime === null && now - track.startTime < track.delay + activeDuration(track);
}

/** How far through the samples the track is, or `undefined` while it has no effect. */
function progressOf(track: Track, now: number): number | undefined {
  const { fill, direction, iterationStart, iterations } = track;
  const time = (track.holdTime ?? now - track.startTime) - track.delay;
  const [before, after] = [time < 0, time >= activeDuration(track)];
  if (before && fill !== 'backwards' && fill !== 'both') return undefined;
  if (after && fill !== 'forwards' && fill !== 'both') return undefined;
  const overall = iterationStart + (before ? 0 : after ? (iterations ?? 1) : time / track.duration);
  const endsWhole = after && overall % 1 === 0 && iterations !== 0;
  const iteration = Math.floor(overall) - Number(endsWhole);
  const backwards = direction.startsWith('alternate') && iteration % 2 === 1;
  return backwards === direction.endsWith('reverse')
    ? overall - iteration
    : 1 - (overall - iteration);
}

export function animated(base: Effects, tracks: readonly Track[], now: number): Effects {
  return tracks.reduce((effects, track): Effects => {
    const progress = progressOf(track, now);
    if (progress === undefined) return effects;
    const { offsets, matrices, opacities } = track;
    const index = Math.min(
      offsets.length - 2,
      offsets.findLastIndex((offset) => offset <= progress),
    );
    const along = (progress - offsets[index]!) / (offsets[index + 1]! - offsets[index]!);
    const between = (from: number, to: number): number => from + (to - from) * along;
    const matrix3d = matrices?.[index]!.map((value, at) =>
      between(value, matrices[index + 1]![at]!),
    );
    const matrix = matrix3d && lower(matrix3d);
    return {
      ...effects,
      ...(matrix3d && {
        matrix: matrix ?? effects.matrix,
        matrix3d: matrix ? undefined : matrix3d,
      }),
      ...(opacities && {
        opacity: between(opacities[index]!, opacities[index + 1]!),
        preserve3d: false,
      }),
    };
  }, base);
}
