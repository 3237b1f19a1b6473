/** Reads what `layer.animate()` is given, and starts the animation. */
import type { Channel, Channels, Timing, Value } from '../../../display-list/tree/track.js';
import { manualTime } from '../../../platform/manual-time.js';
import * as css from '../../validate/css-values.js';
import * as is from '../../validate/field-checks.js';
import type { Transform } from '../../display-item.js';
import type { LayerNode } from '../layer-node.js';
import { parseEasing } from './parse-easing.js';
import { Playback, type LayerAnimation } from './playback.js';
import { opacityOf, sampleKeyframes } from './sample-keyframes.js';

export type { LayerAnimation };

/**
 * Values at even steps through an iteration. Between two samples, each number is interpolated
 * separately.
 */
export interface SampledSeries {
  readonly samples: readonly { readonly transform?: Transform; readonly opacity?: number }[];
}

export type LayerKeyframes = Keyframe[] | PropertyIndexedKeyframes | SampledSeries;

const NAME = 'The animation';

const samples = is.listOf(is.record({}, { transform: css.transform, opacity: is.opacity }), 2);

function readSeries(given: SampledSeries, composite: CompositeOperation): Channels {
  const all = is.at('samples', () => samples(given.samples)) as SampledSeries['samples'];
  const offsets = all.map((_, index) => index / (all.length - 1));
  const channel = (field: keyof Channels, values: Value[], zero: Value): Channel | undefined => {
    if (values.length === 0) return undefined;
    if (values.length < all.length)
      throw is.problem('samples', `must all have ${field}, or none of them`);
    const share = Number(composite !== 'replace');
    const interval = {
      easing: undefined,
      offsets,
      samples: values,
      appends: field === 'transform' && composite === 'add',
      underlying: { assumed: zero, shares: [share, share] as const },
    };
    return { offsets: [0, 1], intervals: [interval] };
  };
  const matrices = all.flatMap(({ transform }) => transform ?? []).map(css.matrix3dOf);
  const opacities = all.flatMap(({ opacity }) => (opacity === undefined ? [] : [[opacity]]));
  return {
    transform: channel('transform', matrices, css.matrix3dOf('none')),
    opacity: channel('opacity', opacities, [0]),
  };
}

/**
 * Checks the keyframes as they were given, since the browser silently drops a value that it cannot
 * parse.
 */
function checkKeyframes(given: Keyframe[] | PropertyIndexedKeyframes): void {
  const keyframes = Array.isArray(given) ? given : [given];
  for (const [field, values] of keyframes.flatMap((keyframe) =>
    Object.entries(Object(keyframe) as object),
  )) {
    if (/^(offset|computedOffset|easing|composite)$/.test(field)) continue;
    if (field !== 'transform' && field !== 'opacity')
      throw is.problem(field, 'cannot be animated: only transform and opacity can');
    for (const value of [values as unknown].flat()) {
      is.at(field, () =>
        field === 'opacity' ? is.opacity(opacityOf(String(value))) : css.transform(value),
      );
    }
  }
}

function timingOf(effect: KeyframeEffect): Timing {
  const { duration, iterations, easing, ...timing } =
    effect.getComputedTiming() as Required<ComputedEffectTiming>;
  if (duration === Infinity) throw new TypeError(`${NAME}: duration must be finite`);
  const { delay, endDelay, iterationStart, direction, fill } = timing;
  return {
    delay,
    endDelay,
    iterationStart,
    direction,
    fill,
    duration: Number(duration),
    iterations: iterations === Infinity ? null : iterations,
    easing: parseEasing(easing),
  };
}

export function animate(
  node: LayerNode,
  keyframes: LayerKeyframes,
  options: number | KeyframeEffectOptions = {},
): LayerAnimation {
  if (typeof keyframes !== 'object' || !keyframes)
    is.argument(NAME, () =>
      is.at('keyframes', () => is.expected('an array or an object', keyframes)),
    );
  const frames = 'samples' in keyframes ? null : keyframes;
  if (frames) is.argument(NAME, () => checkKeyframes(frames));
  const effect = new KeyframeEffect(null, frames, options);
  const timing = timingOf(effect);
  const channels = frames
    ? sampleKeyframes(effect, {
        transform: String(node.properties.transform ?? 'none'),
        animations: Playback.moving(node),
      })
    : is.argument(NAME, () => readSeries(keyframes as SampledSeries, effect.composite));
  const playback = new Playback(node, effect, { ...channels, ...timing });
  const endTime = Number(effect.getComputedTiming().endTime);
  return manualTime(document)?.adopt(playback, endTime) ?? playback;
}
