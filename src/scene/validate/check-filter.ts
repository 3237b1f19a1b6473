import { BLEND_MODES } from '../../display-list/effects.js';
import { COMPOSITE_OPERATORS } from '../../display-list/filter-graph.js';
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
