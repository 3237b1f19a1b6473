/** Checks on values that are written in CSS's or SVG's syntax. A simulated DOM cannot parse CSS, and takes any. */
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { lift, lower, type Matrix3d } from '../../geometry/matrix3d.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { fontSizes } from '../../display-list/font-shorthand.js';
import { boundsOfPath } from '../../display-list/paths.js';
import type { Transform } from '../display-item.js';
import { exactTransform } from './exact-transform.js';
import { expected, FieldProblem, isRecord, string, type Check } from './field-checks.js';

const MAX_REMEMBERED = 10_000;

/** These take their meaning from an element, and a canvas in a worker has none. */
const NEEDS_ELEMENT =
  /\b(?:var|env|attr|light-dark)\(|currentcolor|^\s*(?:inherit|initial|unset|revert(?:-layer)?)\s*$/i;

/** A scene repeats a few values many times, and parsing CSS is slow. */
function cssValue(
  property: string,
  what: string,
  alsoValid?: (value: string) => unknown,
): Check<string> {
  const valid = new Set<unknown>();
  return (value) => {
    if (valid.has(value)) return value as string;
    const parses = typeof value === 'string' && (IS_SIMULATED_DOM || CSS.supports(property, value));
    if (!parses || NEEDS_ELEMENT.test(value) || (alsoValid && !alsoValid(value))) {
      expected(what, value);
    }
    if (valid.size >= MAX_REMEMBERED) valid.clear();
    valid.add(value);
    return value;
  };
}

export const color = cssValue('color', 'a CSS colour with no var() or currentcolor');
export const font = cssValue('font', 'a CSS font sized in px or pt, like "12px serif"', fontSizes);
export const cursor = cssValue('cursor', 'a CSS cursor');

export const pathData: Check = (value) => {
  try {
    boundsOfPath(string(value));
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new FieldProblem(`must be SVG path data, but ${error.message}`);
    throw error;
  }
  return value;
};

/** DOMMatrix ends Chromium's process at `perspective(none)`. A style gives that one spelling. */
function withoutNoPerspective(text: string): string {
  if (!/none|\\/i.test(text) || text === 'none') return text;
  const { style } = document.createElement('div');
  style.transform = text;
  return (style.transform || text).replaceAll('perspective(none)', 'scale(1)');
}

function parseTransform(value: unknown): DOMMatrixReadOnly {
  try {
    if (typeof value === 'string') return new DOMMatrixReadOnly(withoutNoPerspective(value));
    if (isRecord(value) && 'm44' in value) return DOMMatrixReadOnly.fromMatrix(value);
  } catch {
    // Reported below.
  }
  return expected('a CSS transform in absolute units, or a DOMMatrix', value);
}

/** A scene can have very many transforms, and a typed array for each is slow. */
function valuesOf(matrix: DOMMatrixReadOnly): Matrix3d {
  const { a, b, c, d, e, f } = matrix;
  return matrix.is2D ? lift([a, b, c, d, e, f]) : [...matrix.toFloat64Array()];
}

export const transform: Check<Transform> = (value) => {
  if (IS_SIMULATED_DOM) return value as Transform;
  const matrix = parseTransform(value);
  const kept = typeof value === 'string' ? value : matrix;
  return matrix3dOf(kept).every(Number.isFinite) ? kept : expected('made of finite numbers', value);
};

export const flatTransform: Check<Transform> = (value) =>
  lower(matrix3dOf(transform(value))) ? transform(value) : expected('a 2D transform', value);

/** A quarter or a half turn leaves rounding errors where zeros should be. */
export function matrix3dOf(checked: Transform): Matrix3d {
  if (IS_SIMULATED_DOM) return lift(IDENTITY);
  const values =
    typeof checked === 'string'
      ? exactTransform(checked, (text) => valuesOf(parseTransform(text)))
      : valuesOf(checked);
  return values.map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
}

export function matrixOf(checked: Transform | undefined): Matrix {
  return (checked !== undefined && lower(matrix3dOf(checked))) || IDENTITY;
}
