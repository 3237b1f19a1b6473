/**
 * Turns keyframes into the compositor's channels. The browser plays each pair of transforms on a
 * hidden element, whose computed style is sampled, so the interpolation is the platform's own.
 */
import { ease, mix, type Easing } from '../../../display-list/tree/easing.js';
import type { Channel, Channels, Interval, Value } from '../../../display-list/tree/track.js';
import { matrix3dOf } from '../../validate/css-values.js';
import { parseEasing } from './parse-easing.js';

/**
 * An interval is subdivided until linear interpolation is this accurate. The second tolerance is
 * for the matrix's translation, in pixels, and the first is for its other entries.
 */
const TOLERANCE = 2e-4;
const PIXEL_TOLERANCE = 0.05;

/** The least and the greatest depth of subdivision. Only a discontinuity needs the greatest. */
const MIN_CUTS = 2;
const MAX_CUTS = 24;

const MAX_SAMPLES = 8192;

/**
 * Intervals are split at the golden section, so that no whole number of turns looks like standing
 * still.
 */
const CUT = (3 - Math.sqrt(5)) / 2;

/** The probe's duration is long, since browsers round an animation's time to microseconds. */
const PROBE_MS = 1e6;

/**
 * The value that a missing or additive keyframe builds on: the layer's transform and its earlier
 * animations.
 */
export interface Underlying {
  readonly transform: string;
  readonly animations: readonly Animation[];
}

/** One property's part of a keyframe. A stop with no `value` has the underlying value. */
interface Stop {
  readonly offset: number;
  readonly easing: Easing;
  readonly composite: CompositeOperation;
  readonly value?: string;
}

type Range = readonly [least: number, most: number];

/** Returns the range of an easing's outputs over a range of inputs, widened to include 0 to 1. */
function rangeOf(easing: Easing, [least, most]: Range): Range {
  const outputs = Array.from({ length: 65 }, (_, step) =>
    ease(easing, mix(least, most, step / 64)),
  );
  return [Math.min(0, ...outputs), Math.max(1, ...outputs)];
}

const sharesOf = (from: Stop, to: Stop): [number, number] => [
  Number(from.composite !== 'replace'),
  Number(to.composite !== 'replace'),
];

function channelOf(
  effect: KeyframeEffect,
  property: keyof Channels,
  sample: (from: Stop, to: Stop, range: Range) => Omit<Interval, 'easing'>,
): Channel | undefined {
  const stops = effect
    .getKeyframes()
    .filter((keyframe) => property in keyframe)
    .map(({ computedOffset, easing, composite, [property]: value }): Stop => ({
      offset: computedOffset,
      easing: parseEasing(easing),
      composite: composite === 'auto' ? effect.composite : composite,
      value: String(value),
    }));
  if (stops.length === 0) return undefined;
  if (stops[0]!.offset > 0) stops.unshift({ offset: 0, easing: undefined, composite: 'add' });
  if (stops.at(-1)!.offset < 1) stops.push({ offset: 1, easing: undefined, composite: 'add' });
  const [least, most] = rangeOf(parseEasing(effect.getTiming().easing!), [0, 1]);
  const intervals = stops.slice(1).map((to, index): Interval => {
    const from = stops[index]!;
    const length = to.offset - from.offset;
    const easing = length > 0 ? from.easing : undefined;
    const reach: Range = [
      length > 0 && index === 0 ? least / length : 0,
      length > 0 && to === stops.at(-1) ? 1 + (most - 1) / length : 1,
    ];
    return { easing, ...sample(from, to, rangeOf(easing, reach)) };
  });
  return { offsets: stops.map(({ offset }) => offset), intervals };
}

/** Samples `at` from 0 to 1, finely enough for linear interpolation to be within the tolerance. */
function sampleCurve(at: (offset: number) => Value): Pick<Interval, 'offsets' | 'samples'> {
  const [offsets, samples] = [[0], [at(0)]];
  const extendTo = (end: number, last: Value, cuts: number): void => {
    const [start, first] = [offsets.at(-1)!, samples.at(-1)!];
    if (cuts < MAX_CUTS && samples.length < MAX_SAMPLES) {
      const cut = mix(start, end, CUT);
      const middle = at(cut);
      // A computed style has only six significant digits, so the tolerance grows with the value.
      const strays = (value: number, index: number): boolean =>
        Math.abs(value - mix(first[index]!, last[index]!, CUT)) >
        (index >= 12 && index < 15 ? PIXEL_TOLERANCE : TOLERANCE) + Math.abs(value) * 1e-5;
      if (cuts < MIN_CUTS || middle.some(strays)) {
        extendTo(cut, middle, cuts + 1);
        return extendTo(end, last, cuts + 1);
      }
    }
    offsets.push(end);
    samples.push(last);
  };
  extendTo(1, at(1), 0);
  return { offsets, samples };
}

function sampleTransforms(
  probe: Element,
  from: Stop,
  to: Stop,
  [least, most]: Range,
): Omit<Interval, 'easing'> {
  const style = getComputedStyle(probe);
  const appends = from.composite === 'add' && to.composite === 'add';
  const shares = sharesOf(from, to);
  const underlying =
    !appends && shares.includes(1) ? { shares, assumed: matrix3dOf(style.transform) } : undefined;
  const animation = probe.animate(
    [from, to].map(({ value = 'none', composite }) => ({
      transform: value,
      composite: appends ? 'replace' : composite,
    })),
    {
      duration: PROBE_MS,
      fill: 'both',
      easing: least < 0 || most > 1 ? `linear(${least}, ${most})` : 'linear',
    },
  );
  animation.pause();
  const { offsets, samples } = sampleCurve((offset) => {
    animation.currentTime = offset * PROBE_MS;
    return matrix3dOf(style.transform);
  });
  animation.cancel();
  return { offsets: offsets.map((each) => mix(least, most, each)), samples, appends, underlying };
}

/** Parses an opacity, which is a number or a percentage. */
export function opacityOf(value: string): number {
  return value.endsWith('%') ? Number(value.slice(0, -1)) / 100 : Number(value);
}

export function sampleKeyframes(effect: KeyframeEffect, underlying: Underlying): Channels {
  const opacity = channelOf(effect, 'opacity', (from, to) => ({
    offsets: [0, 1],
    samples: [from, to].map(({ value = '0' }) => [opacityOf(value)]),
    underlying: { shares: sharesOf(from, to), assumed: [0] },
  }));
  if (!effect.getKeyframes().some((keyframe) => 'transform' in keyframe)) return { opacity };

  const probe = document.createElement('div');
  // Set through the CSSOM, which a strict content security policy allows.
  probe.style.cssText = 'all: initial; display: block; position: fixed; visibility: hidden';
  probe.style.transform = underlying.transform;
  document.documentElement.append(probe);
  const below = underlying.animations.map(({ effect, currentTime, playbackRate }) => {
    const copy = Object.assign(new KeyframeEffect(effect as KeyframeEffect), { target: probe });
    return Object.assign(new Animation(copy), { playbackRate, currentTime });
  });
  try {
    const transform = channelOf(effect, 'transform', (...pair) => sampleTransforms(probe, ...pair));
    return { opacity, transform };
  } finally {
    for (const animation of below) animation.cancel();
    probe.remove();
  }
}
