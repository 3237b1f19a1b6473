/** The checks for filters, SVG filter primitives and shaders. */
import { BLEND_MODES } from '../../display-list/effects.js';
import { COMPOSITE_OPERATORS } from '../../display-list/filter-graph.js';
import {
  CHANNELS,
  MAX_KERNEL_CELLS,
  pairOf,
  type ConvolveMatrix,
} from '../../display-list/svg-primitives.js';
import { IMAGE_FITS, IMAGE_RENDERINGS } from '../../display-list/primitives.js';
import type { Filter } from '../display-item.js';
import { parseCssFilter } from './css-filter.js';
import { color } from './css-values.js';
import * as is from './field-checks.js';

const MAX_FILTER_STEPS = 256;

const number = is.coordinate;
const sizes = is.oneOrList(is.length, 2, 2);

function typed(required: is.Checks, optional: is.Checks = {}): is.Check {
  return is.record({ type: is.string, ...required }, optional);
}

const table = typed({ values: is.listOf(number, 0, 4096) });
const channel = is.byType({
  table,
  discrete: table,
  linear: typed({}, { slope: number, intercept: number }),
  gamma: typed({}, { amplitude: number, exponent: number, offset: number }),
});

function step(required: is.Checks, optional: is.Checks = {}): is.Check {
  const colorInterpolation = is.oneOf(['sRGB', 'linearRGB']);
  return typed(required, {
    ...optional,
    in: is.string,
    result: is.string,
    region: is.rect,
    colorInterpolation,
  });
}

const whole: is.Check = (value) =>
  Number.isInteger(is.length(value)) ? value : is.expected('a whole number', value);

const convolveFields = step(
  { kernelMatrix: is.listOf(number, 1, MAX_KERNEL_CELLS) },
  {
    order: is.oneOrList(whole, 2, 2),
    divisor: number,
    bias: number,
    targetX: whole,
    targetY: whole,
    edgeMode: is.oneOf(['duplicate', 'wrap', 'none']),
    preserveAlpha: is.boolean,
  },
);

const convolveMatrix: is.Check = (value) => {
  const checked = convolveFields(value) as ConvolveMatrix;
  const [columns, rows] = pairOf(checked.order ?? 3);
  is.at('kernelMatrix', () =>
    is.listOf(number, columns * rows, columns * rows)(checked.kernelMatrix),
  );
  for (const [name, size] of [
    ['targetX', columns],
    ['targetY', rows],
  ] as const)
    if ((checked[name] ?? 0) >= size)
      throw is.problem(name, `must be less than the order, ${size}`);
  return checked;
};

const PLACE = { x: number, y: number, z: number };
const light = is.byType({
  distant: typed({}, { azimuth: number, elevation: number }),
  point: typed({}, PLACE),
  spot: typed(
    {},
    {
      ...PLACE,
      pointsAtX: number,
      pointsAtY: number,
      pointsAtZ: number,
      specularExponent: number,
      limitingConeAngle: number,
    },
  ),
});
const LIT = { color, surfaceScale: number };

const primitive = is.byType({
  blend: step({ in2: is.string }, { mode: is.oneOf(BLEND_MODES) }),
  composite: step(
    { in2: is.string },
    { operator: is.oneOf(COMPOSITE_OPERATORS), k: is.listOf(number, 4, 4) },
  ),
  flood: step({ color }),
  blur: step({ stdDeviation: sizes }),
  offset: step({}, { dx: number, dy: number }),
  'drop-shadow': step({}, { dx: number, dy: number, stdDeviation: sizes, color }),
  merge: step({ inputs: is.listOf(is.string, 1, MAX_FILTER_STEPS) }),
  morphology: step({ radius: sizes }, { operator: is.oneOf(['erode', 'dilate']) }),
  'color-matrix': step({ values: is.listOf(number, 20, 20) }),
  'component-transfer': step({}, { red: channel, green: channel, blue: channel, alpha: channel }),
  turbulence: step(
    { baseFrequency: sizes },
    {
      numOctaves: whole,
      seed: number,
      noise: is.oneOf(['turbulence', 'fractalNoise']),
      stitchTiles: is.boolean,
    },
  ),
  'displacement-map': step(
    { in2: is.string, scale: number },
    { xChannelSelector: is.oneOf(CHANNELS), yChannelSelector: is.oneOf(CHANNELS) },
  ),
  'convolve-matrix': convolveMatrix,
  'diffuse-lighting': step({ light }, { ...LIT, diffuseConstant: is.length }),
  'specular-lighting': step(
    { light },
    { ...LIT, specularConstant: is.length, specularExponent: number },
  ),
  tile: step({}),
  image: step(
    { ...is.RECT_CHECKS, src: is.url },
    { fit: is.oneOf(IMAGE_FITS), position: is.pair, rendering: is.oneOf(IMAGE_RENDERINGS) },
  ),
});

const functions: is.Check = (value) => {
  if (parseCssFilter(value).length <= MAX_FILTER_STEPS) return value;
  throw new is.FieldProblem(`must have at most ${MAX_FILTER_STEPS} functions`);
};

const steps = is.listOf(
  (value) => (is.isRecord(value) ? primitive(value) : functions(value)),
  0,
  MAX_FILTER_STEPS,
);

export const filter: is.Check = (value) => {
  if (!Array.isArray(value)) return functions(value);
  const checked = steps(value) as Exclude<Filter, string>;
  const names = new Set(['SourceGraphic', 'SourceAlpha']);
  checked.forEach((each, index) => {
    if (typeof each === 'string') return;
    const inputs = [
      each.in,
      'in2' in each ? each.in2 : undefined,
      ...('inputs' in each ? each.inputs : []),
    ];
    const unknown = inputs.find((name) => name !== undefined && !names.has(name));
    if (unknown !== undefined)
      throw is.problem(
        `[${index}]`,
        `reads ${is.show(unknown)}, which no earlier step has as its result`,
      );
    if (each.result !== undefined) names.add(each.result);
  });
  return checked;
};

const uniform: is.Check = (value) =>
  typeof value === 'number' ? number(value) : is.listOf(number, 1, 1024)(value);

const uniforms: is.Check = (value) => {
  if (!is.isRecord(value)) is.expected('an object', value);
  const entries = Object.entries(value).map(([name, each]) => [
    name,
    is.at(name, () => uniform(each)),
  ]);
  return Object.freeze(Object.fromEntries(entries) as object);
};

export const shader = is.record({ source: is.string }, { uniforms, reach: is.length });
