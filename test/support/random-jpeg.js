// JPEGs of random coefficients, in layouts that no browser's encoder writes.
import { u16 } from './pictures.js';
import { randomSource } from './random.js';

const segment = (marker, body) => [0xff, marker, ...u16(body.length + 2), ...body];
const range = (length) => Array.from({ length }, (_, n) => n);

const [END_OF_BLOCK, SIXTEEN_ZEROS] = [0, 0xf0];

/** Codes of every length, so that short and long ones both come up. */
const DC = {
  counts: [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 0, 1],
  symbols: range(12).map((n) => (n * 5) % 12),
};
const AC = {
  counts: [0, 1, 1, 2, 2, 3, 4, 6, 8, 10, 12, 14, 20, 20, 20, 39],
  symbols: [
    1,
    END_OF_BLOCK,
    2,
    SIXTEEN_ZEROS,
    ...range(160)
      .slice(2)
      .map((n) => (Math.floor(n / 10) << 4) + (n % 10) + 1),
  ],
};

function codesOf({ counts, symbols }) {
  const lengths = counts.flatMap((count, n) => Array(count).fill(n + 1));
  let code = 0;
  return new Map(
    symbols.map((symbol, n) => {
      code <<= lengths[n] - lengths[n - 1] || 0;
      return [symbol, (code++).toString(2).padStart(lengths[n], '0')];
    }),
  );
}

const [dcCodes, acCodes] = [DC, AC].map(codesOf);

function coded(codes, zeros, value) {
  const size = 32 - Math.clz32(Math.abs(value));
  const bits = (value < 0 ? value + 2 ** size - 1 : value).toString(2).padStart(size, '0');
  return codes.get((zeros << 4) + size) + (size ? bits : '');
}

function blockBits([change, ...rest]) {
  let bits = coded(dcCodes, 0, change);
  let zeros = 0;
  for (const value of rest) {
    if (value === 0) {
      zeros++;
      continue;
    }
    bits += acCodes.get(SIXTEEN_ZEROS).repeat(zeros >> 4) + coded(acCodes, zeros & 15, value);
    zeros = 0;
  }
  return zeros ? bits + acCodes.get(END_OF_BLOCK) : bits;
}

const stuffed = (bits) =>
  bits.match(/.{1,8}/g).flatMap((part) => {
    const byte = parseInt(part.padEnd(8, '1'), 2);
    return byte === 0xff ? [byte, 0] : [byte];
  });

/**
 * `sampling` has each component's blocks across and down. No colour is out of range, and a component with
 * fewer blocks is smooth, since browsers interpolate those. `fill` bytes go before each marker of the scan.
 */
export function randomJpeg({ width, height, sampling, restart = 0, wideTables = false, fill = 0 }) {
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

  const units = Math.ceil(width / across / 8) * Math.ceil(height / down / 8);
  const intervals = range(restart ? Math.ceil(units / restart) : 1).map((n, _, { length }) => {
    const levels = blocks.map(() => 0);
    let bits = '';
    for (let unit = 0; unit < Math.min(restart || units, units - n * restart); unit++) {
      for (const component of blocks.flatMap((count, at) => Array(count).fill(at))) {
        const [level, ...rest] = coefficients(component);
        bits += blockBits([level - levels[component], ...rest]);
        levels[component] = level;
      }
    }
    const marker = n === length - 1 ? 0xd9 : 0xd0 + (n % 8);
    return stuffed(bits).concat(Array(fill + 1).fill(0xff), marker);
  });

  const header = [
    ...[0xff, 0xd8],
    ...segment(0xdb, wideTables ? [0x10, ...steps.flatMap(u16)] : [0, ...steps]),
    ...segment(wideTables ? 0xc1 : 0xc0, [
      ...[8, ...u16(height), ...u16(width), sampling.length],
      ...sampling.flatMap(([h, v], n) => [n + 1, h * 16 + v, 0]),
    ]),
    ...segment(
      0xc4,
      [DC, AC].flatMap(({ counts, symbols }, n) => [n * 16, ...counts, ...symbols]),
    ),
    ...(restart ? segment(0xdd, u16(restart)) : []),
    ...segment(0xda, [sampling.length, ...sampling.flatMap((_, n) => [n + 1, 0]), 0, 63, 0]),
  ];
  return Uint8Array.from(header.concat(intervals.flat()));
}

/** By their usual names, where they have one. */
export const SAMPLINGS = Object.fromEntries(
  Object.entries({
    '4:2:0': '22 11 11',
    '4:2:2': '21 11 11',
    '4:4:0': '12 11 11',
    '4:4:4': '11 11 11',
    'two blocks of each': '21 21 21',
    'unlike colour components': '22 21 12',
    grey: '11',
    'grey that claims four blocks': '22',
  }).map(([name, all]) => [name, all.split(' ').map((pair) => [...pair].map(Number))]),
);
