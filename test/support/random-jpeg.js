// JPEGs of random coefficients, in layouts that no browser's encoder writes.
import { AC, DC, range, scanBytes } from './jpeg-scans.js';
import { u16 } from './pictures.js';
import { randomSource } from './random.js';

const segment = (marker, body) => [0xff, marker, ...u16(body.length + 2), ...body];

/** Reads `components:first-last:low` for each scan, with a `+` after one that refines. */
const scansOf = (script) =>
  script.split(' ').map((text) => {
    const [, components, first, last, low, refines] = /(\d+):(\d+)-(\d+):(\d)(\+?)/.exec(text);
    return {
      components: [...components].map(Number),
      first: +first,
      last: +last,
      low: +low,
      refines,
    };
  });

/**
 * `sampling` has each component's blocks across and down. No colour is out of range, and a component with
 * fewer blocks is smooth, since browsers interpolate those. With a `script` of scans, it is progressive,
 * and the same picture as without. A `flat` one has no detail in any block but its last.
 */
export function randomJpeg({ width, height, sampling, script, ...options }) {
  const { restart = 0, wideTables = false, fill = 0, flat = false } = options;
  const random = randomSource(width * 7 + height);
  const within = (most) => Math.round(random(most * 2) - most);
  const [across, down] = sampling.length > 1 ? sampling[0] : [1, 1];
  const blocks = sampling.length > 1 ? sampling.map(([h, v]) => h * v) : [1];
  const steps = range(64).map((n) => 1 + (n % 3));
  const coefficients = (component) => {
    if (blocks[component] < blocks[0])
      return range(64).map((n) => (n < 6 ? within(n ? 8 : 48) : 0));
    const density = [0, 0.03, 0.3, 1][Math.floor(random(4))];
    const most = (component ? 1 : 3) * (density > 0.1 ? 2 : 12);
    return range(64).map((n) =>
      n === 0 ? within(component ? 64 : 200) : random(1) < density ? within(most) || 1 : 0,
    );
  };

  const columns = Math.ceil(width / across / 8);
  const units = range(columns * Math.ceil(height / down / 8)).map((n, _, { length }) =>
    blocks.map((count, component) =>
      range(count).map(() => [
        component,
        coefficients(component).fill(0, flat && n < length - 1 ? 1 : 64),
      ]),
    ),
  );
  /** By itself, a component's blocks go along the rows, and none only fills up a unit. */
  const alone = (component) => {
    const [h, v] = sampling.length > 1 ? sampling[component] : [1, 1];
    return range(Math.ceil((height * v) / down / 8)).flatMap((y) =>
      range(Math.ceil((width * h) / across / 8)).map((x) => [
        units[Math.floor(y / v) * columns + Math.floor(x / h)][component][(y % v) * h + (x % h)],
      ]),
    );
  };
  const scans = scansOf(script ?? `${range(sampling.length).join('')}:0-63:0`).flatMap((scan) => {
    const { first, last, low, refines } = scan;
    const own = scan.components.filter((n) => n < sampling.length);
    if (own.length === 0) return [];
    const coded = own.length > 1 ? units.map((unit) => own.flatMap((n) => unit[n])) : alone(own[0]);
    const bits = (refines ? (low + 1) * 16 : 0) + low;
    return segment(0xda, [own.length, ...own.flatMap((n) => [n + 1, 0]), first, last, bits]).concat(
      scanBytes(coded, scan, restart, fill),
    );
  });

  const header = [
    ...[0xff, 0xd8],
    ...segment(0xdb, wideTables ? [0x10, ...steps.flatMap(u16)] : [0, ...steps]),
    ...segment(script ? 0xc2 : wideTables ? 0xc1 : 0xc0, [
      ...[8, ...u16(height), ...u16(width), sampling.length],
      ...sampling.flatMap(([h, v], n) => [n + 1, h * 16 + v, 0]),
    ]),
    ...segment(
      0xc4,
      [DC, AC].flatMap(({ counts, symbols }, n) => [n * 16, ...counts, ...symbols]),
    ),
    ...(restart ? segment(0xdd, u16(restart)) : []),
  ];
  return Uint8Array.from(header.concat(scans, 0xff, 0xd9));
}

/** Orders of scans. */
export const SCRIPTS = {
  "libjpeg's":
    '012:0-0:1 0:1-5:2 2:1-63:1 1:1-63:1 0:6-63:2 0:1-63:1+ 012:0-0:0+ 2:1-63:0+ 1:1-63:0+ 0:1-63:0+',
  'whole bands': '0:0-0:0 12:0-0:0 0:1-8:0 1:1-63:0 2:1-2:0 0:9-63:0 2:3-63:0',
  'a bit at a time':
    '0:0-0:2 1:0-0:0 2:0-0:1 0:0-0:1+ 02:0-0:0+ 0:1-62:3 0:63-63:0 0:1-62:2+ 0:1-62:1+ 0:1-20:0+ 0:21-62:0+ 1:1-63:2 1:1-63:1+ 1:1-63:0+ 2:1-63:0',
};

/** By their usual names, where they have one. */
export const SAMPLINGS = Object.fromEntries(
  Object.entries({
    '4:2:0': '22 11 11',
    '4:2:2': '21 11 11',
    '4:4:0': '12 11 11',
    '4:1:1': '41 11 11',
    '4:4:4': '11 11 11',
    'two blocks of each': '21 21 21',
    'unlike colour components': '22 21 12',
    grey: '11',
    'grey that claims four blocks': '22',
  }).map(([name, all]) => [name, all.split(' ').map((pair) => [...pair].map(Number))]),
);
