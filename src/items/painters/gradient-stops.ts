/**
 * Converts CSS's colour stops to those of a canvas. A canvas has no repeating gradients and no
 * offsets outside 0 to 1, and it interpolates without premultiplying. So each draw gets stops for
 * just the range that it shows.
 */
import { mix, rgbaOf, type Rgba } from '../../display-list/color.js';
import type { ShapeGradient as Gradient } from '../../display-list/shapes.js';

export interface Stop {
  readonly offset: number;
  readonly color: Rgba;
}

/**
 * Between two stops of different alpha, this many segments approximate premultiplied interpolation.
 */
const PIECES = 16;

/**
 * With more stops than this, the repeats are too fine to see, and their average colour is drawn.
 */
const MAX_STOPS = 20_000;

/** Gives every stop an offset. Offsets never decrease, and missing ones are spread evenly. */
function resolve({ stops }: Gradient): Stop[] {
  const offsets = stops.map((stop) => (typeof stop === 'string' ? undefined : stop.offset));
  offsets[0] ??= 0;
  offsets[stops.length - 1] ??= 1;
  let last = 0;
  offsets.forEach((given, index) => {
    if (given === undefined) return;
    const [from, to] = [offsets[last]!, Math.max(given, offsets[last]!)];
    for (let at = last + 1; at < index; at++) {
      offsets[at] = from + ((to - from) * (at - last)) / (index - last);
    }
    offsets[(last = index)] = to;
  });
  return stops.map((stop, index) => ({
    offset: offsets[index]!,
    color: rgbaOf(typeof stop === 'string' ? stop : stop.color),
  }));
}

function average(stops: readonly Stop[]): Rgba {
  let [color, weight] = [stops[0]!.color, 0];
  stops.slice(1).forEach((stop, index) => {
    const before = stops[index]!;
    const length = stop.offset - before.offset;
    if (length > 0)
      color = mix(color, mix(before.color, stop.color, 0.5), length / (weight += length));
  });
  return color;
}

function premultiplied(stops: readonly Stop[]): Stop[] {
  return stops.flatMap((to, index) => {
    const from = stops[index - 1];
    if (!from || from.color[3] === to.color[3] || from.offset === to.offset) return [to];
    const pieces = from.color[3] * to.color[3] === 0 ? 1 : PIECES;
    const between = Array.from({ length: pieces + 1 }, (_, step) => {
      const along = step / pieces;
      // A transparent end takes its neighbour's colour, which has the same effect as
      // premultiplying.
      const [red, green, blue] = mix(from.color, to.color, pieces === 1 ? 0.5 : along);
      const alpha = from.color[3] + (to.color[3] - from.color[3]) * along;
      const offset = from.offset + (to.offset - from.offset) * along;
      return { offset: Math.min(offset, to.offset), color: [red, green, blue, alpha] as const };
    });
    return [...between, to];
  });
}

/** The part of `stops` from `start` to `end`, with a stop at each of those. */
function slice(stops: readonly Stop[], start: number, end: number): Stop[] {
  const colorAt = (offset: number, after: number): Rgba => {
    const [from, to] = after < 0 ? [stops.at(-1)] : [stops[after - 1], stops[after]];
    if (!from || !to) return (from ?? to)!.color;
    return mix(from.color, to.color, (offset - from.offset) / (to.offset - from.offset));
  };
  return [
    {
      offset: start,
      color: colorAt(
        start,
        stops.findIndex(({ offset }) => offset > start),
      ),
    },
    ...stops.filter(({ offset }) => offset > start && offset < end),
    {
      offset: end,
      color: colorAt(
        end,
        stops.findIndex(({ offset }) => offset >= end),
      ),
    },
  ];
}

function repeats({ repeating, spreadMethod = 'pad' }: Gradient): boolean {
  return repeating === true || spreadMethod !== 'pad';
}

/** Returns the stops of one period. SVG's `repeat` runs from 0 to 1, and `reflect` from 0 to 2. */
function spread(gradient: Gradient): Stop[] {
  const { spreadMethod = 'pad' } = gradient;
  if (spreadMethod === 'pad') return resolve(gradient);
  const once = slice(resolve(gradient), 0, 1);
  if (spreadMethod === 'repeat') return once;
  return [...once, ...once.map(({ offset, color }) => ({ offset: 2 - offset, color })).reverse()];
}

/**
 * Returns stops that cover the gradient from `start` to `end`, within the limits `least` and
 * `most`. They cover as little else as they can without depending on the exact range, so that
 * neighbouring tiles draw an identical gradient. `pixels` is the distance from offset 0 to 1 in
 * device pixels.
 */
export function stopsBetween(
  gradient: Gradient,
  [start, end]: readonly [number, number],
  [least, most]: readonly [number, number],
  pixels: number,
): Stop[] {
  let stops = spread(gradient);
  const repeating = repeats(gradient);
  const first = stops[0]!.offset;
  const period = stops.at(-1)!.offset - first;
  // CSS asks for the average of a repeat with no length, but browsers show its last colour.
  if (repeating && period === 0) return stops.slice(-1);
  if (repeating) {
    const before = Math.floor((start - first) / period);
    const count = Math.floor((end - first) / period) - before + 1;
    if (!(period * pixels >= 1 && count * stops.length < MAX_STOPS)) {
      return [{ offset: 0, color: average(stops) }];
    }
    const once = stops;
    stops = Array.from({ length: count }, (_, repeat) =>
      once.map(({ offset, color }) => ({ offset: offset + (before + repeat) * period, color })),
    ).flat();
  }
  // A pixel of margin at each end keeps a hard edge there from being lost.
  const from = Math.max(least, Math.min(stops[0]!.offset - 1 / pixels, most - 1));
  const to = Math.min(most, Math.max(stops.at(-1)!.offset + 1 / pixels, least + 1));
  const shown = slice(stops, from, to);
  return gradient.premultiplied === false ? shown : premultiplied(shown);
}

/** Returns the colour that a gradient of zero size shows. */
export function lastColor(gradient: Gradient): Rgba {
  const stops = resolve(gradient);
  return gradient.repeating ? average(stops) : stops.at(-1)!.color;
}
