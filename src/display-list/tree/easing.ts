/** CSS's easing functions as plain data. The linear easing is `undefined`. */

export type Easing =
  | { readonly steps: number; readonly jumpsAtStart: boolean; readonly jumpsAtEnd: boolean }
  | { readonly bezier: readonly [x1: number, y1: number, x2: number, y2: number] }
  /** The stops of `linear()`. The inputs never decrease. */
  | { readonly inputs: readonly number[]; readonly outputs: readonly number[] }
  | undefined;

/**
 * Finds the interval of an ascending list that contains `input`, and the fraction of the way along
 * it. Beyond either end, the outermost interval is extrapolated. An interval with no length is a
 * jump.
 */
export function locate(stops: readonly number[], input: number): [index: number, along: number] {
  const last = stops.findLastIndex((stop) => stop <= input);
  const index = Math.max(0, Math.min(stops.length - 2, last));
  const [from, to] = [stops[index]!, stops[index + 1]!];
  return [index, from === to ? Number(input >= from) : (input - from) / (to - from)];
}

export const mix = (from: number, to: number, along: number): number => from + (to - from) * along;

/** Evaluates a cubic Bézier easing. Outside 0 to 1, the curve continues along its tangents. */
function bezierAt([x1, y1, x2, y2]: readonly [number, number, number, number], x: number): number {
  if (x <= 0) return x * (x1 > 0 ? y1 / x1 : x2 > 0 && y1 === 0 ? y2 / x2 : 0);
  if (x >= 1) return 1 - bezierAt([1 - x2, 1 - y2, 1 - x1, 1 - y1], 1 - x);
  const at = (t: number, first: number, second: number): number =>
    3 * t * (1 - t) * mix(first, second, t) + t ** 3;
  let t = 0.5;
  for (let step = 0.25; step > 1e-12; step /= 2) t += at(t, x1, x2) < x ? step : -step;
  return at(t, y1, y2);
}

/**
 * Applies an easing. `before` is CSS's "before flag": the animation is waiting at this point, so a
 * step exactly here has not happened yet.
 */
export function ease(easing: Easing, input: number, before = false): number {
  if (!easing) return input;
  if ('bezier' in easing) return bezierAt(easing.bezier, input);
  if ('inputs' in easing) {
    const [index, along] = locate(easing.inputs, input);
    return mix(easing.outputs[index]!, easing.outputs[index + 1]!, along);
  }
  const { steps, jumpsAtStart, jumpsAtEnd } = easing;
  const jumps = steps - 1 + Number(jumpsAtStart) + Number(jumpsAtEnd);
  const step = (before ? Math.ceil(input * steps) - 1 : Math.floor(input * steps)) + +jumpsAtStart;
  return Math.max(input < 0 ? -Infinity : 0, Math.min(input > 1 ? Infinity : jumps, step)) / jumps;
}
