/**
 * Parses CSS's filter functions into the SVG primitives by which Filter Effects Level 1 defines
 * them.
 */
import type { FilterPrimitive } from '../display-item.js';
import { color } from './css-values.js';
import { expected, FieldProblem, show } from './field-checks.js';

type Units = Readonly<Record<string, number>>;

const LENGTHS: Units = {
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  q: 96 / 101.6,
};
const ANGLES: Units = { rad: 1, deg: Math.PI / 180, grad: Math.PI / 200, turn: 2 * Math.PI };
const AMOUNTS: Units = { '': 1, '%': 0.01 };

const QUANTITY = /^([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)([a-z]*|%)$/;

function quantity(text: string, units: Units): number {
  const [, digits, unit = ''] = QUANTITY.exec(text) ?? [];
  const value = Number(digits);
  return unit === '' && value === 0 ? 0 : value * (Object.hasOwn(units, unit) ? units[unit]! : NaN);
}

/** Splits a CSS value at its top-level spaces, and after its top-level closing brackets. */
export function words(text: string): string[] {
  const found = [''];
  let depth = 0;
  for (const character of text) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (depth > 0 || character.trim()) found[found.length - 1] += character;
    if (depth === 0 && (character === ')' || !character.trim())) found.push('');
  }
  return found.filter(Boolean);
}

/** Makes a colour matrix from 3×3 weights for red, green and blue. Alpha is unchanged. */
function colors(weights: readonly number[], offset = 0): FilterPrimitive {
  const row = (at: number): number[] => [...weights.slice(at, at + 3), 0, offset];
  return { type: 'color-matrix', values: [...row(0), ...row(3), ...row(6), 0, 0, 0, 1, 0] };
}

const UNCHANGED = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const thrice = (...row: number[]): number[] => [...row, ...row, ...row];
const GREY = thrice(0.213, 0.715, 0.072);

const towards = (full: readonly number[], amount: number): FilterPrimitive =>
  colors(UNCHANGED.map((weight, at) => weight + (full[at]! - weight) * amount));

const scaled = (slope: number, intercept: number): FilterPrimitive =>
  colors(
    UNCHANGED.map((weight) => weight * slope),
    intercept,
  );

const BY_AMOUNT: Readonly<Record<string, (amount: number, capped: number) => FilterPrimitive>> = {
  brightness: (amount) => scaled(amount, 0),
  contrast: (amount) => scaled(amount, (1 - amount) / 2),
  invert: (_, capped) => scaled(1 - 2 * capped, capped),
  saturate: (amount) => towards(GREY, 1 - amount),
  grayscale: (_, capped) => towards(thrice(0.2126, 0.7152, 0.0722), capped),
  sepia: (_, capped) =>
    towards([0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131], capped),
  opacity: (_, capped) => multiplyBy([1, 1, 1, capped]),
};

export function multiplyBy(factors: readonly number[]): FilterPrimitive {
  const values = Array.from({ length: 20 }, (_, at) => (at % 6 === 0 ? factors[at / 6]! : 0));
  return { type: 'color-matrix', values };
}

function hueRotate(angle: number): FilterPrimitive {
  const turned = [-0.213, -0.715, 0.928, 0.143, 0.14, -0.283, -0.787, 0.715, 0.072];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return colors(GREY.map((grey, at) => grey + (UNCHANGED[at]! - grey) * cos + turned[at]! * sin));
}

function dropShadow(parts: readonly string[]): FilterPrimitive | undefined {
  const isLength = (part: string): boolean => QUANTITY.test(part);
  const [dx, dy, stdDeviation = 0, ...more] = parts
    .filter(isLength)
    .map((part) => quantity(part, LENGTHS));
  const [given = '#000', ...others] = parts.filter((part) => !isLength(part));
  if (
    !Number.isFinite(dx! + dy! + stdDeviation) ||
    stdDeviation < 0 ||
    more.length + others.length > 0
  )
    return undefined;
  return { type: 'drop-shadow', dx: dx!, dy: dy!, stdDeviation, color: color(given) };
}

function parseFunction(text: string): FilterPrimitive | undefined {
  const [, name = '', inside = ''] = /^([a-z-]+)\((.*)\)$/s.exec(text) ?? [];
  if (name === 'drop-shadow') return dropShadow(words(inside));
  const units = name === 'blur' ? LENGTHS : name === 'hue-rotate' ? ANGLES : AMOUNTS;
  const value = inside.trim() ? quantity(inside.trim(), units) : Number(units === AMOUNTS);
  if (!Number.isFinite(value)) return undefined;
  if (name === 'hue-rotate') return hueRotate(value);
  if (value < 0) return undefined;
  if (name === 'blur') return { type: 'blur', stdDeviation: value };
  return Object.hasOwn(BY_AMOUNT, name) ? BY_AMOUNT[name]!(value, Math.min(1, value)) : undefined;
}

export function parseCssFilter(value: unknown): FilterPrimitive[] {
  if (typeof value !== 'string') expected('CSS filter functions', value);
  const text = value.trim().toLowerCase();
  if (text === 'none') return [];
  return words(text).map((word) => {
    const primitive = parseFunction(word);
    if (primitive) return primitive;
    throw new FieldProblem(
      `must be CSS filter functions with plain, absolute values, and ${show(word)} is not one`,
    );
  });
}
