// Wrench's three ways of writing filters, as lists of our filter steps.
import { calls, color, numbers, rect, unsupported } from './values.js';

/** Wrench lists a colour matrix by columns. */
function colorMatrix(given) {
  const columns = numbers(given);
  const values = Array.from({ length: 20 }, (_, at) => columns[(at % 5) * 4 + Math.floor(at / 5)]);
  return { type: 'color-matrix', values };
}

const opacity = (amount) => ({
  type: 'component-transfer',
  alpha: { type: 'linear', slope: Number(amount) },
});

function transfer([kinds, ...lists]) {
  const [red, green, blue, alpha] = kinds.map((kind, channel) => {
    const values = numbers(lists[channel]);
    const [a, b, c] = values;
    return {
      Table: { type: 'table', values },
      Discrete: { type: 'discrete', values },
      Linear: { type: 'linear', slope: a, intercept: b },
      Gamma: { type: 'gamma', amplitude: a, exponent: b, offset: c },
    }[kind];
  });
  return { type: 'component-transfer', red, green, blue, alpha };
}

function curve(value) {
  const table = { type: 'table', values: Array.from({ length: 256 }, (_, at) => value(at / 255)) };
  return { type: 'component-transfer', red: table, green: table, blue: table };
}

export const UNCHANGED = { type: 'offset' };

function fromFunction(text, datas) {
  const [[name, given]] = calls(text);
  const [first, second, third] = given;
  if (name === 'blur' && third !== undefined) unsupported(`The filter ${text}`);
  if (/^(brightness|contrast|grayscale|invert|opacity|saturate|sepia)$/.test(name))
    return `${name}(${first})`;
  const steps = {
    identity: () => UNCHANGED,
    'hue-rotate': () => `hue-rotate(${first}deg)`,
    blur: () => ({ type: 'blur', stdDeviation: [Number(first), Number(second ?? first)] }),
    'drop-shadow': () => ({
      type: 'drop-shadow',
      dx: first[0],
      dy: first[1],
      stdDeviation: Number(second),
      color: color(third),
    }),
    'color-matrix': () => colorMatrix(given),
    flood: () => ({ type: 'flood', color: color(first) }),
    'component-transfer': () => transfer(datas.shift()),
    'srgb-to-linear': () => curve((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)),
    'linear-to-srgb': () =>
      curve((c) => (c <= 0.0031308 ? c * 12.92 : 1.055 * c ** (1 / 2.4) - 0.055)),
  };
  return (steps[name] ?? unsupported(`The filter ${name}`))();
}

const BLEND_NAMES = {
  colorburn: 'color-burn',
  colordodge: 'color-dodge',
  hardlight: 'hard-light',
  softlight: 'soft-light',
};

function fromGraphNode(node, index, datas) {
  const kind = node.svgfe;
  const result = `${index}`;
  if (kind.startsWith('Source')) return { ...UNCHANGED, in: kind, result };
  const [, family, variant] = /^(blend|composite|morphology)?(.*)/.exec(kind);
  const in2 = `${node.in2}`;
  const stdDeviation = [node.std_deviation_x, node.std_deviation_y];
  const steps = {
    blend: () => ({ type: 'blend', in2, mode: BLEND_NAMES[variant] ?? variant }),
    composite: () => ({
      type: 'composite',
      in2,
      operator: variant,
      k: variant === 'arithmetic' ? [node.k1, node.k2, node.k3, node.k4] : undefined,
    }),
    morphology: () => ({
      type: 'morphology',
      operator: variant,
      radius: [node.radius_x, node.radius_y],
    }),
    identity: () => UNCHANGED,
    opacity: () => opacity(node.value),
    toalpha: () => ({ type: 'color-matrix', values: Array(20).fill(0).with(18, 1) }),
    colormatrix: () => colorMatrix(node.matrix),
    componenttransfer: () => transfer(datas.shift()),
    flood: () => ({ type: 'flood', color: color(node.color) }),
    gaussianblur: () => ({ type: 'blur', stdDeviation }),
    dropshadow: () => ({
      type: 'drop-shadow',
      dx: node.dx,
      dy: node.dy,
      stdDeviation,
      color: color(node.color),
    }),
    offset: () => ({
      type: 'offset',
      dx: numbers(node.offset ?? [node.x])[0],
      dy: numbers(node.offset ?? [0, node.y])[1],
    }),
  };
  return {
    ...(steps[family ?? kind] ?? unsupported(`The filter ${kind}`))(),
    result,
    in: node.in === undefined ? undefined : `${node.in}`,
    region: node.subregion && rect(node.subregion),
    // What is not a boolean counts as absent, and then as true.
    colorInterpolation: node.linear === false ? 'sRGB' : 'linearRGB',
  };
}

function fromPrimitive(node, index, datas) {
  const input = (name) =>
    ({ original: 'SourceGraphic', previous: index > 0 ? `${index - 1}` : 'SourceGraphic' })[name] ??
    `${name}`;
  const [dx, dy] = numbers(node.offset ?? [0, 0]);
  const steps = {
    identity: () => UNCHANGED,
    blend: () => ({ type: 'blend', in2: input(node.in2), mode: node['blend-mode'] }),
    composite: () => ({
      type: 'composite',
      in2: input(node.in2),
      operator: node.operator,
      k: node['k-values'],
    }),
    flood: () => ({ type: 'flood', color: color(node.color) }),
    blur: () => ({
      type: 'blur',
      stdDeviation: [node.width ?? node.radius, node.height ?? node.radius],
    }),
    opacity: () => opacity(node.opacity),
    'color-matrix': () => colorMatrix(node.matrix),
    'drop-shadow': () => ({
      type: 'drop-shadow',
      dx,
      dy,
      stdDeviation: node.radius,
      color: color(node.color),
    }),
    'component-transfer': () => transfer(datas.shift()),
    offset: () => ({ type: 'offset', dx, dy }),
  };
  return {
    ...(steps[node.type] ?? unsupported(`The filter ${node.type}`))(),
    in: input(node.in ?? node.in1 ?? 'previous'),
    result: `${index}`,
    colorInterpolation: node['color-space'] === 'srgb' ? 'sRGB' : 'linearRGB',
  };
}

export function filtersOf(item) {
  const datas = [...(item['filter-datas'] ?? [])];
  return [
    ...[item.filters ?? []]
      .flat()
      .map((each, index) =>
        each.svgfe ? fromGraphNode(each, index, datas) : fromFunction(each, datas),
      ),
    ...[item['filter-primitives'] ?? []]
      .flat()
      .map((each, index) => fromPrimitive(each, index, datas)),
  ];
}
