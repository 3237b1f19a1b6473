/**
 * Has the browser play keyframes on an element that nobody sees, and notes what it computes. So easing,
 * offsets and the interpolation of transforms are the platform's own, and a worker needs none of them.
 */
import type { Series } from '../../../display-list/tree/track.js';
import { matrix3dOf } from '../../validate/css-values.js';

/** Every iteration is cut into at least this many pieces. */
const PIECES = 17;

/** A piece is cut again until a straight line is this near: in opacity and matrix terms, and in pixels. */
const TOLERANCE = 2e-4;
const PIXEL_TOLERANCE = 0.05;

/** A jump is pinned down to within this many milliseconds. */
const MIN_PIECE_MS = 0.5;

const MAX_SAMPLES = 8192;

/** Off centre, so that no whole number of turns looks like standing still. */
const CUT = 0.45;

/** Long, since engines round an animation's time to microseconds. */
const PROBE_MS = 1e6;

export interface Animated {
  readonly transform: boolean;
  readonly opacity: boolean;
}

/** Opacity, and then the sixteen numbers of the matrix. */
type Sample = readonly number[];

/** `base` is what an absent first or last keyframe stands for. `duration` decides only how finely. */
export function sampleKeyframes(
  effect: KeyframeEffect,
  animated: Animated,
  base: { readonly transform: string; readonly opacity: number },
  duration: number,
): Series {
  const probe = document.createElement('div');
  // Set through the CSSOM, which a strict content security policy allows.
  probe.style.cssText = 'all: initial; display: block; position: fixed; visibility: hidden';
  probe.style.transform = base.transform;
  probe.style.opacity = `${base.opacity}`;
  const { easing } = effect.getTiming();
  const keyframes = effect.getKeyframes() as Keyframe[];
  document.documentElement.append(probe);
  const animation = probe.animate(keyframes, { duration: PROBE_MS, fill: 'both', easing });
  const style = getComputedStyle(probe);
  const at = (offset: number): Sample => {
    animation.currentTime = offset * PROBE_MS;
    return [Number(style.opacity), ...matrix3dOf(style.transform)];
  };

  animation.pause();
  const offsets = [0];
  const samples = [at(0)];
  const extendTo = (end: number, last: Sample): void => {
    const [start, first] = [offsets.at(-1)!, samples.at(-1)!];
    if ((end - start) * duration > MIN_PIECE_MS && samples.length < MAX_SAMPLES) {
      const cut = start + (end - start) * CUT;
      const middle = at(cut);
      const strays = middle.some((value, index) => {
        const straight = first[index]! + (last[index]! - first[index]!) * CUT;
        // A computed style has six digits.
        return (
          Math.abs(value - straight) >
          (index > 12 && index < 16 ? PIXEL_TOLERANCE : TOLERANCE) + Math.abs(value) * 1e-5
        );
      });
      if (strays) {
        extendTo(cut, middle);
        return extendTo(end, last);
      }
    }
    offsets.push(end);
    samples.push(last);
  };
  const even = Array.from({ length: PIECES }, (_, piece) => (piece + 1) / PIECES);
  const ends = new Set([
    ...even,
    ...effect.getKeyframes().map(({ computedOffset }) => computedOffset),
  ]);
  try {
    for (const end of [...ends].sort((a, b) => a - b)) if (end > 0) extendTo(end, at(end));
  } finally {
    animation.cancel();
    probe.remove();
  }
  return {
    offsets,
    opacities: animated.opacity ? samples.map(([opacity]) => opacity!) : undefined,
    matrices: animated.transform ? samples.map((sample) => sample.slice(1)) : undefined,
  };
}
